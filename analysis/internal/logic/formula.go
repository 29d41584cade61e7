// Package logic holds a base in numbers, which is all that the engines see of it.
package logic

import (
	"slices"

	"github.com/klm-lang/klm/grammar"
)

// Atom numbers an atom, from 0.
type Atom int32

// Formula is a formula over numbered atoms. It is never changed.
type Formula struct {
	Op   grammar.Op
	Atom Atom
	Args []*Formula
}

// The constants.
var (
	True  = &Formula{Op: grammar.True}
	False = &Formula{Op: grammar.False}
)

// Not negates a formula.
func Not(f *Formula) *Formula { return &Formula{Op: grammar.Not, Args: []*Formula{f}} }

// And conjoins any number of formulas.
func And(args ...*Formula) *Formula { return &Formula{Op: grammar.And, Args: args} }

// Or disjoins any number of formulas.
func Or(args ...*Formula) *Formula { return &Formula{Op: grammar.Or, Args: args} }

// World is the set of atoms that are true.
type World map[Atom]bool

// Holds evaluates the formula, given the value of each atom.
func (f *Formula) Holds(value func(Atom) bool) bool {
	switch f.Op {
	case grammar.Atom:
		return value(f.Atom)
	case grammar.Not:
		return !f.Args[0].Holds(value)
	case grammar.Implies:
		return !f.Args[0].Holds(value) || f.Args[1].Holds(value)
	case grammar.Iff:
		result := true
		for _, arg := range f.Args {
			result = result == arg.Holds(value)
		}
		return result
	case grammar.OneOf, grammar.AtMostOne:
		holding := 0
		for _, arg := range f.Args {
			if arg.Holds(value) {
				holding++
			}
		}
		return holding == 1 || holding == 0 && f.Op == grammar.AtMostOne
	default:
		decisive := f.Op == grammar.Or || f.Op == grammar.False
		for _, arg := range f.Args {
			if arg.Holds(value) == decisive {
				return decisive
			}
		}
		return !decisive
	}
}

// Value reports whether an atom is true in the world.
func (w World) Value(a Atom) bool { return w[a] }

// EachAtom calls visit for each occurrence of an atom.
func (f *Formula) EachAtom(visit func(Atom)) {
	if f.Op == grammar.Atom {
		visit(f.Atom)
	}
	for _, arg := range f.Args {
		arg.EachAtom(visit)
	}
}

// Fix returns the formula with some atoms replaced by the given values, or the
// formula itself if it has none of them.
func (f *Formula) Fix(values map[Atom]bool) *Formula {
	if f.Op == grammar.Atom {
		switch value, fixed := values[f.Atom]; {
		case !fixed:
			return f
		case value:
			return True
		default:
			return False
		}
	}
	result := f
	for i, arg := range f.Args {
		if fixed := arg.Fix(values); fixed != arg {
			if result == f {
				result = &Formula{Op: f.Op, Args: append([]*Formula(nil), f.Args...)}
			}
			result.Args[i] = fixed
		}
	}
	if result == f {
		return f
	}
	return result.folded()
}

// folded takes the constants out of a formula's arguments, which it may overwrite, where that is easy.
func (f *Formula) folded() *Formula {
	switch f.Op {
	case grammar.Not:
		switch f.Args[0] {
		case True:
			return False
		case False:
			return True
		}
	case grammar.Implies:
		return Or(Not(f.Args[0]).folded(), f.Args[1]).folded()
	case grammar.And, grammar.Or:
		decisive, idle := False, True
		if f.Op == grammar.Or {
			decisive, idle = True, False
		}
		switch f.Args = slices.DeleteFunc(f.Args, func(arg *Formula) bool { return arg == idle }); {
		case slices.Contains(f.Args, decisive):
			return decisive
		case len(f.Args) == 0:
			return idle
		case len(f.Args) == 1:
			return f.Args[0]
		}
	}
	return f
}
