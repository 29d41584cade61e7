package wording

import (
	"fmt"
	"strings"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/internal/text/plain"
	"github.com/klm-lang/klm/server/internal/solve"
	"github.com/klm-lang/klm/server/internal/workspace"
)

// Answer gives an answer in a few words, with its closure and with backticks around formulas.
func Answer(outcome *solve.Outcome) string {
	switch {
	case outcome.Pending:
		return "… Solving"
	case outcome.Conclusions != nil:
		return report.OpenVerdict(outcome.Conclusions)
	default:
		return report.Verdict(outcome.Question, outcome.Answer)
	}
}

// Label is Answer for a place that shows no markup.
func Label(outcome *solve.Outcome) string { return unquoted(Answer(outcome)) }

func unquoted(text string) string { return plain.Printable(strings.ReplaceAll(text, "`", "")) }

// Headline adds to Answer which kind of "no" it is.
func Headline(outcome *solve.Outcome) string {
	if kind := report.No(outcome.No); kind != "" {
		return Answer(outcome) + " · " + kind
	}
	return Answer(outcome)
}

// Lens adds to Headline whether it passes a test, and all that makes it less than sure.
func Lens(state *solve.State, outcome *solve.Outcome, partial bool) string {
	title := unquoted(Headline(outcome))
	switch {
	case outcome.Pending:
		return title
	case outcome.Statement.Kind == grammar.Query:
	case partial:
		title += " · test cannot pass"
	case outcome.Statement.Passes(outcome.Answer):
		title += " · test passes"
	default:
		title += " · test fails"
	}
	if partial {
		title += " · partial"
	}
	if doubts := state.Doubts(outcome); len(doubts) > 0 {
		title += " · ⚠ " + plain.Count(len(doubts), "warning")
	}
	return title
}

// FewDoubts cuts a long list of doubts, and then ends it with one that counts the rest.
func FewDoubts(doubts []analysis.Finding) []analysis.Finding {
	const most = 15
	if len(doubts) <= most+1 {
		return doubts
	}
	return append(doubts[:most:most], analysis.Finding{Code: "limit", Message: fmt.Sprintf("and %d more warnings", len(doubts)-most)})
}

// Doubts gives the warnings that cast doubt on an answer, each with its place if it is in a file.
func Doubts(base *workspace.Base, doubts []analysis.Finding) []report.Block {
	doubts = FewDoubts(doubts)
	blocks := make([]report.Block, len(doubts))
	for i, doubt := range doubts {
		place := ""
		if file := base.File(doubt.Document); file != nil {
			line, _ := doubt.Document.Position(doubt.Span.Start)
			place = fmt.Sprintf("%s:%d: ", file.Name(), line)
		}
		blocks[i].Text = "⚠ " + place + doubt.Message
	}
	return blocks
}
