if exists('b:current_syntax')
  finish
endif

syntax case ignore

" Where two items start at one column, the later one wins.
syntax match klmOperator /<[-=]>\|[-=]>\|[-!~&|¬∧∨→⇒↔⇔]/
syntax match klmTypically /[|∣][~∼]\|\~>/
syntax match klmAtom /\k\+\%([-.]\k\+\)*/
syntax match klmOperator /\<\%(not\|and\|or\)\>\%([-.]\k\)\@!/
syntax match klmConstant /[⊤⊥]\|\<\%(true\|false\|top\|bottom\)\>\%([-.]\k\)\@!/

" A keyword is an atom unless an operand follows it: `reject |~ appeal` is a rule.
syntax match klmKeyword /^\s*\%(expect\|reject\|import\|closure\)\ze\s\+\%(\%(and\|or\)\>\|[-~]>\)\@!\%(\k\|[-!~¬("]\)/
syntax match klmKeyword /?/
syntax match klmKeyword /\<\%(at\s\+most\s\+\)\=one\s\+of\>\%([-.]\k\)\@!/
syntax match klmKeyword /\<under\ze\s\+\%(\%(and\|or\|under\)\>\)\@!\a/

syntax region klmString start=/"/ end=/"\|$/
syntax match klmComment +\%(#\|%\|//\).*+ contains=@Spell
syntax match klmSection /^\s*##\+\s.*/ contains=@Spell

highlight default link klmOperator Operator
highlight default link klmTypically Special
highlight default link klmConstant Boolean
highlight default link klmKeyword Keyword
highlight default link klmString String
highlight default link klmComment Comment
highlight default link klmSection Title

let b:current_syntax = 'klm'
