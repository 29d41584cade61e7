package server

import (
	"go.lsp.dev/uri"

	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/server/internal/solve"
)

// status is the params of klm/status.
type status struct {
	URI        uri.URI `json:"uri"`
	Version    int32   `json:"version"`
	State      string  `json:"state"`
	Summary    string  `json:"summary"`
	Engine     string  `json:"engine"`
	Consistent bool    `json:"consistent"`
	Partial    bool    `json:"partial"`
}

func (s *server) sendStatus(d *document, state *solve.State) {
	if !s.rich {
		return
	}
	next := status{
		URI: d.address, Version: d.run.File().Version, State: activity(state), Summary: summary(state),
		Partial: state.Base != nil && state.Base.Partial(),
	}
	if state.Ranking != nil {
		next.Engine, next.Consistent = report.Engine(state.Ranking, state.Ranking.Engine), state.Ranking.Consistent
	}
	if next != d.status {
		d.status = next
		s.conn.Notify("klm/status", next)
	}
}

func activity(state *solve.State) string {
	switch {
	case state.Solving:
		return "analysing"
	case state.Ranking == nil:
		return "timeout"
	case state.Clingo:
		return "clingo"
	default:
		return "ready"
	}
}
