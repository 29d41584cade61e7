package asp

import "github.com/klm-lang/klm/grammar/formats/internal/source"

// Recognises reports whether the first statement of a text, after any directives,
// is one of the known facts. In a .klm file, "query(a)" may be an atom in a rule.
func Recognises(text string) bool {
	r := reader{termParser{scanner: newScanner(source.NewCounter(text))}}
	for r.token.kind == directive {
		if isHarmless(r.token.text) {
			r.next()
			r.skipStatement()
			continue
		}
		// To clingo, a "#" comment is a directive. The facts below it still tell the format.
		for r.next(); r.token.kind != end && !r.token.startsLine; {
			r.next()
		}
	}
	if !isPredicate(r.token.text) {
		return false
	}
	if r.next(); r.token.text != "(" {
		return false
	}
	for depth := 0; r.token.kind != end && r.token.text != "."; {
		switch r.token.text {
		case "(":
			depth++
		case ")":
			depth--
		}
		if r.next(); depth == 0 {
			return r.token.text == "." || r.token.text == ":-" || r.token.kind == end || isPredicate(r.token.text)
		}
	}
	return true
}
