package uct

import (
	"strings"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/infix"
)

var symbols = infix.Symbols{
	grammar.True: "+", grammar.False: "-", grammar.Not: "!",
	grammar.And: " && ", grammar.Or: " || ", grammar.Implies: " => ", grammar.Iff: " <=> ",
}

// Write gives a claim's line. Two claims have the same line just when they count as one statement.
func Write(claim grammar.Claim) string {
	var out strings.Builder
	if claim.Defeasible() {
		symbols.Print(&out, claim.Antecedent)
		out.WriteString(" ~> ")
	}
	symbols.Print(&out, claim.Consequent)
	return out.String()
}
