package sat_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klm-lang/klm/analysis/internal/sat"
)

const tableVars = 8

func satisfiableByTable(clauses [][]sat.Lit, units []sat.Lit) bool {
	for world := range 1 << tableVars {
		if satisfies(func(l sat.Lit) bool { return world>>l.Var()&1 != int(l&1) }, clauses, units) {
			return true
		}
	}
	return false
}

func satisfies(holds func(sat.Lit) bool, clauses [][]sat.Lit, units []sat.Lit) bool {
	return !slices.ContainsFunc(clauses, func(c []sat.Lit) bool { return !slices.ContainsFunc(c, holds) }) &&
		!slices.ContainsFunc(units, func(l sat.Lit) bool { return !holds(l) })
}

func withVars(n int) *sat.Solver {
	var solver sat.Solver
	for range n {
		solver.NewVar()
	}
	return &solver
}

// play reads bytes as literals, which high values turn into a clause or the assumptions of a solve.
func play(t *testing.T, script []byte) {
	solver := withVars(tableVars)
	var clauses [][]sat.Lit
	var lits []sat.Lit
	for _, b := range script {
		lits = append(lits, sat.Lit(b%(2*tableVars)))
		switch {
		case b >= 224:
			got, err := solver.Solve(t.Context(), lits...)
			if want := satisfiableByTable(clauses, lits); err != nil || got != want {
				t.Fatalf("%v under %v: got %v, %v", clauses, lits, got, err)
			}
			if got && !satisfies(solver.Value, clauses, lits) {
				t.Fatalf("%v under %v: the model is none", clauses, lits)
			}
			if core := solver.Core(); !got && (satisfiableByTable(clauses, core) ||
				slices.ContainsFunc(core, func(l sat.Lit) bool { return !slices.Contains(lits, l) })) {
				t.Fatalf("%v under %v: %v is no core", clauses, lits, core)
			}
			lits = lits[:len(lits)/2]
		case b >= 160 && (len(lits) > 2 || b < 164):
			solver.Add(lits...)
			clauses, lits = append(clauses, lits), nil
		}
	}
}

func TestAgreesWithTruthTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		script := make([]byte, 300)
		for i := range script {
			script[i] = byte(random.IntN(256))
		}
		play(t, script)
	}
}

func FuzzSolver(f *testing.F) {
	f.Add([]byte{0, 2, 165, 1, 3, 164, 160, 4, 230, 225})
	f.Fuzz(play)
}

func pigeonhole(pigeons, holes int) *sat.Solver {
	solver := withVars(pigeons * holes)
	for pigeon := range pigeons {
		var somewhere []sat.Lit
		for hole := range holes {
			here := sat.Positive(pigeon*holes + hole)
			somewhere = append(somewhere, here)
			for other := range pigeon {
				solver.Add(here.Not(), sat.Positive(other*holes+hole).Not())
			}
		}
		solver.Add(somewhere...)
	}
	return solver
}

func TestLongSearchesStaySound(t *testing.T) {
	if got, err := pigeonhole(9, 8).Solve(t.Context()); got || err != nil {
		t.Errorf("9 pigeons fit in 8 holes: %v, %v", got, err)
	}
	// Each clause agrees with a hidden world and its opposite, which keeps the problem hard.
	random := rand.New(rand.NewPCG(2, 2))
	for range 5 {
		const vars = 220
		solver := withVars(vars)
		var clauses [][]sat.Lit
		for len(clauses) < vars*9/2 {
			clause := []sat.Lit{sat.Lit(random.IntN(2 * vars)), sat.Lit(random.IntN(2 * vars)), sat.Lit(random.IntN(2 * vars))}
			hidden := func(l sat.Lit) bool { return (l.Var()%3 == 0) == (l&1 == 0) }
			if hidden(clause[0]) != hidden(clause[1]) {
				solver.Add(clause...)
				clauses = append(clauses, clause)
			}
		}
		if got, err := solver.Solve(t.Context()); !got || err != nil || !satisfies(solver.Value, clauses, nil) {
			t.Errorf("no model of a satisfiable problem: %v, %v", got, err)
		}
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if _, err := pigeonhole(15, 14).Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
