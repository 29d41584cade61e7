package literal_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

var both = []string{"base_rank.lp", "rational_closure.lp"}

// shown runs programs on facts, and returns the one answer set in order.
func shown(t testing.TB, clingo, facts string, programs ...string) []string {
	t.Helper()
	for _, name := range programs {
		program, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		facts += "\n" + string(program)
	}
	var output struct {
		Call []struct{ Witnesses []struct{ Value []string } }
	}
	if err := json.Unmarshal([]byte(clingotest.RunAt(t, clingo, facts, "--outf=2", "--models=0")), &output); err != nil {
		t.Fatal(err)
	}
	if answers := len(output.Call[0].Witnesses); answers != 1 {
		t.Fatalf("got %d answer sets, want one", answers)
	}
	return slices.Sorted(slices.Values(output.Call[0].Witnesses[0].Value))
}

// onEachClingo runs a test on the installed clingo, if there is one, and on the bundled one.
func onEachClingo(t *testing.T, test func(t *testing.T, clingo string)) {
	t.Helper()
	bundled := clingotest.Bundled(t)
	t.Run("bundled", func(t *testing.T) { test(t, bundled) })
	if installed := clingotest.Path(t); installed != bundled {
		t.Run("installed", func(t *testing.T) { test(t, installed) })
	}
}

func TestExamples(t *testing.T) {
	const penguins = "defeasible(b,f). classical(p,b). defeasible(p,-f). "
	const penguinRanks = "r(b,f),0) r(p,b),inf) r(p,-f),1) "
	for _, c := range []struct {
		name, facts, want string
		programs          []string
	}{
		{"ranks alone", penguins, penguinRanks, both[:1]},
		{"not entailed", penguins + "query(p,f).", penguinRanks + "entailed(false)", both},
		{"several queries", penguins + "query(p,-f). query(p).", penguinRanks + "entailed(p,-f,true) entailed(top,p,false)", both},
		{"no ranks to work on", penguins + "query(p,p).", `missing("base_rank.lp")`, both[1:]},
		{
			"ranks that need contrapositives", "defeasible(-b,-c; e,c; b,-e; a,e; b,a).",
			"r(-b,-c),0) r(e,c),1) r(b,-e),2) r(a,e),1) r(b,a),2)", both,
		},
		{
			"an answer that needs contrapositives", "defeasible(g,-e; -d,g; -b,e). classical(e,-f). query(-d,b).",
			"r(g,-e),0) r(-d,g),0) r(-b,e),0) r(e,-f),inf) entailed(true)", both,
		},
		{
			"given ranks are not trusted", "rank(m_implication(b,f),7). rank(m_implication(p,b),inf). defeasible(p,-f). query(-p).",
			penguinRanks + "entailed(true)", both,
		},
		{"0 has an opposite", "defeasible(0,1). query(1,0).", "r(0,1),0) entailed(false)", both},
		{"an empty base", "query(a,a).", "entailed(true)", both},
	} {
		want := strings.Fields(strings.ReplaceAll(c.want, "r(", "rank(m_implication("))
		slices.Sort(want)
		t.Run(c.name, func(t *testing.T) {
			onEachClingo(t, func(t *testing.T, clingo string) {
				if got := shown(t, clingo, c.facts, c.programs...); !slices.Equal(got, want) {
					t.Errorf("got %q, want %q", got, want)
				}
			})
		})
	}
}

// sample is facts, with all that the definitions say the programs show for them.
type sample struct {
	facts      string
	want       []string
	consistent bool
}

// randomSample uses atoms like a(7), so that samples with different numbers share none.
func randomSample(random *rand.Rand, number int) sample {
	atoms := 2 + random.IntN(5)
	literal := func() string {
		if random.IntN(30) == 0 {
			return "-"[:random.IntN(3)/2] + "top"
		}
		return fmt.Sprintf("%s%c(%d)", "-"[:random.IntN(3)/2], 'a'+random.IntN(atoms), number)
	}
	var s sample
	var base strings.Builder
	var pairs []string
	for range 1 + random.IntN(2*atoms+1) {
		x, y := literal(), literal()
		predicate, arrow := "defeasible", "|~"
		if random.IntN(5) == 0 {
			predicate, arrow = "classical", "->"
		}
		s.facts += fmt.Sprintf("%s(%s,%s).\n", predicate, x, y)
		fmt.Fprintln(&base, x, arrow, y)
		pairs = append(pairs, x+","+y)
	}
	claims := truthtable.Claims(base.String())
	for i, rank := range truthtable.Ranks(claims) {
		text := fmt.Sprint(rank)
		if rank == truthtable.Infinite {
			text = "inf"
		}
		s.want = append(s.want, fmt.Sprintf("rank(m_implication(%s),%s)", pairs[i], text))
	}
	for range 6 {
		x, y := literal(), literal()
		entailed := truthtable.Entails(claims, truthtable.Claims(x + " |~ " + y)[0], "rational")
		s.facts += fmt.Sprintf("query(%s,%s).\n", x, y)
		s.want = append(s.want, fmt.Sprintf("entailed(%s,%s,%t)", x, y, entailed))
	}
	if s.consistent = truthtable.Consistent(claims); !s.consistent {
		s.want = append(s.want, "inconsistent")
	}
	return s
}

func TestAgreesWithTheDefinitions(t *testing.T) {
	// Consistent bases that share no atom do not affect each other, so one run checks hundreds.
	const inconsistentRuns = 3
	random := rand.New(rand.NewPCG(5, 5))
	runs := []sample{{}}
	for number := range 300 {
		if s := randomSample(random, number); s.consistent {
			runs[0].facts += s.facts
			runs[0].want = append(runs[0].want, s.want...)
		} else if len(runs) <= inconsistentRuns {
			runs = append(runs, s)
		}
	}
	onEachClingo(t, func(t *testing.T, clingo string) {
		for _, run := range runs {
			compare(t, shown(t, clingo, run.facts, both...), run.want)
		}
	})
}

func compare(t *testing.T, got, want []string) {
	t.Helper()
	want = slices.Compact(slices.Sorted(slices.Values(want)))
	for label, sides := range map[string][2][]string{"missing": {want, got}, "unexpected": {got, want}} {
		for _, atom := range sides[0] {
			if _, found := slices.BinarySearch(sides[1], atom); !found {
				t.Errorf("%s: %s", label, atom)
			}
		}
	}
}

func factsOf(t testing.TB, text string) string {
	t.Helper()
	facts, _, err := formats.Convert(grammar.Parse(text), formats.ASP)
	if err != nil {
		t.Fatal(err)
	}
	return facts
}

func TestLadderHasOneRankAStep(t *testing.T) {
	const steps = 30
	var want []string
	for step := range steps {
		want = append(want, fmt.Sprintf("rank(m_implication(c%d,%sf),%d)", step, "-"[:step%2], step))
		if step > 0 {
			want = append(want, fmt.Sprintf("rank(m_implication(c%d,c%d),inf)", step, step-1))
		}
	}
	compare(t, shown(t, clingotest.Path(t), factsOf(t, generate.Ladder(steps)), both...), want)
}

func BenchmarkPrograms(b *testing.B) {
	for _, c := range []struct{ name, text string }{
		{"taxonomy of 325", generate.Taxonomy(325) + generate.TaxonomyQuestions(325, 1)},
		{"taxonomy of 325 with an impossible root", generate.Taxonomy(324) + "k0 |~ !t0\n"},
		{"ladder of 325", generate.Ladder(163)},
		{"taxonomy of 2000", generate.Taxonomy(2000)},
	} {
		facts := factsOf(b, c.text)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				shown(b, clingotest.Path(b), facts, both...)
			}
		})
	}
}
