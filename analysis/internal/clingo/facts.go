package clingo

import (
	"strconv"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// facts writes a base as formulas.lp takes it. Only numbers go in, and they count from 1.
type facts struct {
	text      []byte
	last      int
	atoms     map[logic.Atom]int
	negations map[int]int
}

// Facts returns the facts of a base and its questions. It also gives the formula that each atom became.
func Facts(base *logic.Base, questions []*logic.Question) (text []byte, atoms map[logic.Atom]int) {
	return factsOf(base, upTo(len(base.Rules)), questions...)
}

// factsOf writes only some of the rules, under the numbers that they have in the base.
func factsOf(base *logic.Base, rules []int, questions ...*logic.Question) (text []byte, atoms map[logic.Atom]int) {
	f := facts{atoms: make(map[logic.Atom]int, len(rules)), negations: map[int]int{}}
	for _, i := range rules {
		if rule := base.Rules[i]; rule.Defeasible() {
			f.add("defeasible", i+1, f.formula(rule.Antecedent), f.formula(rule.Consequent))
		} else {
			f.add("classical", f.formula(rule.Consequent))
		}
	}
	for i, q := range questions {
		f.add("question", i+1, f.formula(q.Antecedent), f.formula(q.Consequent))
		if isOpen(q) {
			f.add("open", i+1)
		}
	}
	return f.text, f.atoms
}

func isOpen(q *logic.Question) bool { return q.Consequent.Op == grammar.Open }

func (f *facts) add(predicate string, args ...int) { f.text = appendFact(f.text, predicate, args...) }

func appendFact(text []byte, predicate string, args ...int) []byte {
	text = append(text, predicate...)
	for i, arg := range args {
		text = strconv.AppendInt(append(text, "(,"[min(i, 1)]), int64(arg), 10)
	}
	return append(text, ").\n"...)
}

func (f *facts) define(predicate string, parts ...int) int {
	f.last++
	f.add(predicate, append([]int{f.last}, parts...)...)
	return f.last
}

func (f *facts) formula(formula *logic.Formula) int {
	operands := make([]int, len(formula.Args))
	for i, arg := range formula.Args {
		operands[i] = f.formula(arg)
	}
	switch formula.Op {
	case grammar.Atom:
		if f.atoms[formula.Atom] == 0 {
			f.atoms[formula.Atom] = f.define("atom")
		}
		return f.atoms[formula.Atom]
	case grammar.Not:
		return f.negation(operands[0])
	case grammar.Implies:
		return f.junction("disjunction", f.negation(operands[0]), operands[1])
	case grammar.Iff:
		chain := operands[0]
		for _, next := range operands[1:] {
			chain = f.define("equivalence", chain, next)
		}
		return chain
	case grammar.AtMostOne:
		return f.atMostOne(operands)
	case grammar.OneOf:
		return f.junction("conjunction", f.atMostOne(operands), f.junction("disjunction", operands...))
	case grammar.And, grammar.True, grammar.Open:
		return f.junction("conjunction", operands...)
	default:
		return f.junction("disjunction", operands...)
	}
}

func (f *facts) negation(of int) int {
	if f.negations[of] == 0 {
		f.negations[of] = f.define("negation", of)
	}
	return f.negations[of]
}

func (f *facts) junction(kind string, operands ...int) int {
	junction := f.define(kind)
	for _, operand := range operands {
		f.add("operand", junction, operand)
	}
	return junction
}

// atMostOne numbers the members, so that one that is repeated counts twice.
func (f *facts) atMostOne(members []int) int {
	whole := f.define("at_most_one")
	for i, member := range members {
		f.add("member", whole, i+1, member)
	}
	return whole
}
