package analysis

import (
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// nearestFirst orders literals by how many statements lead from the antecedent to them, each from a left
// side that follows. It returns apart the negations that none leads to.
func (f *findings) nearestFirst(literals logic.Literals) (direct []logic.Literal, others logic.Literals) {
	base := f.ranking.Base.logic()
	leadsTo := make([][]logic.Atom, len(base.Names))
	for _, rule := range base.Rules {
		if premise, conclusion := rule.Sides(); premise != nil && premise.Holds(func(a logic.Atom) bool { return f.Sure.Has(logic.Positive(a)) }) {
			link(leadsTo, premise, f.appendGiven(nil, conclusion))
		}
	}
	var stated, holding []logic.Atom
	f.asked.Antecedent.EachAtom(func(a logic.Atom) { stated = append(stated, a) })
	for l := range literals.All() {
		if !l.Negated() {
			holding = append(holding, l.Atom())
		}
	}
	var placed logic.Literals
	for _, atom := range breadthFirst(leadsTo, stated, holding) {
		for _, l := range []logic.Literal{logic.Positive(atom), logic.Positive(atom).Not()} {
			if placed.Add(l); literals.Has(l) {
				direct = append(direct, l)
			}
		}
	}
	return direct, literals.Without(placed)
}

// appendGiven appends the atom of each conjunct that is a literal which follows.
func (f *findings) appendGiven(atoms []logic.Atom, conclusion *logic.Formula) []logic.Atom {
	if l, is := conclusion.AsLiteral(); is && f.Sure.Has(l) {
		return append(atoms, l.Atom())
	}
	for i := 0; conclusion.Op == grammar.And && i < len(conclusion.Args); i++ {
		atoms = f.appendGiven(atoms, conclusion.Args[i])
	}
	return atoms
}

// link leads from each atom of a formula to some others, by way of the first so that the size stays linear.
func link(leadsTo [][]logic.Atom, from *logic.Formula, to []logic.Atom) {
	from.EachAtom(func(atom logic.Atom) {
		leadsTo[atom] = append(leadsTo[atom], to[:min(len(to), 1)]...)
	})
	if len(to) > 1 {
		leadsTo[to[0]] = append(leadsTo[to[0]], to[1:]...)
	}
}

// breadthFirst lists, once each and the nearest first, the atoms that can be reached from one start after another.
func breadthFirst(leadsTo [][]logic.Atom, starts ...[]logic.Atom) (order []logic.Atom) {
	var seen logic.Literals
	visit := func(atoms []logic.Atom) {
		for _, atom := range atoms {
			if !seen.Has(logic.Positive(atom)) {
				seen.Add(logic.Positive(atom))
				order = append(order, atom)
			}
		}
	}
	for _, start := range starts {
		next := len(order)
		for visit(start); next < len(order); next++ {
			if int(order[next]) < len(leadsTo) {
				visit(leadsTo[order[next]])
			}
		}
	}
	return order
}
