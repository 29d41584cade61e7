package closures

import (
	"context"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/analysis/internal/logic"
)

// An argument for a formula is a set of rules that a possible world of the antecedent keeps, and that with
// the antecedent classically entail the formula. It is undefeated if under System W no world beats that one.

// Standing tells how well a question's consequent, or its negation, can be argued.
type Standing uint8

// The standings.
const (
	Unspoken   Standing = iota // there is no argument on it, nor on any of its atoms
	Grazed                     // there is none on it, but one on an atom, or a rule that states an atom cannot apply
	Defeated                   // there are arguments on it, and all are defeated
	Undefeated                 // some argument on it is undefeated, but System W decides it neither way
	Upheld                     // System W entails it
	Refuted                    // System W entails its negation
)

// Debate is the arguments on a question. Its sets are minimal, and nil where there is none.
type Debate struct {
	Standing
	For, Against []int
	// Rivals is set if there is an argument on one side only: rules that a best world keeps, and that conflict with it.
	Rivals []int
}

// Argue weighs a question with a possible antecedent. Questions with the same key must have the same antecedent.
// The sets are worked out only on request, and only for Defeated and Undefeated.
func Argue(ctx context.Context, r *builtin.Reasoner, q *logic.Question, key string, withSets bool) (Debate, error) {
	return builtin.InSession(ctx, r, func(s builtin.Session) Debate {
		in := &inquiry{Session: s, Question: q, rank: s.Rank(q.Antecedent)}
		if ctx.Err() != nil {
			return Debate{}
		}
		best, sure := in.poll(key)
		if best == Upheld || best == Refuted || sure && best == Undefeated && !withSets {
			return Debate{Standing: best}
		}
		for standing := best; standing >= Defeated; standing-- {
			pro := in.argument(q.Verifier, q.Falsifier, standing)
			var contra logic.World
			if pro == nil || withSets {
				contra = in.argument(q.Falsifier, q.Verifier, standing)
			}
			switch {
			case pro == nil && contra == nil:
			case withSets:
				return in.debate(standing, pro, contra)
			default:
				return Debate{Standing: standing}
			}
		}
		if in.grazed() {
			return Debate{Standing: Grazed}
		}
		return Debate{Standing: Unspoken}
	})
}

// denied makes an inquiry about the negation of the consequent.
func (in *inquiry) denied() *inquiry {
	denial := in.asking(logic.Not(in.Consequent))
	denial.near = in.neighbourhood()
	return denial
}

// OutOfReach is a quick test, which most questions pass that nothing speaks of: the
// consequent is a literal whose atom neither the antecedent nor a rule in its reach has.
func OutOfReach(ctx context.Context, r *builtin.Reasoner, q *logic.Question) (bool, error) {
	return builtin.InSession(ctx, r, func(s builtin.Session) bool {
		l, untouched := q.Consequent.AsLiteral()
		note := func(atom logic.Atom) { untouched = untouched && atom != l.Atom() }
		if q.Antecedent.EachAtom(note); !untouched {
			return false
		}
		sides := []*logic.Formula{q.Consequent, logic.Not(q.Consequent)}
		for _, rule := range s.ReachAmong([]*logic.Formula{q.Antecedent}, s.From(logic.Infinite), builtin.EveryRule, sides, nil) {
			s.Rules[rule].EachAtom(note)
		}
		return untouched
	})
}

// argument returns a world of the goal whose rules exclude the contrary, if there is one of that standing.
// From each world that falls short, it learns to rule out all that do so in the same way.
func (in *inquiry) argument(goal, contrary *logic.Formula, standing Standing) logic.World {
	near := in.neighbourhood()
	finite := slices.Concat(near.layers...)
	candidate := near.Guarded(logic.Rule{Consequent: goal})
	defer near.Solver.Add(candidate.Not())
	for near.Solve(candidate) {
		world, _ := near.improve(candidate, near.World(), near.layers)
		kept, _ := near.Split(world, finite)
		if near.StayNear(world); near.Satisfiable(kept, contrary) {
			escape := near.World()
			// The more rules such a world keeps, the more candidates it rules out.
			roomiest, _ := near.improve(near.Goal(contrary), escape, [][]int{finite})
			_, broken := near.Split(roomiest, finite)
			near.requireOneOf(candidate, broken)
			change := patchBetween(world, escape)
			breaks, _ := near.effects(change, slices.Concat(near.strict, finite))
			near.Require(candidate, logic.Or(append(breaks, logic.Not(contrary.Fix(change)))...))
			continue
		}
		if standing == Defeated {
			return world
		}
		better, layer := near.improve(near.Goal(in.Antecedent), world, near.layers)
		if layer == noLayer {
			return world
		}
		_, broken := near.Split(better, slices.Concat(near.layers[:layer+1]...))
		near.requireOneOf(candidate, broken)
		near.Require(candidate, near.noGain(patchBetween(world, better), in.Antecedent))
	}
	return nil
}

func (in *inquiry) debate(standing Standing, pro, contra logic.World) Debate {
	near := in.neighbourhood()
	finite := slices.Concat(near.layers...)
	core := func(world logic.World, goal *logic.Formula, also []int) []int {
		if world == nil {
			return nil
		}
		_, broken := near.Split(world, finite)
		return in.classical(without(slices.DeleteFunc(broken, func(rule int) bool { return slices.Contains(also, rule) })), goal)
	}
	debate := Debate{Standing: standing, For: core(pro, in.Falsifier, nil), Against: core(contra, in.Verifier, nil)}
	if pro != nil && contra != nil {
		return debate
	}
	// System W does not follow the one argument, so some unbeaten world goes against it.
	own, doubting := debate.For, in
	if pro == nil {
		own, doubting = debate.Against, in.denied()
	}
	conflict := core(doubting.unbeatenFalsifier(), in.Antecedent, own)
	debate.Rivals = slices.DeleteFunc(conflict, func(rule int) bool { return slices.Contains(own, rule) })
	return debate
}

// classical returns a minimal set of the kept rules that excludes a goal, if they do.
func (in *inquiry) classical(keep builtin.RuleFilter, goal *logic.Formula) []int {
	if in.Satisfiable(keep, goal) {
		return nil
	}
	return in.MinimalCore(goal)
}

// grazed looks at the atoms of a consequent on which there is no argument.
func (in *inquiry) grazed() (found bool) {
	_, simple := in.Consequent.AsLiteral()
	seen := map[logic.Atom]bool{}
	in.Consequent.EachAtom(func(atom logic.Atom) {
		if found || seen[atom] || in.Context().Err() != nil {
			return
		}
		seen[atom] = true
		part := in
		if !simple {
			part = in.asking(logic.Positive(atom).Formula())
			found = part.argument(part.Verifier, part.Falsifier, Defeated) != nil || part.argument(part.Falsifier, part.Verifier, Defeated) != nil
		}
		found = found || slices.ContainsFunc(slices.Concat(part.neighbourhood().layers...), func(rule int) bool {
			return in.states(in.Rules[rule], atom)
		})
	})
	return found
}

// states reports whether every possible world of the antecedent is one of the rule's, and the rule's consequent settles the atom.
func (in *inquiry) states(rule logic.Rule, atom logic.Atom) bool {
	mentions := false
	rule.Consequent.EachAtom(func(other logic.Atom) { mentions = mentions || other == atom })
	excludes := func(l logic.Literal) bool { return !in.Satisfiable(builtin.NoRule, rule.Consequent, l.Formula()) }
	return mentions && (excludes(logic.Positive(atom)) || excludes(logic.Positive(atom).Not())) &&
		!in.Satisfiable(in.From(logic.Infinite), in.Antecedent, logic.Not(rule.Antecedent))
}
