package server

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/server/internal/markup"
	"github.com/klm-lang/klm/server/internal/solve"
)

// rankingResult is the result of klm/ranking.
type rankingResult struct {
	Version    int32      `json:"version"`
	Summary    string     `json:"summary"`
	Consistent bool       `json:"consistent"`
	Partial    bool       `json:"partial"`
	Rules      []rule     `json:"rules"`
	Questions  []question `json:"questions"`
}

type rule struct {
	Text     string            `json:"text"`
	Location protocol.Location `json:"location"`
	Rank     any               `json:"rank"`
	Kind     string            `json:"kind"`
}

func (v *view) ranking(ctx context.Context, _ *inDocument) (*rankingResult, error) {
	state, err := v.ranked(ctx)
	if err != nil {
		return nil, err
	}
	return &rankingResult{
		Version: v.file.Version, Summary: summary(state), Consistent: state.Ranking.Consistent, Partial: state.Base.Partial(),
		Rules: rulesOf(state, state.Base.Statements), Questions: v.questionsOf(state.Outcomes),
	}, nil
}

// ranked returns a state that has a ranking. Only slow questions are still pending in it.
func (v *view) ranked(ctx context.Context) (*solve.State, error) {
	state, err := v.results(ctx, solve.Ranked, solve.Prompt)
	if err == nil && state.Ranking == nil {
		return nil, fmt.Errorf("the base could not be ranked: %s", report.Cause(state.Err))
	}
	return state, err
}

func rulesOf(state *solve.State, statements []*analysis.Statement) []rule {
	rules := make([]rule, len(statements))
	for i, s := range statements {
		rules[i] = rule{
			Text: markup.Statement(s.Document.Syntax, s.Statement), Location: state.Base.Location(s),
			Rank: report.JSONRank(state.Ranking.Of(s)), Kind: report.JSONKind(s),
		}
	}
	return rules
}
