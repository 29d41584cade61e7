package analysis

import (
	"strconv"
	"strings"

	"github.com/klm-lang/klm/grammar"
)

// PinAll turns an open question into tests that its answer passes: an expect for each literal
// that is particular to the antecedent, and a reject for each lost trait that is left open.
// It leaves out what .klm syntax cannot name.
func (s *Statement) PinAll(c *Conclusions) (Fix, bool) {
	const most = 200
	if !s.Claim.IsOpen() || c.Verdict != Entailed {
		return Fix{}, false
	}
	var lines []string
	add := func(kind grammar.Kind, claim grammar.Claim) {
		if unspellable(claim) != "" {
			return
		}
		test := grammar.Statement{Kind: kind, Claim: claim, Name: s.Name}
		// Before some formulas, the keyword would be read as an atom.
		if read := grammar.Parse(test.String()).Statements; len(read) != 1 || read[0].Kind != kind {
			grouped := *claim.Antecedent
			grouped.Grouped = true
			test.Claim.Antecedent = &grouped
		}
		lines = append(lines, test.String())
	}
	for _, l := range c.Particular[:min(len(c.Particular), most)] {
		add(grammar.Expect, c.Ask(l).Claim)
	}
	for _, loss := range c.Lost[:min(len(c.Lost), most)] {
		if loss.No.Kind != Opposite {
			add(grammar.Reject, loss.Question.Claim)
		}
	}
	lineBreak := "\n"
	if strings.Contains(s.Document.Syntax.Text, "\r\n") {
		lineBreak = "\r\n"
	}
	title := "Turn the answer into `expect` lines"
	if max(len(c.Particular), len(c.Lost)) > most {
		title = "Turn the nearest " + strconv.Itoa(len(lines)) + " conclusions into `expect` lines"
	}
	return Fix{title, []Edit{{s.Document, s.Span, strings.Join(lines, lineBreak)}}}, len(lines) > 0
}
