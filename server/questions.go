package server

import (
	"context"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/server/internal/markup"
	"github.com/klm-lang/klm/server/internal/solve"
)

type questionsParams struct {
	ListOnly bool `json:"listOnly"`
}

// questionsResult is the result of klm/questions.
type questionsResult struct {
	Questions []question `json:"questions"`
	Partial   bool       `json:"partial"`
}

type question struct {
	Text    string         `json:"text"`
	Range   protocol.Range `json:"range"`
	Kind    string         `json:"kind"`
	Closure string         `json:"closure"`
	Verdict string         `json:"verdict"`
	Label   string         `json:"label"`
	Passed  *bool          `json:"passed,omitzero"`
}

var questionKinds = map[grammar.Kind]string{grammar.Query: "query", grammar.Expect: "expect", grammar.Reject: "reject"}

func (v *view) questions(ctx context.Context, params *questionsParams) (*questionsResult, error) {
	if params.ListOnly {
		base := v.base()
		return &questionsResult{v.questionsOf(solve.Begin(base, v.settings()).Outcomes), base.Partial()}, nil
	}
	state, err := v.results(ctx, solve.Finished)
	if err != nil {
		return nil, err
	}
	return &questionsResult{v.questionsOf(state.Outcomes), state.Base.Partial()}, nil
}

func (v *view) questionsOf(outcomes []solve.Outcome) []question {
	questions := make([]question, len(outcomes))
	for i := range outcomes {
		outcome := &outcomes[i]
		s := outcome.Statement
		questions[i] = question{
			Text: markup.Statement(s.Document.Syntax, s.Statement), Range: v.rangeOf(s.Span), Kind: questionKinds[s.Kind],
			Closure: outcome.Question.Closure, Verdict: outcome.Answer.Verdict.String(), Label: verdictLabel(outcome),
		}
		if s.Kind != grammar.Query && !outcome.Pending {
			questions[i].Passed = new(s.Passes(outcome.Answer))
		}
	}
	return questions
}
