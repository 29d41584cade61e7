package infix

import (
	"strings"

	"github.com/klm-lang/klm/grammar"
)

// Symbols gives a format's text for each connective, with any spaces around it.
type Symbols [grammar.Iff + 1]string

// Print writes a formula. Formulas that count as the same give the same text, and others do not.
// It gives up once the text is longer than a file may be, since a formula that shares its parts can be vast.
func (s *Symbols) Print(out *strings.Builder, f *grammar.Formula) {
	if f.Op == grammar.Atom {
		out.WriteString(f.Name)
	} else if f.Op <= grammar.Not {
		out.WriteString(s[f.Op])
	}
	for i, arg := range f.Args {
		if out.Len() > grammar.MaxFileSize {
			return
		}
		if i > 0 {
			out.WriteString(s[f.Op])
		}
		// With these parentheses the text does not depend on another tool's precedences.
		if continuesRun := i == 0 && arg.Op == f.Op && f.Op != grammar.Implies; arg.Op <= grammar.Not || continuesRun {
			s.Print(out, arg)
		} else {
			out.WriteByte('(')
			s.Print(out, arg)
			out.WriteByte(')')
		}
	}
}
