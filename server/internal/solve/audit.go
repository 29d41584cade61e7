package solve

import (
	"context"

	"github.com/klm-lang/klm/analysis"
)

// Audit is what came of the slower checks.
type Audit struct {
	Findings []analysis.Finding
	Err      error // why they did not finish
}

// Audit runs the slower checks on a ranked state of the run, and reports their
// findings along with the others. It drops them if ctx ends or the run is stopped.
func (r *Run) Audit(ctx context.Context, state *State) (audit Audit, current bool) {
	limited, cancel := context.WithTimeout(ctx, state.Settings.TimeLimit)
	defer cancel()
	defer context.AfterFunc(r.ctx, cancel)()
	if audit.Findings, audit.Err = state.Ranking.Audit(limited, state.Closure()); ctx.Err() != nil {
		return Audit{}, false
	}
	r.update(func(s *State) { s.audited, current = audit.Findings, true })
	r.report()
	return audit, current
}
