package builtin

import (
	"context"

	"github.com/klm-lang/klm/analysis/internal/logic"
)

// Rank runs BaseRank. It calls progress, which may be nil, with the number of rules ranked.
func (t *Theory) Rank(ctx context.Context, progress func(done, total int)) (logic.Ranks, error) {
	if !t.Consistent {
		return logic.Unranked(len(t.base.Rules)), nil
	}
	return using(ctx, t.newProber(), func(p *prober) logic.Ranks {
		r := newRanker(p)
		for len(r.queue) > 0 {
			r.rankLevel(progress)
		}
		return r.ranks
	})
}

// ranker tests each antecedent once, for all its rules. An exceptional one stays
// so until a rule of its conflict is ranked, and is tested again only then.
type ranker struct {
	*prober
	ranks       logic.Ranks
	level       int32
	groupOf     []int32 // by rule; none for a classical one
	nextInGroup []int32 // by rule
	groups      []group
	waiters     []waiter
	queue       []int32
	tolerated   []int32 // at this level
	done, total int
	tests       int
}

// group is the rules that share an antecedent.
type group struct {
	firstRule   int32
	firstWaiter int32
	attempt     int32
}

// waiter is a group that one attempt found to be in conflict with another.
type waiter struct{ group, attempt, next int32 }

func newRanker(p *prober) *ranker {
	n := len(p.Rules)
	r := &ranker{prober: p, ranks: logic.Unranked(n), groupOf: make([]int32, n), nextInGroup: make([]int32, n)}
	byAntecedent := make(map[*logic.Formula]int32, n/2)
	for i, rule := range p.Rules {
		if r.groupOf[i] = none; !rule.Defeasible() {
			continue
		}
		g, known := byAntecedent[rule.Antecedent]
		if !known {
			g = int32(len(r.groups))
			byAntecedent[rule.Antecedent] = g
			r.groups = append(r.groups, group{firstRule: none, firstWaiter: none})
			r.queue = append(r.queue, g)
		}
		r.groupOf[i], r.nextInGroup[i], r.groups[g].firstRule = g, r.groups[g].firstRule, int32(i)
		r.total++
	}
	return r
}

func (r *ranker) rankLevel(progress func(done, total int)) {
	const testsPerReport = 256
	remaining := func(rule int) bool { return r.ranks[rule] >= r.level }
	for _, g := range r.queue {
		if r.tests++; progress != nil && r.tests%testsPerReport == 0 {
			progress(r.done, r.total)
		}
		switch rule := r.groups[g].firstRule; {
		case r.ranks[rule] != logic.Infinite:
		case r.advance(remaining, r.Rules[rule].Antecedent):
			r.tolerate(g)
			r.tolerateNearby()
		default:
			r.wait(g)
		}
	}
	r.queue = r.queue[:0]
	for _, g := range r.tolerated {
		r.wake(g)
	}
	r.tolerated = r.tolerated[:0]
	r.level++
}

func (r *ranker) tolerate(g int32) {
	r.tolerated = append(r.tolerated, g)
	for rule := r.groups[g].firstRule; rule != none; rule = r.nextInGroup[rule] {
		r.ranks[rule] = r.level
		r.done++
	}
}

// tolerateNearby gets more out of a world that was costly to find.
func (r *ranker) tolerateNearby() {
	for _, rule := range r.nearby {
		if g := r.groupOf[rule]; g != none && r.ranks[rule] == logic.Infinite && r.Rules[rule].Antecedent.Holds(r.value) {
			r.tolerate(g)
		}
	}
}

func (r *ranker) wait(g int32) {
	for _, rule := range r.Core {
		if other := r.groupOf[rule]; other != none && other != g {
			r.waiters = append(r.waiters, waiter{g, r.groups[g].attempt, r.groups[other].firstWaiter})
			r.groups[other].firstWaiter = int32(len(r.waiters) - 1)
		}
	}
}

func (r *ranker) wake(ranked int32) {
	for i := r.groups[ranked].firstWaiter; i != none; i = r.waiters[i].next {
		if w := r.waiters[i]; w.attempt == r.groups[w.group].attempt {
			r.groups[w.group].attempt++
			r.queue = append(r.queue, w.group)
		}
	}
}
