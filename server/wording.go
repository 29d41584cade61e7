package server

import (
	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/internal/text/plain"
	"github.com/klm-lang/klm/server/internal/solve"
)

// summary describes a base in one line, in whatever state its analysis is.
func summary(state *solve.State) string {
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

// verdictLabel gives the answer to a question in a few words.
func verdictLabel(outcome *solve.Outcome) string {
	if outcome.Pending {
		return "… Solving"
	}
	return report.Verdict(outcome.Question, outcome.Answer)
}

// lensTitle adds to the answer whether it passes a test, and whether it is for part of the base only.
func lensTitle(outcome *solve.Outcome, partial bool) string {
	title := verdictLabel(outcome)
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

// caveats returns what must be said under any result for a base.
func caveats(state *solve.State) []report.Block {
	if !state.Base.Partial() {
		return nil
	}
	return []report.Block{{Text: "Partial: some lines or imports cannot be read, and this result is for the rest."}}
}

func credit(state *solve.State, engine string) report.Block {
	name := report.Engine(state.Ranking, engine)
	if engine == analysis.EngineBuiltin {
		name = "the " + name
	}
	return report.Block{Text: "Computed by " + name + "."}
}
