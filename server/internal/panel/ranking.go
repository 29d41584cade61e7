// Package panel serves the klm/ messages, from which a client builds the ranking
// view, and gives the same as text to a client that has no such view.
package panel

import (
	"context"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/presentation/markup"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/solve"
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

type rule struct {
	Text     string            `json:"text"`
	Location protocol.Location `json:"location"`
	Rank     any               `json:"rank"`
	Kind     string            `json:"kind"`
}

// Ranking gives the rank of each statement, and the answers so far.
func Ranking(ctx context.Context, v *request.View, _ *struct{}) (*RankingResult, error) {
	state, err := v.Ranked(ctx)
	if err != nil {
		return nil, err
	}
	return &RankingResult{
		Version: v.File.Version, Summary: wording.Summary(state), Consistent: state.Ranking.Consistent, Partial: state.Base.Partial(),
		Rules: rulesOf(state, state.Base.Statements), Questions: questionsOf(v, state.Outcomes),
	}, nil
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
