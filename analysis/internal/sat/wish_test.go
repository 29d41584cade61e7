package sat_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klm-lang/klm/analysis/internal/sat"
)

func TestWishesAreGrantedInTurn(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	some := func(count int) (lits []sat.Lit) {
		for _, variable := range random.Perm(tableVars)[:count] {
			lits = append(lits, sat.Lit(2*variable+random.IntN(2)))
		}
		return lits
	}
	for range 300 {
		solver := withVars(tableVars)
		var clauses [][]sat.Lit
		for range 5 + random.IntN(15) {
			clauses = append(clauses, some(2+random.IntN(2)))
			solver.Add(clauses[len(clauses)-1]...)
		}
		lits := some(tableVars)
		for _, firm := range []int{1, 0, 3, 2} {
			found, _ := solver.Wish(t.Context(), lits[:firm], lits[firm:])
			if found != satisfiableByTable(clauses, lits[:firm]) {
				t.Fatalf("%v under %v: got %t", clauses, lits[:firm], found)
			}
			if found {
				checkWishes(t, solver, clauses, lits[:firm:firm], lits[firm:])
			}
		}
	}
}

func checkWishes(t *testing.T, solver *sat.Solver, clauses [][]sat.Lit, firm, wishes []sat.Lit) {
	granted := firm
	for _, wish := range wishes {
		possible := satisfiableByTable(clauses, append(granted, wish))
		if solver.Value(wish) != possible || solver.RuledOutBy(wish, len(firm)) && satisfiableByTable(clauses, append(firm, wish)) {
			t.Fatalf("%v under %v: wrong about %v", clauses, granted, wish)
		}
		if possible {
			granted = append(granted, wish)
		}
	}
	clashes := solver.Clashes(wishes, len(firm))
	members := slices.Sorted(slices.Values(slices.Concat(clashes...)))
	if count := len(members); len(slices.Compact(members)) != count || (count == 0) != (len(granted) == len(firm)+len(wishes)) {
		t.Fatalf("%v under %v: the clashes among %v are not %v", clauses, firm, wishes, clashes)
	}
	for _, clash := range clashes {
		if satisfiableByTable(clauses, append(firm, clash...)) || slices.ContainsFunc(clash, func(l sat.Lit) bool { return !slices.Contains(wishes, l) }) {
			t.Fatalf("%v under %v: %v is no clash among %v", clauses, firm, clash, wishes)
		}
	}
}

func TestStaysSoundWithoutJumps(t *testing.T) {
	sat.NeverJump(t)
	TestAgreesWithTruthTable(t)
	TestWishesAreGrantedInTurn(t)
	if got, err := pigeonhole(7, 6).Solve(t.Context()); got || err != nil {
		t.Errorf("7 pigeons fit in 6 holes: %v, %v", got, err)
	}
}
