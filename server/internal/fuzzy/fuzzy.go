// Package fuzzy tells how well a name matches what a user has typed.
package fuzzy

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Grade is the quality of a match. Lower is better.
type Grade int

// The grades. All pass over letter case.
const (
	Whole Grade = iota
	Prefix
	Inside
	Scattered // the typed characters are there in order, with others between
	None
)

// Pattern is typed text, ready for matching.
type Pattern struct{ text string }

// New returns the pattern of a text. An empty one matches every name alike.
func New(typed string) Pattern { return Pattern{strings.ToLower(norm.NFC.String(typed))} }

// Match grades a name.
func (p Pattern) Match(name string) Grade {
	switch name = strings.ToLower(name); {
	case name == p.text:
		return Whole
	case strings.HasPrefix(name, p.text):
		return Prefix
	case strings.Contains(name, p.text):
		return Inside
	}
	for _, r := range p.text {
		var found bool
		if _, name, found = strings.Cut(name, string(r)); !found {
			return None
		}
	}
	return Scattered
}
