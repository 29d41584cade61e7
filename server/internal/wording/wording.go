// Package wording says how the analysis of a file stands, for the editing features and
// the panel alike. Words that the command line shares are in package report.
package wording

import (
	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/internal/text/plain"
	"github.com/klm-lang/klm/server/internal/solve"
)

// Summary describes a base in one line, in whatever state its analysis is.
func Summary(state *solve.State) string {
	switch {
	case state.Ranking != nil:
		return report.Summary(state.Ranking)
	case state.Base == nil:
		return "Analysing…"
	case state.Err == nil:
		return plain.Count(len(state.Base.Statements), "statement") + " · ranking…"
	default:
		return plain.Count(len(state.Base.Statements), "statement") + " · ranks unknown (" + report.Cause(state.Err) + ")"
	}
}

// VerdictLabel gives the answer to a question in a few words.
func VerdictLabel(outcome *solve.Outcome) string {
	if outcome.Pending {
		return "… Solving"
	}
	return report.Verdict(outcome.Question, outcome.Answer)
}

// LensTitle adds to the answer whether it passes a test, and whether it is for part of the base only.
func LensTitle(outcome *solve.Outcome, partial bool) string {
	title := VerdictLabel(outcome)
	switch {
	case outcome.Pending:
		return title
	case outcome.Statement.Kind == grammar.Query:
	case outcome.Statement.Passes(outcome.Answer):
		title += " · test passes"
	default:
		title += " · test fails"
	}
	if partial {
		title += " · partial"
	}
	return title
}

// Caveats returns what must be said under any result for a base.
func Caveats(state *solve.State) []report.Block {
	if !state.Base.Partial() {
		return nil
	}
	return []report.Block{{Text: "Partial: some lines or imports cannot be read, and this result is for the rest."}}
}

// Credit names the engine behind a result.
func Credit(state *solve.State, engine string) report.Block {
	name := report.Engine(state.Ranking, engine)
	if engine == analysis.EngineBuiltin {
		name = "the " + name
	}
	return report.Block{Text: "Computed by " + name + "."}
}
