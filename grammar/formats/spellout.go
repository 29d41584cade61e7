package formats

import (
	"slices"
	"strings"

	"github.com/klm-lang/klm/grammar"
)

// withoutList gives "one of" and "at most one of" in plain connectives, and any other claim as it is.
// No atom is added, so the worlds stay the same.
func withoutList(claim grammar.Claim) grammar.Claim {
	list := claim.Consequent
	var parts []*grammar.Formula
	switch list.Op {
	case grammar.OneOf:
		parts = append(parts, joined(grammar.Or, list.Args...))
	case grammar.AtMostOne:
	default:
		return claim
	}
	return grammar.Claim{Consequent: joined(grammar.And, appendExclusions(parts, list.Args)...)}
}

// appendExclusions sets one half of the items against the other, and so on within
// each half. That names an item log n times, where a clause for each pair would name it n times.
func appendExclusions(parts, items []*grammar.Formula) []*grammar.Formula {
	if len(items) < 2 {
		return parts
	}
	left, right := items[:len(items)/2], items[len(items)/2:]
	parts = append(parts, negated(joined(grammar.And, joined(grammar.Or, left...), joined(grammar.Or, right...))))
	return appendExclusions(appendExclusions(parts, left), right)
}

func joined(op grammar.Op, args ...*grammar.Formula) *grammar.Formula {
	if len(args) == 1 {
		return args[0]
	}
	return &grammar.Formula{Op: op, Args: args}
}

func negated(f *grammar.Formula) *grammar.Formula {
	return &grammar.Formula{Op: grammar.Not, Args: []*grammar.Formula{f}}
}

// writeOpen asks of each atom, and of its negation, whether it follows from the antecedent.
func (c *conversion) writeOpen(antecedent *grammar.Formula) (string, error) {
	var own []string
	for atom := range antecedent.Atoms() {
		own = append(own, atom.Name)
	}
	separator := "\n"
	if c.to == InfOCF {
		separator = ",\n"
	}
	var out strings.Builder
	asked := map[string]bool{}
	for _, name := range slices.Concat(c.baseAtoms(), own) {
		if asked[name] || out.Len() > grammar.MaxFileSize {
			continue
		}
		asked[name] = true
		atom := &grammar.Formula{Op: grammar.Atom, Name: name}
		for _, literal := range []*grammar.Formula{atom, negated(atom)} {
			text, err := c.writeQuestion(grammar.Claim{Antecedent: antecedent, Consequent: literal})
			if err != nil {
				return "", err
			}
			out.WriteString(text + separator)
		}
	}
	c.opened = true
	return strings.TrimSuffix(out.String(), separator), nil
}

// inBase lists the new names of the atoms that a file's rules and classical statements use.
func (r renaming) inBase(file *grammar.File) []string {
	var names []string
	seen := map[string]bool{}
	for _, s := range file.Statements {
		for atom := range s.Claim.Atoms() {
			if isAssertion(s) && !seen[atom.Name] {
				seen[atom.Name] = true
				names = append(names, r.of(atom.Name))
			}
		}
	}
	return names
}
