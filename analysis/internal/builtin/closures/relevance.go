package closures

import (
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
)

// relevance is the search that both relevant closures use. Of the ranks below the antecedent's,
// it sets aside only rules that belong to some minimal conflict with it. With lowestOnly, a rule
// must also be of the lowest rank in that conflict.
type relevance struct{ lowestOnly bool }

func (r relevance) entails(in *inquiry) bool {
	// A lexicographically best world breaks relevant rules only, so it is a counterexample here too.
	return rational{}.entails(in) || in.gainedByCounting() && r.prove(in, map[int]bool{})
}

func (r relevance) explain(in *inquiry) Evidence {
	isRelevant := map[int]bool{}
	// A best world of the antecedent shows some relevant rules at little cost.
	world := in.bestCounterexample()
	if world == nil {
		world = in.best(in.Antecedent)
	}
	_, broken := in.near.Split(world, slices.Concat(in.near.layers...))
	for _, rule := range broken {
		isRelevant[rule] = true
	}
	var evidence Evidence
	switch {
	case rational{}.entails(in):
		evidence = in.classically(in.From(in.rank))
	case r.prove(in, isRelevant):
		evidence.Support = in.MinimalCore(in.Falsifier)
	default:
		evidence.Counterexample = in.Changes()
	}
	for rule, dropped := range isRelevant {
		if dropped {
			evidence.Dropped = append(evidence.Dropped, rule)
		}
	}
	return evidence
}

// prove looks for a proof that uses no rule that is set aside, and leaves its
// core, or else a counterexample, in the prober. Relevance is costly to settle,
// so it is settled, and noted in isRelevant, only for rules that a proof would use.
func (r relevance) prove(in *inquiry, isRelevant map[int]bool) bool {
	isDropped := func(rule int) bool { return in.Ranks[rule] < in.rank && isRelevant[rule] }
	isSettled := func(rule int) bool {
		_, noted := isRelevant[rule]
		return noted || in.Ranks[rule] >= in.rank
	}
	in.neighbourhood()
	candidates := map[int]sat.Lit{}
	for !in.Satisfiable(func(rule int) bool { return !isDropped(rule) }, in.Falsifier) {
		// One relevant rule spoils the proof. The rules take turns, so that a hard one does not hide an easy one.
		for open := slices.Clone(in.Core); !slices.ContainsFunc(in.Core, isDropped); open = append(open[1:], open[0]) {
			if open = slices.DeleteFunc(open, isSettled); len(open) == 0 {
				return true
			}
			r.examine(in, open[0], candidates, isRelevant)
		}
	}
	return false
}

// examine takes one step towards settling whether a rule is relevant. It is so just when some
// world of the antecedent breaks it, and could keep it only by breaking a rule that it keeps.
// The rule's literal in candidates stands for the worlds that may yet be such a one.
func (r relevance) examine(in *inquiry, rule int, candidates map[int]sat.Lit, isRelevant map[int]bool) {
	near := in.near
	material := in.Rules[rule].Material()
	candidate, begun := candidates[rule]
	if !begun {
		candidate = near.Guarded(logic.Rule{Consequent: logic.And(in.Antecedent, logic.Not(material))})
		candidates[rule] = candidate
	}
	if !near.Solve(candidate) {
		isRelevant[rule] = false
		return
	}
	rivals := slices.DeleteFunc(slices.Concat(near.layers...), func(other int) bool {
		return other == rule || r.lowestOnly && in.Ranks[other] < in.Ranks[rule]
	})
	world, _ := near.improve(candidate, near.World(), [][]int{rivals})
	near.Solver.Prefer(candidate.Not())
	kept, _ := near.Split(world, rivals)
	near.StayNear(world)
	if !near.Satisfiable(append(kept, rule), in.Antecedent) {
		for _, member := range near.Minimize(near.AppendCore(nil), in.Antecedent) {
			if rank := in.Ranks[member]; rank < in.rank && (!r.lowestOnly || rank == in.Ranks[rule]) {
				isRelevant[member] = true
			}
		}
		return
	}
	mended := near.World()
	_, broken := near.Split(mended, rivals)
	near.requireOneOf(candidate, broken)
	change := patchBetween(world, mended)
	breaks, _ := near.effects(change, slices.Concat(near.strict, rivals))
	near.Require(candidate, logic.Or(append(breaks, logic.Not(logic.And(in.Antecedent, material).Fix(change)))...))
}
