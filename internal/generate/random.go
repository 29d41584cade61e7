package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Random writes rules, and "?" lines after them, between random trees of "and",
// "or" and "not" over the atoms a0, a1 and so on.
func Random(seed uint64, atoms, rules, questions int) string {
	random := rand.New(rand.NewPCG(seed, 3))
	var tree func(leaves int) string
	tree = func(leaves int) string {
		sign := "!"[:random.IntN(3)/2]
		if leaves == 1 {
			return fmt.Sprintf("%sa%d", sign, random.IntN(atoms))
		}
		left := 1 + random.IntN(leaves-1)
		return sign + "(" + tree(left) + []string{" & ", " | "}[random.IntN(2)] + tree(leaves-left) + ")"
	}
	var text strings.Builder
	for i := range rules + questions {
		if i >= rules {
			text.WriteString("? ")
		}
		fmt.Fprintf(&text, "%s |~ %s\n", tree(1+random.IntN(7)), tree(1+random.IntN(6)))
	}
	return text.String()
}

// Small writes a base over the atoms a to f that a truth table can check. It has
// classical statements and every connective, and often exceptions or conflicts.
func Small(random *rand.Rand) string {
	var text strings.Builder
	for range 1 + random.IntN(9) {
		switch a, b := SmallFormula(random), SmallFormula(random); random.IntN(12) {
		case 0, 1:
			fmt.Fprintf(&text, "%s -> %s\n", a, b)
		case 2:
			// An exception to a rule, which random rules seldom give.
			exception := SmallFormula(random)
			fmt.Fprintf(&text, "%s |~ %s\n%s & %s |~ !%s\n", a, b, a, exception, b)
		default:
			fmt.Fprintf(&text, "%s |~ %s\n", a, b)
		}
	}
	return text.String()
}

// SmallFormula writes an operand over the atoms of Small, most often a literal.
func SmallFormula(random *rand.Rand) string {
	switch n := random.IntN(40); {
	case n == 0:
		return []string{"true", "false"}[random.IntN(2)]
	case n < 10:
		connective := []string{" & ", " & ", " | ", " | ", " -> ", " <-> "}[random.IntN(6)]
		operands := SmallFormula(random) + connective + SmallFormula(random)
		if random.IntN(5) == 0 {
			operands += connective + SmallFormula(random)
		}
		return "!"[:random.IntN(4)/3] + "(" + operands + ")"
	default:
		return "!"[:random.IntN(3)/2] + string(rune('a'+random.IntN(6)))
	}
}
