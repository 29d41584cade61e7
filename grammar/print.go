package grammar

import "strings"

var operatorTokens = [...]TokenKind{
	True: TokenTrue, False: TokenFalse, Not: TokenNot, And: TokenAnd, Or: TokenOr, Implies: TokenImplies, Iff: TokenIff,
	OneOf: TokenOneOf, AtMostOne: TokenAtMostOne, Open: TokenQuery,
}

// String gives the formula in .klm syntax, with canonical operators.
func (f *Formula) String() string {
	var out strings.Builder
	f.print(&out, false)
	return out.String()
}

func (f *Formula) print(out *strings.Builder, needsParentheses bool) {
	if needsParentheses || f.Grouped {
		out.WriteByte('(')
		defer out.WriteByte(')')
	}
	if f.Op == Atom {
		out.WriteString(f.Name)
		return
	}
	symbol := canonical[operatorTokens[f.Op]]
	list := operatorTokens[f.Op].startsList()
	if f.Op <= Not || f.Op == Open {
		out.WriteString(symbol)
	} else if list {
		out.WriteString(symbol + " ")
	}
	for i, arg := range f.Args {
		if i > 0 && list {
			out.WriteString(", ")
		} else if i > 0 {
			out.WriteByte(' ')
			out.WriteString(symbol)
			out.WriteByte(' ')
		}
		// Ops are declared tightest first.
		groupsByItself := f.Op == Not || f.Op == Implies && i == 1
		arg.print(out, arg.Op > f.Op || arg.Op == f.Op && !groupsByItself)
	}
}

// String gives the claim in .klm syntax, with canonical operators.
func (c Claim) String() string {
	var out strings.Builder
	if c.Defeasible() {
		c.Antecedent.print(&out, false)
		out.WriteString(" |~ ")
	}
	c.Consequent.print(&out, false)
	return out.String()
}

// String gives the statement in .klm syntax, on one line.
func (s *Statement) String() string {
	switch s.Kind {
	case Assertion:
		return s.Claim.String()
	case Closure:
		return "closure " + s.Name
	case Import:
		return "import " + quotePath(s.Name)
	}
	text := map[Kind]string{Query: "? ", Expect: "expect ", Reject: "reject "}[s.Kind] + s.Claim.String()
	if s.Name != "" {
		text += " under " + s.Name
	}
	return text
}

func quotePath(path string) string {
	if strings.ContainsAny(path, doubleQuotes) {
		return "'" + path + "'"
	}
	return `"` + path + `"`
}
