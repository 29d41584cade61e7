// Package panel serves the klm/ messages, from which a client builds the ranking
// view, and gives the same as text to a client that has no such view.
package panel

import (
	"context"

	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/wording"
)

// RankingResult is the result of klm/ranking.
type RankingResult struct {
	Version    int32      `json:"version"`
	Summary    string     `json:"summary"`
	Consistent bool       `json:"consistent"`
	Partial    bool       `json:"partial"`
	Rules      []rule     `json:"rules"`
	Questions  []question `json:"questions"`
}

// Ranking gives the rank of each statement, and the answers so far.
func Ranking(ctx context.Context, v *request.View, _ *struct{}) (*RankingResult, error) {
	state, err := v.Ranked(ctx)
	if err != nil {
		return nil, err
	}
	return &RankingResult{
		Version: v.File.Version, Summary: wording.Summary(state), Consistent: state.Ranking.Consistent, Partial: state.Base.Partial(),
		Rules: present(state).rules(state.Base.Statements), Questions: questionsOf(v, state),
	}, nil
}
