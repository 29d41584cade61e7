package editing

import (
	"context"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/internal/text/plain"
	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/solve"
	"github.com/klm-lang/klm/server/internal/wording"
	"github.com/klm-lang/klm/server/internal/workspace"
)

// hoverPatience bounds the search for reasons, so that the rank is not kept waiting.
const hoverPatience = 2 * time.Second

// Hover tells of the statement under the pointer, and then of the atom.
func Hover(ctx context.Context, v *request.View, params *protocol.HoverParams) (*protocol.Hover, error) {
	offset := v.Offset(params.Position)
	statement := v.File.StatementAt(offset)
	atom, onAtom := v.File.AtomAt(offset)
	if !onAtom && (statement == nil || statement.Claim.Consequent == nil) {
		return nil, nil
	}
	stage := solve.Glimpsed
	if statement != nil && statement.Kind.IsQuestion() {
		stage = solve.Prompt
	}
	state, err := v.Results(ctx, stage)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, min(hoverPatience, state.Settings.TimeLimit))
	defer cancel()

	var blocks []report.Block
	var span grammar.Span
	if statement != nil {
		blocks, span = describeStatement(ctx, v, state, statement), statement.Span
	}
	if onAtom {
		blocks, span = append(blocks, describeAtom(ctx, state, atom, statement)...), atom.Span
	}
	if blocks = append(blocks, wording.Caveats(state.Base.Base)...); len(blocks) == 0 {
		return nil, nil
	}
	return &protocol.Hover{Contents: render(v.Client.TextDocument.Hover.ContentFormat, blocks, state.Base), Range: new(v.Range(span))}, nil
}

func describeStatement(ctx context.Context, v *request.View, state *solve.State, statement *grammar.Statement) []report.Block {
	if statement.Kind.IsQuestion() {
		return describeQuestion(ctx, state, state.OutcomeOf(statement))
	}
	if state.Ranking == nil && state.Err == nil {
		return []report.Block{{Heading: "Ranking…", Text: "The base is still being ranked."}}
	} else if state.Ranking == nil {
		return []report.Block{{Heading: "Rank unknown", Text: "The base could not be ranked: " + report.Cause(state.Err) + "."}}
	}
	member := state.Base.Member(statement)
	return slices.Concat(
		[]report.Block{report.Rank(state.Ranking, member)},
		report.WhyRank(ctx, state.Ranking, member),
		documentation(v.File, statement),
		[]report.Block{wording.Credit(state, state.Ranking.Engine)},
	)
}

func describeQuestion(ctx context.Context, state *solve.State, outcome *solve.Outcome) []report.Block {
	if outcome == nil {
		return nil
	}
	blocks := append([]report.Block{{Heading: wording.Headline(outcome)}}, wording.Doubts(state.Base, state.Doubts(outcome))...)
	switch {
	case outcome.Answer.Verdict == analysis.Unknown:
		return blocks
	case outcome.Conclusions != nil:
		blocks[0].Heading = report.OpenHeading(outcome.Conclusions)
		blocks = append(blocks, report.OpenBlocks(ctx, state.Ranking, outcome.Conclusions)...)
	default:
		blocks = append(blocks, report.Reason(ctx, state.Ranking, outcome.Question)...)
	}
	return append(blocks, wording.Credit(state, outcome.Answer.Engine))
}

func describeAtom(ctx context.Context, state *solve.State, atom workspace.Atom, within *grammar.Statement) []report.Block {
	// An inconsistent base has been named as such already, if there is a statement.
	if state.Ranking == nil || !state.Ranking.Consistent && within != nil {
		return nil
	}
	return report.AtomUnder(ctx, state.Ranking, atom.Name, state.Closure())
}

func documentation(file *workspace.File, statement *grammar.Statement) []report.Block {
	const maxLength = 1000
	if text := file.Syntax().Doc(statement); text != "" {
		return []report.Block{{Text: plain.Shorten(text, maxLength)}}
	}
	return nil
}
