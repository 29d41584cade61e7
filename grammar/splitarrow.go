package grammar

import "strings"

// SplitArrow finds the "| ~" in a statement that as a whole reads "A | ~B",
// which is probably a mistyped rule. The span counts from the start of the file.
func (f *File) SplitArrow(s *Statement) (Span, bool) {
	if s.Claim.Defeasible() || s.Claim.Consequent == nil || s.Claim.Consequent.Op != Or {
		return Span{}, false
	}
	source := f.Text[s.Span.Start:s.Span.End]
	if !strings.ContainsAny(source, "~∼") {
		return Span{}, false
	}
	var found []Span
	var previous Token
	depth := 0
	scan := scanner{text: source}
	for token, ok := scan.next(); ok; token, ok = scan.next() {
		text := source[token.Span.Start:token.Span.End]
		switch {
		case token.Kind == TokenOpen:
			depth++
		case token.Kind == TokenClose:
			depth--
		case text != "~" && text != "∼":
		case depth == 0 && previous.Kind == TokenOr && isBar(source[previous.Span.Start:previous.Span.End]):
			found = append(found, Span{previous.Span.Start, token.Span.End})
		default:
			// Whoever writes "~" for "not" elsewhere in the statement means it here too.
			return Span{}, false
		}
		previous = token
	}
	if len(found) != 1 {
		return Span{}, false
	}
	return found[0].Shift(s.Span.Start), true
}

func isBar(text string) bool { return text == "|" || text == "∣" }
