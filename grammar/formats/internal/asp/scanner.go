package asp

import (
	"strings"
	"unicode/utf8"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
	"github.com/klm-lang/klm/internal/text/chars"
)

type kind uint8

const (
	end kind = iota
	symbol
	word
	quoted
	directive
	unclosedComment
)

type token struct {
	kind       kind
	text       string
	span       grammar.Span
	startsLine bool
}

// scanner steps through the tokens of a text, and hands the comments to a builder.
type scanner struct {
	out             *source.Builder
	token, previous token
	lineBreak       byte // to clingo only LF is one, but a file may have none
}

func newScanner(out *source.Builder) scanner {
	s := scanner{out: out, lineBreak: '\n'}
	if !strings.Contains(out.Text(), "\n") {
		s.lineBreak = '\r'
	}
	s.next()
	return s
}

func (s *scanner) next() {
	text := s.out.Text()
	s.previous = s.token
	start, startsLine := source.SkipSpace(text, s.token.span.End)
	for strings.HasPrefix(text[start:], "%") {
		stop, markers := s.commentEnd(text, start)
		if stop < 0 {
			break
		}
		s.out.Comment(grammar.Span{Start: start, End: stop}, markers)
		var broken bool
		start, broken = source.SkipSpace(text, stop)
		startsLine = startsLine || broken
	}
	kind, stop := scan(text, start)
	s.token = token{kind, text[start:stop], grammar.Span{Start: start, End: stop}, startsLine}
	if r, size := utf8.DecodeRuneInString(s.token.text); size > 1 && (source.Unmask(r) == '-' || r == '¬') {
		s.token.text = "-"
	}
}

func (s *scanner) take(text string) bool {
	if s.token.text != text {
		return false
	}
	s.next()
	return true
}

func (s *scanner) since(first token) grammar.Span {
	return grammar.Span{Start: first.span.Start, End: s.previous.span.End}
}

// commentEnd returns the end of the comment at start, or -1, and the characters that mark it.
func (s *scanner) commentEnd(text string, start int) (stop int, markers string) {
	if !strings.HasPrefix(text[start:], "%*") {
		return chars.LineEnd(text, start), "%"
	}
	// As in clingo, block comments nest, and within one a lone "%" hides the rest of its line.
	for at, depth := start, 0; at+1 < len(text); at++ {
		switch text[at : at+2] {
		case "%*":
			at, depth = at+1, depth+1
		case "*%":
			if at, depth = at+1, depth-1; depth == 0 {
				return at + 1, "%*"
			}
		default:
			for hidden := text[at] == '%'; hidden && at < len(text) && text[at] != s.lineBreak; {
				at++
			}
		}
	}
	return -1, ""
}

func scan(text string, start int) (kind, int) {
	rest := text[start:]
	switch stop := source.WordEnd(text, start); {
	case stop > start:
		return word, stop
	case rest == "":
		return end, start
	case rest[0] == '%':
		return unclosedComment, len(text)
	case rest[0] == '#':
		return directive, source.WordEnd(text, start+1)
	case rest[0] == '"':
		return scanString(text, start)
	case strings.HasPrefix(rest, ":-"), strings.HasPrefix(rest, ":~"), strings.HasPrefix(rest, ".."):
		return symbol, start + 2
	}
	_, size := utf8.DecodeRuneInString(rest)
	return symbol, start + size
}

// scanString takes the rest of the line as one stray symbol if the string is not closed.
func scanString(text string, start int) (kind, int) {
	at, escaped := start+1, false
	for ; at < len(text) && text[at] != '\n' && text[at] != '\r'; at++ {
		if text[at] == '"' && !escaped {
			return quoted, at + 1
		}
		escaped = text[at] == '\\' && !escaped
	}
	return symbol, at
}
