package panel

import (
	"context"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/markup"
	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/solve"
	"github.com/klm-lang/klm/server/internal/wording"
)

// QuestionsParams are the params of klm/questions.
type QuestionsParams struct {
	ListOnly bool `json:"listOnly"`
}

// QuestionsResult is the result of klm/questions.
type QuestionsResult struct {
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

// Questions gives the questions of the file, once all are answered.
func Questions(ctx context.Context, v *request.View, params *QuestionsParams) (*QuestionsResult, error) {
	if params.ListOnly {
		base := v.Base()
		return &QuestionsResult{questionsOf(v, solve.Begin(base, v.Settings()).Outcomes), base.Partial()}, nil
	}
	state, err := v.Results(ctx, solve.Finished)
	if err != nil {
		return nil, err
	}
	return &QuestionsResult{questionsOf(v, state.Outcomes), state.Base.Partial()}, nil
}

func questionsOf(v *request.View, outcomes []solve.Outcome) []question {
	questions := make([]question, len(outcomes))
	for i := range outcomes {
		outcome := &outcomes[i]
		s := outcome.Statement
		questions[i] = question{
			Text: markup.Statement(s.Document.Syntax, s.Statement), Range: v.Range(s.Span), Kind: questionKinds[s.Kind],
			Closure: outcome.Question.Closure, Verdict: outcome.Answer.Verdict.String(), Label: wording.VerdictLabel(outcome),
		}
		if s.Kind != grammar.Query && !outcome.Pending {
			questions[i].Passed = new(s.Passes(outcome.Answer))
		}
	}
	return questions
}
