package builtin

import (
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
	"github.com/klm-lang/klm/grammar"
)

// The marks of a literal while a backbone is extended.
const (
	implied = iota + 1 // by unit propagation
	suspect            // it may be impossible
	cleared            // it was a suspect, until a world had it
)

// extension works out what a formula adds to the backbone of some rules.
//
// Unit propagation gives most of it, and leaves some clauses shortened. Any other literal is possible
// with the rules alone. It stays so, unless mending clauses one after another can lead from it to a
// shortened one. Only such suspects need a search, and where all clauses have two literals there are none.
type extension struct {
	*Survey
	session   Session
	keep      RuleFilter
	forced    logic.Literals // by the rules alone
	sure      logic.Literals
	implied   []sat.Lit
	suspects  []sat.Lit
	strangers []logic.Literal // suspects whose atoms only the formula has
}

// extend takes the backbone of the kept rules, with which the formula must be satisfiable.
func (v *Survey) extend(s Session, forced logic.Bounds, keep RuleFilter, f *logic.Formula) logic.Bounds {
	e := extension{Survey: v, session: s, keep: keep, forced: forced.Sure, sure: slices.Clone(forced.Sure)}
	others := e.assume(f, nil)
	shortened := e.propagate()
	for _, other := range others {
		other.EachAtom(func(atom logic.Atom) {
			if l := logic.Positive(atom); int(atom) >= v.set.baseAtoms {
				e.strangers = append(e.strangers, l, l.Not())
			} else {
				e.accuse(sat.Lit(l))
				e.accuse(sat.Lit(l.Not()))
			}
		})
	}
	e.spread(shortened)
	doubtful := e.try(f)
	for _, l := range append(e.implied, e.suspects...) {
		v.marks[l] = 0
	}
	return logic.Between(e.sure, doubtful.With(forced.Doubtful))
}

// assume implies the conjuncts of a formula that are literals, and appends the others.
func (e *extension) assume(f *logic.Formula, others []*logic.Formula) []*logic.Formula {
	switch l, is := f.AsLiteral(); {
	case is && int(l.Atom()) < e.set.baseAtoms:
		e.imply(sat.Lit(l))
	case is:
		e.sure.Add(l)
	case f.Op == grammar.And:
		for _, conjunct := range f.Args {
			others = e.assume(conjunct, others)
		}
	default:
		others = append(others, f)
	}
	return others
}

func (e *extension) holds(l sat.Lit) bool {
	return e.marks[l] == implied || e.forced.Has(logic.Literal(l))
}

func (e *extension) imply(l sat.Lit) {
	if e.holds(l) {
		return
	}
	e.marks[l], e.implied = implied, append(e.implied, l)
	if l.Var() < e.set.baseAtoms {
		e.sure.Add(logic.Literal(l))
	}
}

// pending reports whether a clause is kept, and does not yet hold.
func (e *extension) pending(index int32) bool {
	return e.keep(int(e.set.clauses[index].rule)) && !slices.ContainsFunc(e.set.literals(index), e.holds)
}

// propagate returns the clauses that it shortened to two literals or more.
func (e *extension) propagate() (shortened []int32) {
	for i := 0; i < len(e.implied); i++ {
		for _, index := range e.holders[e.implied[i].Not()] {
			open, last := 0, sat.Lit(0)
			if !e.keep(int(e.set.clauses[index].rule)) {
				continue
			}
			// Counting stops at two, so that a long clause is not read whole for each of its literals.
			for _, l := range e.set.literals(index) {
				if !e.holds(l.Not()) {
					if open, last = open+1, l; open == 2 {
						break
					}
				}
			}
			if open == 1 {
				e.imply(last)
			} else {
				shortened = append(shortened, index)
			}
		}
	}
	return shortened
}

func (e *extension) accuse(l sat.Lit) {
	if e.marks[l] == 0 && !e.holds(l) && !e.holds(l.Not()) {
		e.marks[l], e.suspects = suspect, append(e.suspects, l)
	}
}

// spread accuses each literal that takes a way out from a shortened clause, or from a clause in which a suspect is one.
func (e *extension) spread(shortened []int32) {
	// After two visits a clause has accused all that it can.
	visits := map[int32]int{}
	visit := func(index int32, but sat.Lit) {
		if visits[index]++; visits[index] > 2 || !e.pending(index) {
			return
		}
		for _, l := range e.set.literals(index) {
			if l != but || visits[index] == 2 {
				e.accuse(l.Not())
			}
		}
	}
	for _, index := range shortened {
		visit(index, none)
	}
	for i := 0; i < len(e.suspects); i++ {
		for _, index := range e.holders[e.suspects[i]] {
			visit(index, e.suspects[i])
		}
	}
}

// try searches for a world of each suspect, and returns the literals that it could not settle.
func (e *extension) try(f *logic.Formula) (doubtful logic.Literals) {
	s := e.session
	possible := func(l logic.Literal) (found bool) {
		switch settled := s.briefly(func() { found = s.Satisfiable(e.keep, f, l.Formula()) }); {
		case !settled:
			doubtful.Add(l.Not())
		case !found:
			e.sure.Add(l.Not())
		}
		return found
	}
	acquit := func(l logic.Literal) {
		if e.marks[l] == suspect {
			e.marks[l] = cleared
		}
	}
	for _, l := range e.strangers {
		possible(l)
	}
	first := true
	for _, l := range e.suspects {
		if l.Var() >= e.set.baseAtoms || e.marks[l] == cleared || !possible(logic.Literal(l)) {
			continue
		}
		s.eachFlip(acquit)
		// The first world clears half of the suspects, and the others differ from it only in their flips.
		for i := 0; first && i < len(e.suspects); i++ {
			if other := logic.Literal(e.suspects[i]); int(other.Atom()) < e.set.baseAtoms && s.value(other.Atom()) != other.Negated() {
				acquit(other)
			}
		}
		first = false
	}
	return doubtful
}
