package solve

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/analysis"
)

// Verify has clingo compute the results afresh, unless it is doing so already.
// Its results then replace the built-in ones.
func (r *Run) Verify(pool *Pool) {
	busy := true
	r.update(func(s *State) { busy, s.Clingo = s.Clingo, true })
	if busy {
		return
	}
	r.spawn(func() {
		defer r.report()
		defer r.update(func(s *State) { s.Clingo = false })
		// The built-in engine goes first, so that clingo does not delay the first squiggle.
		if state, err := r.Wait(r.ctx, Prompt); err == nil {
			r.verify(pool, &state)
		}
	})
}

func (r *Run) verify(pool *Pool, state *State) {
	ranking, err := r.rankByClingo(pool, state)
	if err != nil {
		r.explainFailure(err, state)
		return
	}
	builtin, err := r.Wait(r.ctx, Ranked)
	if err != nil {
		return
	}
	r.update(func(s *State) { s.Ranking, s.Err, s.Check = ranking, nil, Unchecked })
	for i, question := range state.questions() {
		if question.Claim.IsOpen() {
			continue
		}
		if answer := ranking.Answer(expired, question); answer.Engine == analysis.EngineClingo {
			r.record(ranking, i, answer)
		}
	}
	r.report()
	if builtin.Ranking == nil {
		r.update(func(s *State) { s.Check = NotCompared })
		r.check(ranking, state.Settings.TimeLimit)
		return
	}
	r.compare(ranking, state)
}

// compare holds clingo's results against the built-in engine's, with a time limit of its own.
func (r *Run) compare(ranking *analysis.Ranking, state *State) {
	ctx, cancel := context.WithTimeout(r.ctx, state.Settings.TimeLimit)
	defer cancel()
	check, file := Agreed, r.job.File
	switch err := ranking.Confirm(ctx); {
	case errors.Is(err, analysis.ErrEnginesDiffer):
		check = Differed
		r.job.Client.ShowOnce("difference "+string(file.URI), protocol.MessageTypeError,
			fmt.Sprintf("In %s, %v. Please report this, with the file.", file.Name(), err))
	case r.ctx.Err() != nil:
		return
	case err != nil:
		check = NotCompared
		r.job.Client.ShowOnce("not compared "+string(file.URI), protocol.MessageTypeWarning,
			fmt.Sprintf("In %s, %v. The setting klm.timeLimit gives them longer.", file.Name(), err))
	}
	if check == Agreed {
		r.conclude(ranking, state)
	}
	r.update(func(s *State) { s.Check = check })
}

func (r *Run) rankByClingo(pool *Pool, state *State) (*analysis.Ranking, error) {
	clingo, release, err := pool.acquire(r.ctx, state.Settings.ClingoPath)
	if err != nil {
		return nil, err
	}
	defer release()
	ctx, cancel := context.WithTimeout(r.ctx, state.Settings.TimeLimit)
	defer cancel()
	progress := r.job.Client.Progress(ctx, "Running clingo on "+r.job.File.Name(), 0)
	return clingo.Rank(ctx, state.Base.Base, state.questions(), progress)
}

// explainFailure tells the user once for each clingo and kind of failure.
func (r *Run) explainFailure(err error, state *State) {
	if r.ctx.Err() != nil {
		return
	}
	kind, level, advice := "failed", protocol.MessageTypeWarning, fmt.Sprintf("clingo gave no result for %s (%v).", r.job.File.Name(), err)
	if missing, ok := errors.AsType[unavailable](err); ok {
		kind, advice = "unavailable", fmt.Sprintf("%v. The setting klm.clingoPath names the clingo to use.", missing.error)
		if runtime.GOOS == "js" {
			// A browser has no such setting, and its clingo is a download.
			advice = fmt.Sprintf("%v. The next save tries again.", missing.error)
		}
		if state.Settings.ClingoPath == "" && errors.Is(missing.error, analysis.ErrNoClingo) {
			level = protocol.MessageTypeInfo
		}
	} else if errors.Is(err, context.DeadlineExceeded) {
		kind = "slow"
		advice = fmt.Sprintf("clingo did not finish %s in %v. The setting klm.timeLimit gives it longer.", r.job.File.Name(), state.Settings.TimeLimit)
	}
	r.job.Client.ShowOnce(kind+" "+state.Settings.ClingoPath, level, advice+" The built-in engine's results stand.")
}
