package infocf

import (
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/infix"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
)

// readConditional reads a conditional and the comma after it, or reports it and skips it.
func (r *reader) readConditional() {
	previous, first := r.Previous, r.Token
	claim, fault := r.parseConditional()
	if fault == nil {
		r.out.Add(grammar.Assertion, r.Since(first), claim)
	} else {
		r.Rewind(previous, first)
		if cutShort := r.skipConditional(); cutShort && fault.Span.Start >= r.Token.Span.Start {
			fault = infix.Unclosed(first)
		}
		r.out.Fail(fault, r.Since(first))
		if r.Laboured() {
			r.out.Stop(r.Token.Span.Start, "reading stops here, after too many syntax errors")
		}
	}
	if r.Token.Kind == infix.Comma {
		r.reading.Commas = true
		r.Next()
	}
}

func (r *reader) parseConditional() (claim grammar.Claim, fault *grammar.Error) {
	open, parser := r.Token, infix.NewParser(r.Scanner, r.dialect)
	if !parser.Take(infix.Open) {
		return claim, parser.Expected("a conditional such as `(flies|bird)`")
	}
	if claim.Consequent, fault = parser.Formula(); fault != nil {
		return claim, fault
	}
	switch {
	case parser.Take(infix.Bar):
		if claim.Antecedent, fault = parser.Formula(); fault != nil {
			return claim, fault
		}
	case r.dialect == infix.Tweety:
		claim.Antecedent = &grammar.Formula{Op: grammar.True}
	case r.Token.Kind == infix.Close:
		return claim, source.Fault(r.Token.Span, "expected `|` before this `)`; a rule with no condition is written `(B|Top)`")
	default:
		return claim, parser.Expected("an operator or `|`")
	}
	if fault = parser.Close(open); fault != nil {
		return claim, fault
	}
	if !r.AtLineEnd() && r.Token.Kind != infix.Comma && r.Token.Kind != infix.CloseBrace {
		return claim, parser.Expected("`,` or a new line after the conditional")
	}
	if claim.Consequent.Op == grammar.False && claim.Antecedent.Op == grammar.Not {
		// This is how a classical statement is written. Its parentheses belong to the negation.
		claim = grammar.Claim{Consequent: claim.Antecedent.Args[0]}
		claim.Consequent.Grouped = false
	}
	return claim, nil
}

// skipConditional steps past an unreadable conditional. It reports whether
// another one starts before the parentheses of this one are closed.
func (r *reader) skipConditional() (cutShort bool) {
	var beforeLine, line infix.Token // the last `(` that starts a line and is still open
	depth, lineDepth := 0, 0
	for first := true; ; first = false {
		switch r.Token.Kind {
		case infix.Open:
			if depth++; r.Token.StartsLine && !first && lineDepth == 0 {
				beforeLine, line, lineDepth = r.Previous, r.Token, depth
				if r.dialect == infix.Tweety {
					return true
				}
			}
		case infix.Close:
			if depth--; depth < lineDepth {
				lineDepth = 0
			}
		case infix.Bar:
			if lineDepth > 0 {
				r.Rewind(beforeLine, line)
				return true
			}
		}
		r.Next()
		nextFollows := r.Token.StartsLine || r.Token.Kind == infix.Comma && r.Peek().Kind == infix.Open
		if r.Token.Kind == infix.End || r.Token.Kind == infix.CloseBrace || depth <= 0 && nextFollows {
			return false
		}
	}
}
