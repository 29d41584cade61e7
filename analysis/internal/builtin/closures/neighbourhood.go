package closures

import (
	"cmp"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
)

// neighbourhood is the part of a base that can matter to one question, as a
// problem in which only possible worlds count.
type neighbourhood struct {
	*builtin.Problem
	strict []int   // the rules of rank ∞
	layers [][]int // the others by rank, highest first
}

func (in *inquiry) neighbourhood() *neighbourhood {
	if in.near != nil {
		return in.near
	}
	rules := in.Reach(builtin.EveryRule, []*logic.Formula{in.Verifier, in.Falsifier}, nil)
	slices.SortStableFunc(rules, func(a, b int) int { return cmp.Compare(in.Ranks[b], in.Ranks[a]) })
	in.near = &neighbourhood{Problem: in.NewProblem()}
	for i, rule := range rules {
		keeper := in.near.Keeps(rule)
		switch last := len(in.near.layers) - 1; {
		case in.Ranks[rule] == logic.Infinite:
			in.near.Solver.Add(keeper)
			in.near.strict = append(in.near.strict, rule)
		case i > 0 && in.Ranks[rule] == in.Ranks[rules[i-1]]:
			in.near.layers[last] = append(in.near.layers[last], rule)
		default:
			in.near.layers = append(in.near.layers, []int{rule})
		}
	}
	return in.near
}

func (n *neighbourhood) witness(world logic.World) *Witness {
	if world == nil {
		return nil
	}
	_, broken := n.Split(world, slices.Concat(n.layers...))
	return &Witness{broken}
}

const noLayer = -1

// improve takes a world of the goal, and layer by layer keeps more rules for as
// long as it can without giving up any. It also returns the first layer that
// gained a rule, or noLayer.
func (n *neighbourhood) improve(goal sat.Lit, world logic.World, layers [][]int) (logic.World, int) {
	gained := noLayer
	settled := []sat.Lit{goal}
	for i, layer := range layers {
		kept, broken := n.Split(world, layer)
		for len(broken) > 0 && n.keepOneMore(world, n.AppendKeepers(settled, kept), broken) {
			world = n.World()
			kept, broken = n.Split(world, layer)
			if gained == noLayer {
				gained = i
			}
		}
		settled = n.AppendKeepers(settled, kept)
	}
	return world, gained
}

func (n *neighbourhood) keepOneMore(world logic.World, assumptions []sat.Lit, broken []int) bool {
	once := n.Solver.NewVar()
	n.requireOneOf(once, broken)
	n.StayNear(world)
	found := n.Solve(append(assumptions, once)...)
	n.Solver.Add(once.Not())
	return found
}

// requireOneOf makes the guard imply that one of the rules is kept.
func (n *neighbourhood) requireOneOf(guard sat.Lit, rules []int) {
	n.Solver.Add(n.AppendKeepers([]sat.Lit{guard.Not()}, rules)...)
}

// patch sets some atoms, in any world. A patch that improved one world often
// improves many, so ruling those out at once spares listing them.
type patch map[logic.Atom]bool

func patchBetween(from, to logic.World) patch {
	changes := patch{}
	for _, world := range []logic.World{from, to} {
		for atom := range world {
			if from[atom] != to[atom] {
				changes[atom] = to[atom]
			}
		}
	}
	return changes
}

// effects returns, for each of the rules that a patch touches, the worlds in
// which it breaks that rule and those in which it mends it.
func (n *neighbourhood) effects(p patch, rules []int) (breaks, mends []*logic.Formula) {
	for _, rule := range rules {
		before := n.Rules[rule].Material()
		if after := before.Fix(p); after != before {
			breaks = append(breaks, logic.And(before, logic.Not(after)))
			mends = append(mends, logic.And(logic.Not(before), after))
		}
	}
	return breaks, mends
}
