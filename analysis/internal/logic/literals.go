package logic

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/klm-lang/klm/grammar"
)

// Literal is an atom or its negation: twice the atom's number, and one more if negated.
type Literal int32

// Positive returns the literal that says that an atom holds.
func Positive(a Atom) Literal { return Literal(a << 1) }

// Not negates the literal.
func (l Literal) Not() Literal { return l ^ 1 }

// Atom returns the literal's atom.
func (l Literal) Atom() Atom { return Atom(l >> 1) }

// Negated reports whether the literal denies its atom.
func (l Literal) Negated() bool { return l&1 == 1 }

// Formula returns the literal as a formula.
func (l Literal) Formula() *Formula {
	atom := &Formula{Op: grammar.Atom, Atom: l.Atom()}
	if l.Negated() {
		return Not(atom)
	}
	return atom
}

// AsLiteral returns the literal that the formula is, if it is one.
func (f *Formula) AsLiteral() (Literal, bool) {
	if f.Op == grammar.Not {
		l, is := f.Args[0].AsLiteral()
		return l.Not(), is
	}
	return Positive(f.Atom), f.Op == grammar.Atom
}

// Literals is a set with a bit for each literal. The zero value is empty.
type Literals []uint64

// Has reports whether the literal is in the set.
func (s Literals) Has(l Literal) bool { return int(l>>6) < len(s) && s[l>>6]&(1<<(l&63)) != 0 }

// Add puts a literal in the set.
func (s *Literals) Add(l Literal) {
	if more := int(l>>6) + 1 - len(*s); more > 0 {
		*s = append(*s, make(Literals, more)...)
	}
	(*s)[l>>6] |= 1 << (l & 63)
}

// Len counts the set's literals.
func (s Literals) Len() (count int) {
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

// All yields the set's literals in order.
func (s Literals) All() iter.Seq[Literal] {
	return func(yield func(Literal) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(Literal(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// With returns the union of two sets.
func (s Literals) With(other Literals) Literals {
	if len(s) < len(other) {
		s, other = other, s
	}
	union := slices.Clone(s)
	for i, word := range other {
		union[i] |= word
	}
	return union
}

// Without returns the literals that the other set lacks, or nil if there are none.
func (s Literals) Without(other Literals) (rest Literals) {
	for i, word := range slices.Backward(s) {
		if i < len(other) {
			word &^= other[i]
		}
		if word == 0 {
			continue
		}
		if rest == nil {
			rest = make(Literals, i+1)
		}
		rest[i] = word
	}
	return rest
}

// Within returns the literals that the other set has too, or nil if there are none.
func (s Literals) Within(other Literals) Literals { return s.Without(s.Without(other)) }

// Bounds is what is known of the literals that follow from something. No literal is in both sets, and one in neither does not follow.
type Bounds struct{ Sure, Doubtful Literals }

// Between returns the bounds of a consistent set that has all of lower, and nothing outside upper.
func Between(lower, upper Literals) Bounds {
	const positives = 0x5555_5555_5555_5555
	doubtful := upper.Without(lower)
	if doubtful == nil {
		return Bounds{Sure: lower}
	}
	denied := make(Literals, len(lower))
	for i, word := range lower {
		denied[i] = word&positives<<1 | word>>1&positives
	}
	return Bounds{lower, doubtful.Without(denied)}
}

// Upper returns the literals that may follow.
func (b Bounds) Upper() Literals {
	if len(b.Doubtful) == 0 {
		return b.Sure
	}
	return b.Sure.With(b.Doubtful)
}
