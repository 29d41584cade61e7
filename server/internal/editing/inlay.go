package editing

import (
	"context"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/solve"
)

// InlayHints gives each defeasible rule's rank at the end of its line.
func InlayHints(ctx context.Context, v *request.View, params *protocol.InlayHintParams) ([]protocol.InlayHint, error) {
	hints := []protocol.InlayHint{}
	if !v.Settings().InlayHints {
		return hints, nil
	}
	state, err := v.Results(ctx, solve.Ranked)
	if err != nil {
		return nil, err
	}
	// In an inconsistent base, every line would say ∞ and tell nothing.
	if state.Ranking == nil || !state.Ranking.Consistent {
		return hints, nil
	}
	visible := v.File.Mapper().Span(params.Range)
	for _, rule := range state.Base.Statements {
		if rule.Document == state.Base.Root && rule.Claim.Defeasible() && touches(rule.Span, visible) {
			hints = append(hints, protocol.InlayHint{
				Position: v.File.Mapper().Position(v.File.Mapper().Line(rule.Span.End).End),
				Label:    protocol.String("rank " + state.Ranking.Of(rule).String()), PaddingLeft: new(true),
			})
		}
	}
	return hints, nil
}
