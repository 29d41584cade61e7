package infocf

import (
	"github.com/klm-lang/klm/grammar/formats/internal/infix"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
)

// Recognises reports whether a text starts with a header, or is a list of
// conditionals. Neither has a connective outside its parentheses, as other formats do.
func Recognises(text string) bool {
	r := newReader(source.NewCounter(text))
	r.readTitle()
	headed := r.atBase() || r.atHeading() && r.Peek().Kind == infix.Name
	if !headed && r.Token.Kind != infix.Open {
		return false
	}
	bars := false
	for depth := 0; r.more(); r.Next() {
		switch kind := r.Token.Kind; {
		case kind == infix.OpenBrace && headed:
			return true
		case kind == infix.Typically, depth == 0 && (kind.IsConnective() || r.TextOf(r.Token) == "?"):
			return false
		case kind == infix.Open:
			depth++
		case kind == infix.Close:
			depth--
		case kind == infix.Bar && depth > 0:
			bars = true
		}
	}
	return bars
}
