package panel

import (
	"context"

	"github.com/klm-lang/klm/internal/presentation/markup"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/wording"
)

// DerivationParams are the params of klm/derivation.
type DerivationParams struct {
	Subject
	Format markup.Format `json:"format"`
}

// DerivationResult is the result of klm/derivation.
type DerivationResult struct {
	Text string `json:"text"`
}

// Derivation writes the reasoning for a question, or else for the ranks, as a document to copy.
func Derivation(ctx context.Context, v *request.View, params *DerivationParams) (*DerivationResult, error) {
	in, err := versionOf(ctx, v, nil)
	if err != nil {
		return nil, err
	}
	var sections []report.Section
	if limit := in.state.Settings.TimeLimit; params.Subject == (Subject{}) {
		limited, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		sections = append(report.Derivation(limited, in.Ranking), report.Layers(in.Ranking))
	} else {
		a, err := params.find(v, in)
		if err != nil {
			return nil, err
		}
		if a.Pending && !a.Question.Claim.Defeasible() {
			// One of the doubts on a classical question depends on its answer.
			a.answer(ctx, in)
		}
		sections = []report.Section{report.Worked(ctx, in.Ranking, a.Question, limit, wording.FewDoubts(a.doubts(ctx, in))...)}
	}
	sections[0].Blocks = append(wording.Caveats(in.Ranking.Base), sections[0].Blocks...)
	text, err := markup.Document(params.Format, in.Ranking.Base, sections)
	return &DerivationResult{text}, err
}
