package solve

import (
	"context"
	"time"

	"github.com/klm-lang/klm/analysis"
)

// progressDelay spares the user a progress bar on every key.
const progressDelay = time.Second

// solve runs the built-in engine.
func (r *Run) solve(state *State) {
	ranking, err := r.rank(state)
	if err != nil {
		findings := append([]analysis.Finding{analysis.Unranked(state.Base.Base)}, state.Base.Lint()...)
		r.update(func(s *State) { s.Err, s.findings, s.checked = err, findings, true })
		return
	}
	r.update(func(s *State) { s.Ranking = ranking })
	r.reach(Ranked, Glimpsed)

	// What causes no squiggle waits until those are out, unless they are slow.
	urgent, relax := context.WithTimeout(r.ctx, reportInterval)
	denied := make(chan int, len(state.Outcomes))
	defer r.beside(func() { <-urgent.Done(); r.classify(ranking, state, denied) })()
	defer r.beside(func() { <-urgent.Done(); r.conclude(ranking, state) })()
	defer relax()

	checked := r.beside(func() { r.check(ranking, state.Settings.TimeLimit) })
	r.answer(ranking, state, denied)
	checked()
	r.report()
}

func (r *Run) rank(state *State) (*analysis.Ranking, error) {
	ctx, cancel := context.WithTimeout(r.ctx, state.Settings.TimeLimit)
	defer cancel()
	return state.Base.Rank(ctx, r.job.Client.Progress(ctx, "Ranking "+r.job.File.Name(), progressDelay))
}

// check replaces the quick findings with all that a ranking shows.
func (r *Run) check(ranking *analysis.Ranking, limit time.Duration) {
	ctx, cancel := context.WithTimeout(r.ctx, limit)
	defer cancel()
	findings, err := ranking.Findings(ctx)
	if err != nil {
		findings = append([]analysis.Finding{analysis.Unranked(ranking.Base)}, findings...)
	}
	r.update(func(s *State) { s.findings, s.checked = findings, true })
}
