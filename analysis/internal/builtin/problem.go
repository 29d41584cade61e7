package builtin

import (
	"context"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
)

// problem is the SAT solver in terms of rules and formulas. It encodes each when first used.
type problem struct {
	ctx    context.Context
	rules  []logic.Rule
	guess  func(logic.Atom) bool
	solver sat.Solver
	encode encoder
	size   int // rules encoded, with a goal as a fraction of one

	atoms    map[logic.Atom]sat.Lit
	keepers  map[int]sat.Lit
	ruleOf   map[sat.Lit]int
	goals    map[*logic.Formula]sat.Lit
	assuming []sat.Lit
}

// newProblem takes the value that each atom is tried with first.
func newProblem(ctx context.Context, rules []logic.Rule, guess func(logic.Atom) bool) *problem {
	p := &problem{
		ctx: ctx, rules: rules, guess: guess,
		atoms: map[logic.Atom]sat.Lit{}, keepers: map[int]sat.Lit{}, ruleOf: map[sat.Lit]int{}, goals: map[*logic.Formula]sat.Lit{},
	}
	p.encode.sink = p
	return p
}

func (p *problem) atom(atom logic.Atom) sat.Lit {
	l, known := p.atoms[atom]
	if !known {
		l = p.solver.NewVar()
		p.solver.Prefer(signed(l, p.guess(atom)))
		p.atoms[atom] = l
	}
	return l
}

func (p *problem) helper() sat.Lit {
	l := p.solver.NewVar()
	p.solver.Prefer(l)
	return l
}

func (p *problem) add(clause []sat.Lit) { p.solver.Add(clause...) }

// guarded returns a new literal that implies the rule.
func (p *problem) guarded(rule logic.Rule) sat.Lit {
	// The solver tries variables in order. With the atoms first, helpers merely follow.
	rule.EachAtom(func(atom logic.Atom) { p.atom(atom) })
	guard := p.solver.NewVar()
	p.encode.requireRule(rule, guard.Not())
	return guard
}

// keeps returns a literal that implies one of the base's rules.
func (p *problem) keeps(rule int) sat.Lit {
	l, known := p.keepers[rule]
	if !known {
		l = p.guarded(p.rules[rule])
		p.keepers[rule], p.ruleOf[l] = l, rule
		p.size++
	}
	return l
}

func (p *problem) appendKeepers(lits []sat.Lit, rules []int) []sat.Lit {
	for _, rule := range rules {
		lits = append(lits, p.keeps(rule))
	}
	return lits
}

// goal returns a literal that implies the formula.
func (p *problem) goal(f *logic.Formula) sat.Lit {
	l, known := p.goals[f]
	if !known {
		l = p.guarded(logic.Rule{Consequent: f})
		p.goals[f] = l
		p.size += len(p.goals) % 2
	}
	return l
}

func (p *problem) solve(assumptions ...sat.Lit) bool {
	found, _ := p.solver.Solve(p.ctx, assumptions...) // the error is the context's; see the package comment
	return found
}

// satisfiable reports whether some world keeps the rules and satisfies the goals.
func (p *problem) satisfiable(rules []int, goals ...*logic.Formula) bool {
	// Rules go first: they often stay the same, and then the solver keeps their consequences.
	p.assuming = p.appendKeepers(p.assuming[:0], rules)
	for _, goal := range goals {
		p.assuming = append(p.assuming, p.goal(goal))
	}
	found := p.solve(p.assuming...)
	for _, l := range p.assuming[len(rules):] {
		p.solver.Prefer(l.Not())
	}
	return found
}

// appendCore appends the rules that the last failed search blamed.
func (p *problem) appendCore(rules []int) []int {
	for _, l := range p.solver.Core() {
		if rule, isRule := p.ruleOf[l]; isRule {
			rules = append(rules, rule)
		}
	}
	return rules
}

// value tells the world that the last successful search found.
func (p *problem) value(atom logic.Atom) bool {
	l, known := p.atoms[atom]
	return known && p.solver.Value(l)
}

// world copies the world that the last successful search found.
func (p *problem) world() logic.World {
	world := logic.World{}
	for atom, l := range p.atoms {
		if p.solver.Value(l) {
			world[atom] = true
		}
	}
	return world
}

// stayNear makes the next search start from a world.
func (p *problem) stayNear(world logic.World) {
	for atom, l := range p.atoms {
		p.solver.Prefer(signed(l, world[atom]))
	}
}

// split tells the rules that a world keeps from those it breaks.
func (p *problem) split(world logic.World, rules []int) (kept, broken []int) {
	for _, rule := range rules {
		if p.rules[rule].Holds(world.Value) {
			kept = append(kept, rule)
		} else {
			broken = append(broken, rule)
		}
	}
	return kept, broken
}

// refuter searches among the given rules, for minimize.
func (p *problem) refuter(rules []int, goal *logic.Formula) refuter {
	return func(keep ruleFilter) ([]int, bool) {
		if p.satisfiable(slices.DeleteFunc(slices.Clone(rules), func(rule int) bool { return !keep(rule) }), goal) {
			return nil, false
		}
		return p.appendCore(nil), true
	}
}
