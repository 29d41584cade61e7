package source

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/klm-lang/klm/grammar"
)

// LineEnd returns the offset of the first line break from offset on, or the end of the text.
func LineEnd(text string, offset int) int {
	if length := strings.IndexAny(text[offset:], "\r\n"); length >= 0 {
		return offset + length
	}
	return len(text)
}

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
		if !isWordChar(r) && (r != '\'' || i == 0) {
			return offset + i
		}
	}
	return len(text)
}

func isWordChar(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || '0' <= r && r <= '9' || 'a' <= r|0x20 && r|0x20 <= 'z'
	}
	// The two joiners are part of ordinary words in Persian and Indic scripts.
	return unicode.In(r, unicode.L, unicode.M, unicode.Nd) || r == '\u200c' || r == '\u200d'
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
