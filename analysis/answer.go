package analysis

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/klm-lang/klm/analysis/internal/builtin/closures"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// Verdict is what became of a question.
type Verdict uint8

// The verdicts.
const (
	Unknown      Verdict = iota // the work did not finish
	Entailed                    // and the antecedent is possible
	NotEntailed                 // there is a counterexample
	Vacuous                     // entailed only because the antecedent is impossible
	Inconsistent                // entailed only because no world is possible
)

func (v Verdict) String() string {
	return [...]string{"unknown", "entailed", "not-entailed", "vacuous", "inconsistent"}[v]
}

// Holds reports whether the question is entailed, be it only vacuously.
func (v Verdict) Holds() bool { return v != Unknown && v != NotEntailed }

// Answer is a verdict, and where it comes from.
type Answer struct {
	Verdict Verdict
	Closure string
	Engine  string
	Err     error // why the verdict is Unknown
}

// Passes reports whether an expect or a reject gets the answer it asks for. In an inconsistent or a Partial base, none does.
func (s *Statement) Passes(a Answer) bool { return !s.inPartialBase() && s.asksFor(a) }

// Answer decides a question. If ctx ends first, the verdict is Unknown.
func (r *Ranking) Answer(ctx context.Context, q Question) Answer {
	closure, err := findClosure(q.Closure)
	if err != nil {
		return Answer{Closure: q.Closure, Engine: EngineBuiltin, Err: err}
	}
	answer := Answer{Closure: closure.Name, Engine: EngineBuiltin}
	if verdict, given := r.answers[q]; given {
		answer.Verdict, answer.Engine = verdict, r.Engine
		return answer
	}
	answer.Verdict, answer.Err = r.Base.decide(ctx, q.Claim, closure)
	return answer
}

var errOpen = errors.New("an open question has no yes or no")

func (b *Base) decide(ctx context.Context, claim grammar.Claim, closure *closures.Closure) (Verdict, error) {
	if claim.IsOpen() {
		return Unknown, errOpen
	}
	solved, err := b.solve(ctx, nil)
	if err != nil {
		return Unknown, err
	}
	if !solved.theory.Consistent {
		return Inconsistent, nil
	}
	outcome, err := closureFor(claim, closure).Answer(ctx, solved.reasoner, b.logic().Ask(claim))
	if err != nil {
		return Unknown, err
	}
	return verdictOf(claim, outcome), nil
}

// closureFor picks the cheapest closure for a classical question, on which all agree.
func closureFor(claim grammar.Claim, closure *closures.Closure) *closures.Closure {
	if claim.Defeasible() {
		return closure
	}
	return closures.All[0]
}

func verdictOf(claim grammar.Claim, outcome logic.Outcome) Verdict {
	switch {
	case !outcome.Entailed:
		return NotEntailed
	case outcome.Rank == logic.Infinite && claim.Defeasible():
		return Vacuous
	default:
		return Entailed
	}
}

// AnswerEach calls deliver once for each question, one call at a time, and returns after
// the last. Each question gets the time limit, if that is not 0. Quick answers come first.
func (r *Ranking) AnswerEach(ctx context.Context, questions []Question, limit time.Duration, deliver func(i int, a Answer)) {
	// Most questions take microseconds. The few that do not start again with more time, side by side.
	rounds := []struct {
		limit   time.Duration
		workers int
	}{{25 * time.Millisecond, 1}, {time.Second, 8}, {limit, 8}}
	open := make([]int, len(questions))
	for i := range open {
		open[i] = i
	}
	for n, round := range rounds {
		last := n == len(rounds)-1 || limit > 0 && round.limit >= limit || n > 0 && len(open) <= round.workers
		if last {
			round.limit = limit
		}
		var slow []int
		r.answerRound(ctx, questions, open, round.limit, round.workers, func(i int, a Answer) {
			if !last && ctx.Err() == nil && errors.Is(a.Err, context.DeadlineExceeded) {
				slow = append(slow, i)
			} else {
				deliver(i, a)
			}
		})
		open = slow
	}
}

// answerRound calls deliver on the caller's goroutine.
func (r *Ranking) answerRound(ctx context.Context, questions []Question, open []int, limit time.Duration, workers int, deliver func(int, Answer)) {
	if workers == 1 {
		for _, i := range open {
			deliver(i, r.answerWithin(ctx, questions[i], limit))
		}
		return
	}
	type result struct {
		index  int
		answer Answer
	}
	todo, results := make(chan int, len(open)), make(chan result, len(open))
	for _, i := range open {
		todo <- i
	}
	close(todo)
	var running sync.WaitGroup
	for range min(workers, len(open)) {
		running.Go(func() {
			for i := range todo {
				results <- result{i, r.answerWithin(ctx, questions[i], limit)}
			}
		})
	}
	for range open {
		next := <-results
		deliver(next.index, next.answer)
	}
	running.Wait()
}

func (r *Ranking) answerWithin(ctx context.Context, q Question, limit time.Duration) (answer Answer) {
	// No caller could catch a panic on a worker's goroutine.
	defer func() {
		if cause := recover(); cause != nil {
			answer = Answer{Closure: q.Closure, Engine: EngineBuiltin, Err: fmt.Errorf("internal error: %v", cause)}
		}
	}()
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	return r.Answer(ctx, q)
}
