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
	sides := []*logic.Formula{in.Consequent, logic.Not(in.Consequent)}
	rules := in.ReachAmong([]*logic.Formula{in.Antecedent}, in.From(logic.Infinite), builtin.EveryRule, sides, nil)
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

// improve takes a world of the goal, and layer by layer keeps as many more rules as it can. It gives
// up none before it has gained one in a higher layer. It also returns the first layer that gained, or noLayer.
func (n *neighbourhood) improve(goal sat.Lit, world logic.World, layers [][]int) (logic.World, int) {
	var wishes []sat.Lit
	brokenIn := make([][]int, len(layers))
	for i, layer := range layers {
		var kept []int
		kept, brokenIn[i] = n.Split(world, layer)
		wishes = n.AppendKeepers(n.AppendKeepers(wishes, kept), brokenIn[i])
	}
	if n.StayNear(world); !n.Wish([]sat.Lit{goal}, wishes) {
		return world, noLayer
	}
	for i, broken := range brokenIn {
		if slices.ContainsFunc(broken, func(rule int) bool { return n.Solver.Value(n.Keeps(rule)) }) {
			return n.World(), i
		}
	}
	return world, noLayer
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
