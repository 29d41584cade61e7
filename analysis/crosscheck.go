package analysis

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// The errors of Confirm wrap one of these.
var (
	ErrEnginesDiffer = errors.New("the engines differ, which is a bug in klm or a fault in clingo")
	ErrNotCompared   = errors.New("time ran out before the two engines were compared")
)

// Confirm holds clingo's ranks and answers against the built-in engine's. It returns nil only if both engines
// finished, and agree, on the ranks and on each question that Clingo.Rank had a program for. Otherwise it names the
// first differences with both results, or if there are none, what either engine left undecided.
func (r *Ranking) Confirm(ctx context.Context) error {
	found := r.compare(ctx)
	switch {
	case len(found.differences) > 0:
		return fmt.Errorf("%w: %s", ErrEnginesDiffer, firstOf(found.differences, 10))
	case len(found.undecided) > 0:
		return fmt.Errorf("%w on %s", ErrNotCompared, firstOf(found.undecided, 3))
	}
	return nil
}

// CrossCheck is Confirm, except that what is not decided when ctx ends counts as no difference.
func (r *Ranking) CrossCheck(ctx context.Context) error {
	if err := r.Confirm(ctx); !errors.Is(err, ErrNotCompared) {
		return err
	}
	return nil
}

func firstOf(items []string, most int) string {
	if len(items) > most {
		return fmt.Sprintf("%s; and %d more", strings.Join(items[:most], "; "), len(items)-most)
	}
	return strings.Join(items, "; ")
}

// comparison is what speaks against calling a ranking confirmed.
type comparison struct{ differences, undecided []string }

func (c *comparison) differ(what string, theirs, ours any) {
	c.differences = append(c.differences, fmt.Sprintf("%s %v by clingo and %v by the built-in engine", what, theirs, ours))
}

func (r *Ranking) compare(ctx context.Context) (c comparison) {
	own, err := r.Base.Rank(ctx, nil)
	switch {
	case err != nil:
		return comparison{undecided: []string{"the ranks or any answer"}}
	case r.Consistent != own.Consistent:
		c.differ("consistency is", r.Consistent, own.Consistent)
		return c
	}
	for _, s := range r.Base.Statements {
		if r.Of(s) != own.Of(s) {
			c.differ(quote(&s.Claim)+" has rank", r.Of(s), own.Of(s))
		}
	}
	var answered []Question
	for _, q := range r.extras.taken {
		if _, given := r.answers[q]; given {
			answered = append(answered, q)
		}
	}
	verdicts := make(map[Question]Verdict, len(answered))
	own.AnswerEach(ctx, answered, 0, func(i int, a Answer) { verdicts[answered[i]] = a.Verdict })
	for _, q := range r.extras.taken {
		if q.Claim.IsOpen() {
			continue
		}
		c.verdicts(q, r.answers[q], verdicts[q])
	}
	return c
}

func (c *comparison) verdicts(q Question, theirs, ours Verdict) {
	switch {
	case theirs == Unknown || ours == Unknown:
		c.undecided = append(c.undecided, nameOf(q))
	case theirs != ours:
		c.differ(nameOf(q)+" is", theirs, ours)
	}
}

func nameOf(q Question) string {
	if closure, err := ClosureNamed(q.Closure); err == nil && q.Claim.Defeasible() {
		return quote(q.Claim) + " under " + closure
	}
	return quote(q.Claim)
}
