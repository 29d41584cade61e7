package builtin

import (
	"context"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
	"github.com/klm-lang/klm/analysis/internal/yield"
)

// RuleFilter tells which rules a search must keep.
type RuleFilter func(rule int) bool

// EveryRule keeps the whole base.
func EveryRule(int) bool { return true }

// prober tests formulas against parts of a base. It starts from the reference
// World and flips only what a formula forces, so a test costs as much as the
// formula's neighbourhood, however large the base.
type prober struct {
	*clauseSet
	ctx   context.Context
	Rules []logic.Rule

	chosen     []bool  // by literal: overrules the reference world
	reason     []int32 // by variable
	trail      []sat.Lit
	broken     []int32     // clauses that wait for a guess
	badGuesses [][]sat.Lit // sets of guesses that this search has found cannot all hold
	marked     []bool      // by rule; all false between uses
	member     []bool      // by rule, for minimize; likewise

	// The last search's results, which the next overwrites.
	Core   []int // when it failed: rules that exclude the goals
	nearby []int // when it needed the solver: the rules that the solver saw

	effort int // when flips settled it: the clauses that they had to mend

	fallback *Problem
}

// Satisfiable reports whether some world satisfies the goals and keeps the chosen rules.
// If so, value tells that world; if not, Core tells why.
func (p *prober) Satisfiable(keep RuleFilter, goals ...*logic.Formula) bool {
	p.Core, p.nearby, p.effort = p.Core[:0], p.nearby[:0], 0
	if yield.Err(p.ctx) != nil {
		return false
	}
	if found, sure := p.repair(keep, goals); sure {
		return found
	}
	p.nearby, p.effort = p.Reach(keep, goals, p.nearby), 0
	// Reuse keeps what the solver has learnt, but rules that no longer matter slow it down.
	if p.fallback == nil || p.fallback.size > 2*len(p.nearby)+16 {
		p.fallback = newProblem(p.ctx, p.Rules, p.inReference)
	}
	p.fallback.ctx = p.ctx
	if !p.fallback.Satisfiable(p.nearby, goals...) {
		p.Core = p.fallback.AppendCore(p.Core[:0])
		return false
	}
	p.settle(p.fallback.value)
	return true
}

// advance is Satisfiable, for a prober that will never again keep a rule that it
// leaves out now. A world that took many flips then becomes the reference, so that
// the next link of a chain, or the next subclass, does not pay for them again.
func (p *prober) advance(keep RuleFilter, goal *logic.Formula) bool {
	found := p.Satisfiable(keep, goal)
	if found && p.effort > costlyEffort {
		p.moveReference(p.trail)
	}
	return found
}

// costlyEffort is a variable so that tests can make small bases take the same path.
var costlyEffort = 100

// start clears the last search and chooses the goals, unless they contradict each other.
func (p *prober) start(goals []*logic.Formula) bool {
	for _, l := range p.trail {
		p.chosen[l] = false
	}
	p.trail, p.broken = p.trail[:0], p.broken[:0]
	if p.marked == nil {
		p.marked = make([]bool, len(p.Rules))
	}
	for _, goal := range goals {
		l := p.goal(goal)
		if more := len(p.atomOf) - len(p.reason); more > 0 {
			p.reason = append(p.reason, make([]int32, more)...)
			p.chosen = append(p.chosen, make([]bool, 2*more)...)
		}
		if p.chosen[l.Not()] {
			return false
		}
		p.choose(l, wanted)
	}
	return true
}

func (p *prober) choose(l sat.Lit, reason int32) {
	if !p.chosen[l] {
		p.chosen[l], p.reason[l.Var()] = true, reason
		p.trail = append(p.trail, l)
	}
}

func (p *prober) appendRule(rules []int, clause int32) []int {
	if rule := p.clauses[clause].rule; rule != none && !p.marked[rule] {
		p.marked[rule] = true
		return append(rules, int(rule))
	}
	return rules
}

func (p *prober) unmark(rules []int) {
	for _, rule := range rules {
		p.marked[rule] = false
	}
}

// Reach appends, in order, the rules that could matter to the goals, and leaves on
// the trail each flip that could be needed. Every other rule stays true by atoms
// that keep their reference value, so no closure's answer depends on it.
func (p *prober) Reach(keep RuleFilter, goals []*logic.Formula, rules []int) []int {
	p.start(goals)
	// A goal that the reference world meets may yet be flipped on the way.
	p.retain(func(l sat.Lit) bool { return !p.reference[l] })
	widen := func(index int32) bool {
		if rule := p.clauses[index].rule; rule == none || keep(int(rule)) {
			rules = p.appendRule(rules, index)
			for _, l := range p.literals(index) {
				if !p.reference[l] {
					p.choose(l, index)
				}
			}
		}
		return true
	}
	for i := 0; i < len(p.trail); i++ {
		p.release(p.trail[i].Not(), p.chosen, widen)
	}
	p.unmark(rules)
	slices.Sort(rules)
	return rules
}

// settle keeps those flips of the last reach that a world of the reached rules makes.
func (p *prober) settle(value func(logic.Atom) bool) {
	p.retain(func(l sat.Lit) bool {
		atom := p.atomOf[l.Var()]
		return atom != noAtom && l == signed(sat.Positive(l.Var()), value(atom))
	})
}

func (p *prober) retain(keep func(sat.Lit) bool) {
	p.trail = slices.DeleteFunc(p.trail, func(l sat.Lit) bool {
		p.chosen[l] = keep(l)
		return !p.chosen[l]
	})
}

func (p *prober) inReference(atom logic.Atom) bool {
	return int(atom) < p.baseAtoms && p.reference[sat.Positive(int(atom))]
}

// value tells the world that the last search found.
func (p *prober) value(atom logic.Atom) bool {
	l, known := sat.Positive(int(atom)), true
	if int(atom) >= p.baseAtoms {
		l, known = p.strangers[atom]
	}
	return known && (p.chosen[l] || p.reference[l] && !p.chosen[l.Not()])
}

// World copies the world that the last search found.
func (p *prober) World() logic.World {
	world := logic.World{}
	for _, atom := range p.atomOf {
		if atom != noAtom && p.value(atom) {
			world[atom] = true
		}
	}
	return world
}
