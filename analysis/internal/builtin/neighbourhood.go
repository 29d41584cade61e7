package builtin

import (
	"cmp"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
)

// neighbourhood is the part of a base that can matter to one question, as a
// problem in which only possible worlds count.
type neighbourhood struct {
	*problem
	strict []int   // the rules of rank ∞
	layers [][]int // the others by rank, highest first
}

func (in *inquiry) neighbourhood() *neighbourhood {
	if in.near != nil {
		return in.near
	}
	rules := in.reach(everyRule, []*logic.Formula{in.Verifier, in.Falsifier}, nil)
	slices.SortStableFunc(rules, func(a, b int) int { return cmp.Compare(in.ranks[b], in.ranks[a]) })
	in.near = &neighbourhood{problem: newProblem(in.ctx, in.rules, in.inReference)}
	for i, rule := range rules {
		keeper := in.near.keeps(rule)
		switch last := len(in.near.layers) - 1; {
		case in.ranks[rule] == logic.Infinite:
			in.near.solver.Add(keeper)
			in.near.strict = append(in.near.strict, rule)
		case i > 0 && in.ranks[rule] == in.ranks[rules[i-1]]:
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
	_, broken := n.split(world, slices.Concat(n.layers...))
	return &Witness{broken}
}

// improve takes a world of the goal, and layer by layer keeps more rules for as
// long as it can without giving up any. It also returns the first layer that
// gained a rule, or none.
func (n *neighbourhood) improve(goal sat.Lit, world logic.World, layers [][]int) (logic.World, int) {
	gained := none
	settled := []sat.Lit{goal}
	for i, layer := range layers {
		kept, broken := n.split(world, layer)
		for len(broken) > 0 && n.keepOneMore(world, n.appendKeepers(settled, kept), broken) {
			world = n.world()
			kept, broken = n.split(world, layer)
			if gained == none {
				gained = i
			}
		}
		settled = n.appendKeepers(settled, kept)
	}
	return world, gained
}

func (n *neighbourhood) keepOneMore(world logic.World, assumptions []sat.Lit, broken []int) bool {
	once := n.solver.NewVar()
	n.requireOneOf(once, broken)
	n.stayNear(world)
	found := n.solve(append(assumptions, once)...)
	n.solver.Add(once.Not())
	return found
}

// requireOneOf makes the guard imply that one of the rules is kept.
func (n *neighbourhood) requireOneOf(guard sat.Lit, rules []int) {
	n.solver.Add(n.appendKeepers([]sat.Lit{guard.Not()}, rules)...)
}

// require makes the guard imply a formula.
func (n *neighbourhood) require(guard sat.Lit, f *logic.Formula) {
	n.encode.requireRule(logic.Rule{Consequent: f}, guard.Not())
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
		before := n.rules[rule].Material()
		if after := before.Fix(p); after != before {
			breaks = append(breaks, logic.And(before, logic.Not(after)))
			mends = append(mends, logic.And(logic.Not(before), after))
		}
	}
	return breaks, mends
}
