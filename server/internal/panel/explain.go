package panel

import (
	"context"
	"errors"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/presentation/markup"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/solve"
	"github.com/klm-lang/klm/server/internal/wording"
)

// ExplainParams are the params of klm/explain.
type ExplainParams struct {
	Position *protocol.Position `json:"position"`
	Question string             `json:"question"`
}

// Explanation is the result of klm/explain.
type Explanation struct {
	Question string  `json:"question"`
	Closure  string  `json:"closure"`
	Verdict  string  `json:"verdict"`
	Label    string  `json:"label"`
	Rank     any     `json:"rank"`
	Support  []rule  `json:"support"`
	Blocks   []block `json:"blocks"`
}

type block struct {
	Heading    string     `json:"heading,omitempty"`
	Text       string     `json:"text,omitempty"`
	Statements []rule     `json:"statements,omitempty"`
	More       int        `json:"more,omitzero"`
	Rows       [][]string `json:"rows,omitempty"`
}

// reasoning is the whole account of one answer.
type reasoning struct {
	state    *solve.State
	question analysis.Question
	blocks   []report.Block
	*analysis.Explanation
}

// Explain gives the reasoning behind one answer.
func Explain(ctx context.Context, v *request.View, params *ExplainParams) (*Explanation, error) {
	r, err := reason(ctx, v, params)
	if err != nil {
		return nil, err
	}
	result := &Explanation{
		Question: markup.Line(r.question.Claim.String()), Closure: r.Closure, Verdict: r.Verdict.String(),
		Label: report.Outcome(r.Answer), Support: rulesOf(r.state, r.Support),
	}
	if r.Verdict != analysis.Unknown && r.question.Claim.Defeasible() {
		result.Rank = report.JSONRank(r.Rank)
	}
	for _, b := range r.blocks {
		result.Blocks = append(result.Blocks, block{b.Heading, b.Text, rulesOf(r.state, b.Statements), b.More, b.Rows})
	}
	return result, nil
}

func reason(ctx context.Context, v *request.View, params *ExplainParams) (*reasoning, error) {
	state, err := v.Ranked(ctx)
	if err != nil {
		return nil, err
	}
	r := &reasoning{state: state}
	if params.Position == nil {
		if r.question, err = analysis.ParseQuestion(params.Question, state.Closure()); err != nil {
			return nil, err
		}
	} else if outcome := state.OutcomeOf(v.StatementNear(v.Offset(*params.Position))); outcome != nil {
		r.question = outcome.Question
	} else {
		return nil, errors.New("there is no question on this line")
	}
	r.blocks, r.Explanation = report.Reasoning(ctx, state.Ranking, r.question, state.Settings.TimeLimit)
	r.blocks = append(r.blocks, wording.Caveats(state)...)
	return r, nil
}
