package builtin

import (
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
)

// relevant sets aside, of the ranks below the antecedent's, only the rules that
// belong to some minimal conflict with it. With lowestOnly, a rule must also be
// of the lowest rank in that conflict.
type relevant struct{ lowestOnly bool }

func (r relevant) entails(in *inquiry) bool {
	if (rational{}).entails(in) {
		return true
	}
	// A lexicographically best world breaks relevant rules only, so it is a counterexample here too.
	return lexicographic{}.entails(in) && r.prove(in, map[int]bool{})
}

func (r relevant) explain(in *inquiry) Evidence {
	isRelevant := map[int]bool{}
	// A best world of the antecedent shows some relevant rules at little cost.
	world := in.bestCounterexample()
	if world == nil {
		world = in.best(in.Antecedent)
	}
	_, broken := in.near.split(world, slices.Concat(in.near.layers...))
	for _, rule := range broken {
		isRelevant[rule] = true
	}
	var evidence Evidence
	switch {
	case rational{}.entails(in):
		evidence = in.classically(in.from(in.rank))
	case r.prove(in, isRelevant):
		evidence.Support = in.minimalCore(in.Falsifier)
	default:
		evidence.Counterexample = in.world()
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
func (r relevant) prove(in *inquiry, isRelevant map[int]bool) bool {
	kept := func(rule int) bool { return in.ranks[rule] >= in.rank || !isRelevant[rule] }
	in.neighbourhood()
	for !in.satisfiable(kept, in.Falsifier) {
		if !slices.ContainsFunc(in.core, func(rule int) bool {
			if _, settled := isRelevant[rule]; !settled && in.ranks[rule] < in.rank {
				r.settle(in, rule, isRelevant)
			}
			return !kept(rule)
		}) {
			return true
		}
	}
	return false
}

// settle decides whether a rule is relevant. It is so just when some world of the
// antecedent breaks it, and could keep it only by breaking a rule that it keeps.
func (r relevant) settle(in *inquiry, rule int, isRelevant map[int]bool) {
	near := in.near
	rivals := slices.DeleteFunc(slices.Concat(near.layers...), func(other int) bool {
		return other == rule || r.lowestOnly && in.ranks[other] < in.ranks[rule]
	})
	material := in.rules[rule].Material()
	candidate := near.guarded(logic.Rule{Consequent: logic.And(in.Antecedent, logic.Not(material))})
	defer near.solver.Add(candidate.Not())
	isRelevant[rule] = false
	for near.solve(candidate) {
		world, _ := near.improve(candidate, near.world(), [][]int{rivals})
		kept, _ := near.split(world, rivals)
		near.stayNear(world)
		if !near.satisfiable(append(kept, rule), in.Antecedent) {
			for _, member := range near.minimize(near.appendCore(nil), in.Antecedent) {
				if rank := in.ranks[member]; rank < in.rank && (!r.lowestOnly || rank == in.ranks[rule]) {
					isRelevant[member] = true
				}
			}
			return
		}
		mended := near.world()
		_, broken := near.split(mended, rivals)
		near.requireOneOf(candidate, broken)
		change := patchBetween(world, mended)
		breaks, _ := near.effects(change, slices.Concat(near.strict, rivals))
		near.require(candidate, logic.Or(append(breaks, logic.Not(logic.And(in.Antecedent, material).Fix(change)))...))
	}
}
