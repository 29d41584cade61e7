// Package infix reads and prints the formulas of InfOCF and of TweetyProject,
// whose connectives the Cape Town reasoners use too.
package infix

import (
	"strings"
	"unicode/utf8"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
	"github.com/klm-lang/klm/internal/text/chars"
)

// Kind tells what a token is. Which kinds are connectives is up to the Dialect.
type Kind uint8

// The kinds of token.
const (
	End Kind = iota
	Invalid
	Name
	Open
	Close
	OpenBrace
	CloseBrace
	Bar
	Typically
	Comma
	Semicolon
	unclosedComment
	verum
	falsum
	plus
	minus
	tilde
	not
	wedge
	ampersand
	vee
	doubleBar
	xor
	implies
	iff
)

// IsConnective reports whether the kind is an operator, rather than punctuation, in some dialect.
func (k Kind) IsConnective() bool { return k == Bar || k >= tilde }

// Token is a piece of source text.
type Token struct {
	Kind       Kind
	Span       grammar.Span
	StartsLine bool
}

// CommentSigns are the characters with which a comment can start.
const CommentSigns = "%#/"

const longestSymbol = 3

// symbols has each symbol before those that are its prefix.
var symbols = []struct {
	text string
	kind Kind
}{
	{"~>", Typically}, {"|~", Typically},
	{"||", doubleBar}, {"|", Bar}, {"&&", ampersand}, {"&", ampersand}, {"=>", implies}, {"->", implies},
	{"<=>", iff}, {"<->", iff}, {"^^", xor}, {"{", OpenBrace}, {"}", CloseBrace}, {"=⇒", implies}, {"-→", implies},
	{"+", plus}, {"-", minus}, {"~", tilde}, {"¬", not}, {"∧", wedge}, {"∨", vee}, {"⊕", xor}, {"⊤", verum}, {"⊥", falsum},
	{"→", implies}, {"⇒", implies}, {"⟶", implies}, {"⟹", implies}, {"↔", iff}, {"⇔", iff}, {"⟷", iff}, {"⟺", iff},
}

// Scanner steps through the tokens of a text, and hands the comments to a builder.
type Scanner struct {
	Token    Token // the current one
	Previous Token

	text     string
	out      *source.Builder
	recorded int // the end of the last comment, so that none is handed over twice
	rewound  int // bytes that are scanned again
}

// NewScanner returns a scanner that stands on the first token.
func NewScanner(out *source.Builder) *Scanner {
	s := &Scanner{text: out.Text(), out: out}
	s.Next()
	s.Token.StartsLine = true
	return s
}

// Next steps to the next token.
func (s *Scanner) Next() {
	s.Previous = s.Token
	s.Token = s.Peek()
}

// Peek returns the token after the current one.
func (s *Scanner) Peek() Token {
	token := Token{Span: s.Token.Span}
	for {
		start, broken := source.SkipSpace(s.text, token.Span.End)
		token.StartsLine = token.StartsLine || broken
		end, markers := commentEnd(s.text, start)
		if markers == "" {
			token.Kind, end = scan(s.text, start)
			token.Span = grammar.Span{Start: start, End: end}
			return token
		}
		token.Span = grammar.Span{Start: start, End: end}
		token.StartsLine = token.StartsLine || chars.LineEnd(s.text[:end], start) < end
		if end > s.recorded {
			s.out.Comment(token.Span, markers)
			s.recorded = end
		}
	}
}

// Rewind goes back to a token.
func (s *Scanner) Rewind(previous, token Token) {
	s.rewound += s.Token.Span.End - token.Span.End
	s.Previous, s.Token = previous, token
}

// Laboured reports whether going back after errors has cost many times the length of the text.
func (s *Scanner) Laboured() bool { return s.rewound > 4*len(s.text)+1<<20 }

// TextOf returns the text of a token.
func (s *Scanner) TextOf(token Token) string { return s.text[token.Span.Start:token.Span.End] }

// Since returns the span from the start of a token to the end of the last one passed.
func (s *Scanner) Since(first Token) grammar.Span {
	return grammar.Span{Start: first.Span.Start, End: s.Previous.Span.End}
}

// AtLineEnd reports whether the line of the previous token has no more tokens.
func (s *Scanner) AtLineEnd() bool { return s.Token.StartsLine || s.Token.Kind == End }

// SkipLine steps past the current token and the rest of its line.
func (s *Scanner) SkipLine() {
	for s.Next(); !s.AtLineEnd(); {
		s.Next()
	}
}

// commentEnd returns the end of the comment at start, and the characters that
// mark it. There are none if no whole comment is there.
func commentEnd(text string, start int) (end int, markers string) {
	switch rest := text[start:]; {
	case strings.HasPrefix(rest, "%"), strings.HasPrefix(rest, "#"), strings.HasPrefix(rest, "//"):
		return chars.LineEnd(text, start), rest[:1]
	case strings.HasPrefix(rest, "/*"):
		if length := strings.Index(rest[2:], "*/"); length >= 0 {
			return start + length + len("/**/"), "/*"
		}
	}
	return start, ""
}

func scan(text string, start int) (Kind, int) {
	if start == len(text) {
		return End, start
	}
	// These start no longer symbol, and are most of a file's.
	if at := strings.IndexByte("()!,;", text[start]); at >= 0 {
		return [...]Kind{Open, Close, not, Comma, Semicolon}[at], start + 1
	}
	if end := nameEnd(text, start); end > start {
		return Name, end
	}
	if strings.HasPrefix(text[start:], "/*") {
		return unclosedComment, len(text)
	}
	if ahead := text[start:min(start+longestSymbol, len(text))]; !strings.ContainsFunc(ahead, func(r rune) bool { return r >= utf8.RuneSelf }) {
		for _, symbol := range symbols {
			if symbol.text[0] == ahead[0] && strings.HasPrefix(ahead, symbol.text) {
				return symbol.kind, start + len(symbol.text)
			}
		}
	}
	var buffer [longestSymbol * utf8.UTFMax]byte
	var ends [len(buffer) + 1]int // in the text, for each length of the unmasked prefix
	unmasked := buffer[:0]
	for end, count := start, 0; end < len(text) && count < longestSymbol; count++ {
		r, size := utf8.DecodeRuneInString(text[end:])
		end += size
		unmasked = utf8.AppendRune(unmasked, source.Unmask(r))
		ends[len(unmasked)] = end
	}
	for _, symbol := range symbols {
		if length := len(symbol.text); symbol.text[0] == unmasked[0] && string(unmasked[:min(length, len(unmasked))]) == symbol.text {
			return symbol.kind, ends[length]
		}
	}
	_, size := utf8.DecodeRuneInString(text[start:])
	return Invalid, start + size
}

// nameEnd takes in a `.` between two words, and a `-` that starts no arrow.
func nameEnd(text string, start int) int {
	end := source.WordEnd(text, start)
	for end > start && end < len(text) && (text[end] == '.' || text[end] == '-') {
		next := source.WordEnd(text, end+1)
		if text[end] == '.' && next == end+1 || strings.HasPrefix(text[end:], "->") {
			break
		}
		end = next
	}
	return end
}
