// Package uct reads and writes the files of the University of Cape Town reasoners.
package uct

import (
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/infix"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
)

// Read reads one statement from each line.
func Read(text string) *grammar.File {
	if refused := source.Refusal(text, "\n\r"+infix.CommentSigns, skim); refused != nil {
		return refused
	}
	out := source.NewBuilder(text)
	scanner := infix.NewScanner(out)
	for scanner.Token.Kind != infix.End && !out.Stopped() {
		previous, first := scanner.Previous, scanner.Token
		claim, fault := readClaim(infix.NewParser(scanner, infix.UCT))
		if fault == nil {
			out.Add(grammar.Assertion, scanner.Since(first), claim)
			continue
		}
		scanner.Rewind(previous, first)
		scanner.SkipLine()
		out.Fail(fault, scanner.Since(first))
	}
	return out.File()
}

func skim(counter *source.Builder) {
	for scanner := infix.NewScanner(counter); scanner.Token.Kind != infix.End && !counter.Stopped(); scanner.SkipLine() {
		counter.Count(scanner.Token.Span.Start)
	}
}

func readClaim(parser infix.Parser) (claim grammar.Claim, fault *grammar.Error) {
	claim.Consequent, fault = parser.Formula()
	if fault == nil && parser.Take(infix.Typically) {
		claim.Antecedent = claim.Consequent
		claim.Consequent, fault = parser.Formula()
	}
	if fault == nil && parser.Ahead() != infix.End {
		fault = parser.Expected("an operator or the end of the line")
	}
	return claim, fault
}
