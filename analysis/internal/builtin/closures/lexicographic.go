package closures

import (
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
)

// lexicographic prefers the world that breaks fewer rules, at the highest rank where the counts differ.
type lexicographic struct{}

func init() { register(Closure{Name: "lexicographic", Column: 2, method: lexicographic{}}) }

func (lexicographic) entails(in *inquiry) bool {
	return rational{}.entails(in) || in.gainedByCounting()
}

// gainedByCounting reports whether lexicographic closure entails a question that Rational Closure does not.
func (in *inquiry) gainedByCounting() bool {
	return in.rank > 0 && in.Satisfiable(in.From(in.rank), in.Verifier) && in.bestCounterexample() == nil
}

func (lexicographic) explain(in *inquiry) Evidence {
	if world := in.bestCounterexample(); world != nil {
		return in.compare(false, in.best(in.Verifier), world)
	}
	return in.compare(true, in.best(in.Verifier), in.best(in.Falsifier))
}

// bestCounterexample returns a best world of the antecedent that falsifies the question, if there is one.
func (in *inquiry) bestCounterexample() logic.World {
	return in.bestAmong(in.Falsifier)
}

// bestAmong returns a best world of the antecedent that satisfies a goal, if there is one.
func (in *inquiry) bestAmong(goal *logic.Formula) logic.World {
	near := in.neighbourhood()
	if in.optimum == nil {
		in.optimum = in.optimize(in.Antecedent, in.rank)
	}
	if !near.Solve(append(in.optimum, near.Goal(goal))...) {
		return nil
	}
	return near.World()
}

// best returns a possible world of the goal that breaks the fewest rules, if there is any.
func (in *inquiry) best(goal *logic.Formula) logic.World {
	rank := in.Rank(goal)
	if rank == logic.Infinite || !in.neighbourhood().Solve(in.optimize(goal, rank)...) {
		return nil
	}
	return in.near.World()
}

// compare gives the evidence of a closure that orders worlds. Either world may be nil.
func (in *inquiry) compare(entailed bool, verifier, falsifier logic.World) Evidence {
	near := in.neighbourhood()
	winner := near.witness(falsifier)
	if entailed {
		winner = near.witness(verifier)
	}
	if winner == nil {
		return Evidence{}
	}
	// No world breaks only some of what the winner does. So what it keeps decides the question.
	evidence := in.classically(without(winner.Broken))
	evidence.Dropped, evidence.Verifier, evidence.Falsifier = winner.Broken, near.witness(verifier), near.witness(falsifier)
	return evidence
}

// optimize returns assumptions that hold in just the best worlds of a goal with the given rank.
func (in *inquiry) optimize(goal *logic.Formula, rank int32) []sat.Lit {
	near := in.neighbourhood()
	settled := []sat.Lit{near.Goal(goal)}
	var open [][]sat.Lit
	for _, layer := range near.layers {
		if in.Ranks[layer[0]] < rank {
			open = append(open, near.AppendKeepers(nil, layer))
		} else {
			settled = near.AppendKeepers(settled, layer)
		}
	}
	// One search settles a whole run of layers that leave no choice, such as a chain of exceptions.
	for len(open) > 0 && near.Wish(settled, slices.Concat(open...)) {
		for position := len(settled); len(open) > 0; {
			wishes := open[0]
			open = open[1:]
			granted := slices.DeleteFunc(slices.Clone(wishes), func(l sat.Lit) bool { return near.Solver.RuledOutBy(l, position) })
			if slices.ContainsFunc(granted, func(l sat.Lit) bool { return !near.Solver.Value(l) }) {
				settled = append(settled, near.grantMost(settled, granted)...)
				break
			}
			settled, position = append(settled, granted...), position+len(wishes)
		}
	}
	return settled
}

// grantMost returns literals that, with the settled ones, hold just when as few
// wishes fail as can be. Each clash costs one wish, and is replaced by wishes that
// let any one of its members fail (MaxRes, Narodytska and Bacchus 2014).
func (n *neighbourhood) grantMost(settled, wishes []sat.Lit) []sat.Lit {
	// Holding replacements back until the rest is satisfiable keeps clashes small and disjoint.
	var held []sat.Lit
	for n.Wish(settled, wishes) {
		clashes := n.Solver.Clashes(wishes, len(settled))
		if len(clashes) == 0 && len(held) == 0 {
			break
		}
		if len(clashes) == 0 {
			wishes, held = append(wishes, held...), nil
			continue
		}
		spent := map[sat.Lit]bool{}
		for _, clash := range clashes {
			for _, l := range clash {
				spent[l] = true
			}
			held = append(held, n.allButOne(clash)...)
		}
		wishes = slices.DeleteFunc(wishes, func(l sat.Lit) bool { return spent[l] })
	}
	return wishes
}

// allButOne returns one literal fewer than it takes. As many of them fail as of the given ones, less one.
func (n *neighbourhood) allButOne(core []sat.Lit) []sat.Lit {
	var wishes []sat.Lit
	allSoFar := core[0]
	for _, l := range core[1:] {
		wish, all := n.Solver.NewVar(), n.Solver.NewVar()
		n.Solver.Add(wish.Not(), allSoFar, l)
		n.Solver.Add(all.Not(), allSoFar)
		n.Solver.Add(all.Not(), l)
		wishes, allSoFar = append(wishes, wish), all
	}
	return wishes
}
