package panel

import (
	"context"
	"maps"
	"slices"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/presentation/markup"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/wording"
)

// ExplanationText is Explain as plain text.
func ExplanationText(ctx context.Context, v *request.View, subject *ExplainParams) (string, error) {
	r, err := reason(ctx, v, subject)
	if err != nil {
		return "", err
	}
	title := report.Block{Heading: markup.Line(r.question.Claim.String()) + ": " + report.Verdict(r.question, r.Answer)}
	return markup.Text(slices.Insert(r.blocks, 0, title), r.state.Base.Place), nil
}

// RankingText lists the ranks as plain text, the highest first.
func RankingText(ctx context.Context, v *request.View) (string, error) {
	const maxRanks, maxPerRank = 20, 20
	state, err := v.Ranked(ctx)
	if err != nil {
		return "", err
	}
	layers := map[analysis.Rank][]*analysis.Statement{}
	for _, s := range state.Base.Statements {
		layers[state.Ranking.Of(s)] = append(layers[state.Ranking.Of(s)], s)
	}
	blocks := []report.Block{{Heading: wording.Summary(state)}}
	for _, rank := range slices.Backward(slices.Sorted(maps.Keys(layers))) {
		if len(blocks) > maxRanks {
			blocks = append(blocks, report.Block{Text: "`klm rank` lists the lower ranks too."})
			break
		}
		blocks = append(blocks, report.Listing("Rank "+rank.String(), "", layers[rank], maxPerRank))
	}
	return markup.Text(blocks, state.Base.Place), nil
}
