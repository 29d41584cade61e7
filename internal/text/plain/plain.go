// Package plain prepares users' text for display.
package plain

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Width returns the number of terminal columns that text takes.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		if r < unicode.MaxASCII {
			columns++
			continue
		}
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// Shorten cuts text to at most the given number of characters, and marks the cut.
func Shorten(text string, most int) string {
	for offset := range text {
		if most--; most < 0 {
			return text[:offset] + "…"
		}
	}
	return text
}

// Quote puts text between backticks, cut to at most the given number of characters.
func Quote(text string, most int) string { return "`" + Shorten(text, most) + "`" }

// Printable replaces the characters that a terminal would obey rather than show.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsControl(r) || r > unicode.MaxASCII && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			return unicode.ReplacementChar
		default:
			return r
		}
	}, text)
}

// Count gives a number with its noun: "1 rule", "2 rules".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
