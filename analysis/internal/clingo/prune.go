package clingo

import (
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// pruner finds the rules that bear on a question, so that a solve for one question need not
// ground a large base. If the rules want an atom only true, or only false, any world can be
// given that value at no loss, and the rules that this satisfies drop out. No best world
// breaks one of those, and no minimal conflict holds one.
type pruner struct {
	rules   []logic.Rule
	rulesOf [][]int // by atom
	wishes  []wishes
}

// wishes counts the places in which an atom is wanted false, and true.
type wishes [2]int

var forFalse, forTrue, forBoth = wishes{1, 0}, wishes{0, 1}, wishes{1, 1}

func (w wishes) flipped() wishes { return wishes{w[1], w[0]} }

func newPruner(base *logic.Base) *pruner {
	p := &pruner{rules: base.Rules, rulesOf: make([][]int, len(base.Names)), wishes: make([]wishes, len(base.Names))}
	for i, rule := range base.Rules {
		eachWish(rule, func(atom logic.Atom, w wishes) {
			p.rulesOf[atom] = append(p.rulesOf[atom], i)
			p.wishes[atom] = wishes{p.wishes[atom][0] + w[0], p.wishes[atom][1] + w[1]}
		})
	}
	return p
}

// bearingOn returns, in order, the rules that are left when the question's atoms stay free.
func (p *pruner) bearingOn(q *logic.Question) []int {
	left, values := slices.Clone(p.wishes), make(partialWorld, len(p.wishes))
	q.Verifier.EachAtom(func(atom logic.Atom) {
		if int(atom) < len(left) {
			left[atom] = wishes{left[atom][0] + 1, left[atom][1] + 1}
		}
	})
	dropped := make([]bool, len(p.rules))
	for pending := upTo(len(left)); len(pending) > 0; {
		var touched []int
		for _, atom := range pending {
			if values[atom] == (wishes{}) && min(left[atom][0], left[atom][1]) == 0 {
				if values[atom] = forTrue; left[atom][1] == 0 {
					values[atom] = forFalse
				}
				touched = append(touched, p.rulesOf[atom]...)
			}
		}
		pending = nil
		slices.Sort(touched)
		for _, rule := range slices.Compact(touched) {
			if !dropped[rule] && values.settles(p.rules[rule].Material(), forTrue) {
				dropped[rule] = true
				eachWish(p.rules[rule], func(atom logic.Atom, w wishes) {
					left[atom] = wishes{left[atom][0] - w[0], left[atom][1] - w[1]}
					pending = append(pending, int(atom))
				})
			}
		}
	}
	return slices.DeleteFunc(upTo(len(p.rules)), func(rule int) bool { return dropped[rule] })
}

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// eachWish visits each atom of a rule with the values that help to keep the rule.
func eachWish(rule logic.Rule, visit func(logic.Atom, wishes)) {
	if rule.Defeasible() {
		eachAntecedentWish(rule.Antecedent, visit)
	}
	eachWishIn(rule.Consequent, forTrue, visit)
}

// eachAntecedentWish lets only an atom that makes the whole antecedent false be fixed. A rule
// that stays must stay as easy to tolerate, which preferential closure depends on.
func eachAntecedentWish(f *logic.Formula, visit func(logic.Atom, wishes)) {
	switch {
	case f.Op == grammar.And:
		for _, arg := range f.Args {
			eachAntecedentWish(arg, visit)
		}
	case f.Op == grammar.Atom, f.Op == grammar.Not && f.Args[0].Op == grammar.Atom:
		eachWishIn(f, forFalse, visit)
	default:
		eachWishIn(f, forBoth, visit)
	}
}

func eachWishIn(f *logic.Formula, wanted wishes, visit func(logic.Atom, wishes)) {
	if f.Op == grammar.Atom {
		visit(f.Atom, wanted)
	}
	for i, arg := range f.Args {
		switch {
		case f.Op == grammar.Not, f.Op == grammar.AtMostOne, f.Op == grammar.Implies && i == 0:
			eachWishIn(arg, wanted.flipped(), visit)
		case f.Op == grammar.And, f.Op == grammar.Or, f.Op == grammar.Implies:
			eachWishIn(arg, wanted, visit)
		default:
			eachWishIn(arg, forBoth, visit)
		}
	}
}

// partialWorld has forTrue or forFalse for each atom that is fixed.
type partialWorld []wishes

// settles reports whether the formula plainly has the value, whatever the other atoms are.
func (w partialWorld) settles(f *logic.Formula, value wishes) bool {
	count := func(value wishes) (settled int) {
		for _, arg := range f.Args {
			if w.settles(arg, value) {
				settled++
			}
		}
		return settled
	}
	switch {
	case f.Op == grammar.Atom:
		return w[f.Atom] == value
	case f.Op == grammar.Not:
		return count(value.flipped()) == 1
	case f.Op == grammar.And && value == forTrue, f.Op == grammar.Or && value == forFalse:
		return count(value) == len(f.Args)
	case f.Op == grammar.And, f.Op == grammar.Or:
		return count(value) > 0
	case f.Op == grammar.Implies && value == forTrue:
		return w.settles(f.Args[0], forFalse) || w.settles(f.Args[1], forTrue)
	case f.Op == grammar.AtMostOne && value == forTrue:
		return count(forFalse) >= len(f.Args)-1
	default:
		return false
	}
}
