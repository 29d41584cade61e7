package workspace

import (
	"iter"
	"slices"
	"sort"

	"github.com/klm-lang/klm/grammar"
)

// Role is the part that an atom plays where it stands.
type Role int

// The roles, from the one that says most about an atom to the one that says least.
const (
	Subject   Role = iota // left of the arrow of a rule or classical statement
	Predicate             // elsewhere in one
	Mention               // in a question, or in a statement that cannot be read
)

// Atom is one occurrence of an atom.
type Atom struct {
	Name      string
	Span      grammar.Span
	Role      Role
	Statement *grammar.Statement // nil if it cannot be read
}

// Atoms yields each occurrence of an atom, those in unreadable statements last.
func (f *File) Atoms() iter.Seq[Atom] {
	return func(yield func(Atom) bool) {
		syntax := f.Syntax()
		for i := range syntax.Statements {
			if !statementAtoms(&syntax.Statements[i], yield) {
				return
			}
		}
		for _, failure := range syntax.Errors {
			if !f.unreadAtoms(failure, yield) {
				return
			}
		}
	}
}

func statementAtoms(s *grammar.Statement, yield func(Atom) bool) bool {
	if s.Claim.Consequent == nil {
		return true
	}
	premise, conclusion := s.Claim.Sides()
	for role, side := range [...]*grammar.Formula{Subject: premise, Predicate: conclusion} {
		occurrence := Atom{Role: Role(role), Statement: s}
		if s.Kind.IsQuestion() {
			occurrence.Role = Mention
		}
		for atom := range side.Atoms() {
			occurrence.Name, occurrence.Span = atom.Name, atom.Span.Shift(s.Span.Start)
			if !yield(occurrence) {
				return false
			}
		}
	}
	return true
}

func (f *File) unreadAtoms(failure grammar.Error, yield func(Atom) bool) bool {
	// What lies past a limit may be of any size.
	if !f.Native || failure.Limit {
		return true
	}
	text := f.Text[failure.Statement.Start:failure.Statement.End]
	for token := range grammar.Tokens(text) {
		if token.Kind != grammar.TokenAtom {
			continue
		}
		name, _ := grammar.AtomName(text[token.Span.Start:token.Span.End])
		if !yield(Atom{Name: name, Span: token.Span.Shift(failure.Statement.Start), Role: Mention}) {
			return false
		}
	}
	return true
}

// Occurrences returns the uses of one atom, in source order.
func (f *File) Occurrences(name string) []Atom {
	var found []Atom
	for atom := range f.Atoms() {
		if atom.Name == name {
			found = append(found, atom)
		}
	}
	slices.SortFunc(found, func(a, b Atom) int { return a.Span.Start - b.Span.Start })
	return found
}

// StatementAt returns the statement that an offset is in or touches, or nil.
func (f *File) StatementAt(offset int) *grammar.Statement {
	statements := f.Syntax().Statements
	i := sort.Search(len(statements), func(i int) bool { return statements[i].Span.End >= offset })
	if i == len(statements) || statements[i].Span.Start > offset {
		return nil
	}
	return &statements[i]
}

// AtomAt returns the atom that an offset is in or touches.
func (f *File) AtomAt(offset int) (found Atom, ok bool) {
	search := func(atom Atom) bool {
		found, ok = atom, atom.Span.Start <= offset && offset <= atom.Span.End
		return !ok
	}
	if statement := f.StatementAt(offset); statement != nil {
		statementAtoms(statement, search)
		return found, ok
	}
	for _, failure := range f.Syntax().Errors {
		if failure.Statement.Start <= offset && offset <= failure.Statement.End {
			f.unreadAtoms(failure, search)
			break
		}
	}
	return found, ok
}

// Vocabulary returns each atom once, at the first of its uses that say most about it.
func (f *File) Vocabulary() []Atom {
	var atoms []Atom
	index := map[string]int{}
	for atom := range f.Atoms() {
		if i, known := index[atom.Name]; !known {
			index[atom.Name], atoms = len(atoms), append(atoms, atom)
		} else if atom.Role < atoms[i].Role {
			atoms[i] = atom
		}
	}
	return atoms
}
