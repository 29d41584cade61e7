package source

import (
	"strings"
	"unicode/utf8"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/chars"
)

// LineBreaks counts the line ends in text, of all three kinds.
func LineBreaks(text string) int {
	return strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
}

// SkipSpace returns the end of the white space at offset, and whether it holds a line break.
func SkipSpace(text string, offset int) (end int, broken bool) {
	for i, r := range text[offset:] {
		if r > ' ' && r < utf8.RuneSelf || !grammar.IsSpace(r) {
			return offset + i, broken
		}
		broken = broken || r == '\n' || r == '\r'
	}
	return len(text), broken
}

// WordEnd returns the end of the run of letters, marks, digits and `_` at offset.
// Primes may follow its first character.
func WordEnd(text string, offset int) int {
	for i, r := range text[offset:] {
		if !chars.InWord(r) && (r != '\'' || i == 0) {
			return offset + i
		}
	}
	return len(text)
}

// Unmask returns the ASCII character for which a PDF or a word processor gave r, or else r.
func Unmask(r rune) rune {
	switch r {
	case '∣', '│':
		return '|'
	case '∼', '˜':
		return '~'
	case '−', '–', '‐', '‑':
		return '-'
	default:
		return r
	}
}
