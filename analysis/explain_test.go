package analysis_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

func checkMinimal(t *testing.T, what any, set []*analysis.Statement, shows func([]grammar.Claim) bool) {
	t.Helper()
	claims := claimsOf(set)
	if !shows(claims) {
		t.Errorf("%v: %q is not enough", what, textsOf(set))
	}
	for i := range claims {
		if shows(slices.Delete(slices.Clone(claims), i, i+1)) {
			t.Errorf("%v: %q does not need %v", what, textsOf(set), claims[i])
		}
	}
}

func refutes(f *grammar.Formula) func([]grammar.Claim) bool {
	return func(claims []grammar.Claim) bool { return !truthtable.Satisfiable(f, claims) }
}

func makesImpossible(f *grammar.Formula) func([]grammar.Claim) bool {
	return func(claims []grammar.Claim) bool { return truthtable.RankOf(f, claims) == truthtable.Infinite }
}

func isInconsistent(claims []grammar.Claim) bool { return !truthtable.Consistent(claims) }

func checkRanksFrom(t *testing.T, ranking *analysis.Ranking, set []*analysis.Statement, least analysis.Rank) {
	t.Helper()
	if slices.ContainsFunc(set, func(s *analysis.Statement) bool { return ranking.Of(s) < least }) {
		t.Errorf("%q has a member below rank %v", textsOf(set), least)
	}
}

func TestSetsForRanksAndFindingsAreMinimal(t *testing.T) {
	t.Parallel()
	eachSmallBase(t, 400, func(_ *rand.Rand, text string) {
		ranking := rankText(t, text)
		claims := claimsOf(ranking.Base.Statements)
		findings, err := ranking.Findings(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		flagged := map[int]analysis.Finding{}
		for _, f := range findings {
			if f.Code == "inconsistent" || f.Code == "impossible" {
				flagged[f.Span.Start] = f
			}
		}
		if !ranking.Consistent {
			conflict, _ := ranking.Conflict(t.Context())
			checkMinimal(t, "the conflict", conflict, isInconsistent)
			for _, s := range conflict {
				if f := flagged[s.Span.Start]; f.Code != "inconsistent" || !slices.Equal(f.Related, conflict) || len(flagged) != len(conflict) {
					t.Errorf("the findings %v are not those of the conflict %q", flagged, textsOf(conflict))
				}
			}
			return
		}
		for _, s := range ranking.Base.Statements {
			premise, conclusion := s.Claim.Sides()
			f, found := flagged[s.Span.Start]
			if want := premise != nil && conclusion.Op != grammar.False && makesImpossible(premise)(claims); found != want {
				t.Errorf("%v is flagged: %t", s.Claim, found)
			} else if found {
				checkMinimal(t, s.Claim, f.Related, makesImpossible(premise))
				if (f.Severity == analysis.Error) != s.Claim.Defeasible() {
					t.Errorf("%v has the severity %v", s.Claim, f.Severity)
				}
			}
			if rank := ranking.Of(s); rank > 0 && rank != analysis.Infinite {
				set, _ := ranking.Excluding(t.Context(), premise, rank-1)
				checkMinimal(t, s.Claim, set, refutes(premise))
				checkRanksFrom(t, ranking, set, rank-1)
			}
		}
	})
}

func TestExplanationsAreMinimalAndReal(t *testing.T) {
	t.Parallel()
	eachSmallBase(t, 250, func(random *rand.Rand, text string) {
		ranking := rankText(t, text)
		for _, q := range smallQuestions(t, random, 4) {
			why, err := ranking.Explain(t.Context(), q)
			if err != nil {
				t.Fatal(err)
			}
			if answer := ranking.Answer(t.Context(), q); why.Answer != answer {
				t.Errorf("%v is explained as %v, but answered as %v", q, why.Verdict, answer.Verdict)
			}
			checkExplanation(t, ranking, q, why)
		}
	})
}

func checkExplanation(t *testing.T, ranking *analysis.Ranking, q analysis.Question, why *analysis.Explanation) {
	subject := truthtable.Not(q.Claim.Consequent)
	falsifier := subject
	if q.Claim.Defeasible() {
		subject, falsifier = q.Claim.Antecedent, truthtable.And(q.Claim.Antecedent, falsifier)
	}
	if want := truthtable.RankOf(subject, claimsOf(ranking.Base.Statements)); int(why.Rank) != want {
		t.Errorf("%v has the rank %v, want %d", q, why.Rank, want)
	}
	checkRanksFrom(t, ranking, why.Support, map[bool]analysis.Rank{true: why.Rank}[q.Closure == "rational"])
	switch {
	case why.Verdict == analysis.Inconsistent:
		checkMinimal(t, q, why.Support, isInconsistent)
	case why.Rank == analysis.Infinite:
		checkMinimal(t, q, why.Support, makesImpossible(subject))
	case why.Verdict == analysis.Entailed && (q.Closure == "preferential" || why.SettledBy == "preferential"):
		checkMinimal(t, q, why.Support, func(claims []grammar.Claim) bool { return truthtable.Entails(claims, q.Claim, "preferential") })
	case why.Verdict == analysis.Entailed:
		checkMinimal(t, q, why.Support, refutes(falsifier))
		if slices.ContainsFunc(why.Support, func(s *analysis.Statement) bool { return slices.Contains(why.Dropped, s) }) {
			t.Errorf("%v is supported by a rule that was set aside", q)
		}
	default:
		checkCounterexample(t, ranking, q, why, falsifier)
	}
}

func checkCounterexample(t *testing.T, ranking *analysis.Ranking, q analysis.Question, why *analysis.Explanation, falsifier *grammar.Formula) {
	world := truthtable.World(why.Counterexample)
	if !world.Holds(falsifier) {
		t.Errorf("%v: %v does not falsify it", q, world)
	}
	// A repeated rule is listed only where it first stands.
	repeated := map[int]bool{}
	for _, f := range ranking.Base.Lint() {
		repeated[f.Span.Start] = repeated[f.Span.Start] || f.Code == "duplicate"
	}
	for _, s := range ranking.Base.Statements {
		dropped, broken := slices.Contains(why.Dropped, s), !world.Keeps(s.Claim)
		switch {
		case repeated[s.Span.Start]:
		case broken != slices.Contains(why.Broken, s) || broken && !dropped || dropped && ranking.Of(s) == analysis.Infinite:
			t.Errorf("%v: %v breaks %v: %t, with %q set aside", q, world, s.Claim, broken, textsOf(why.Dropped))
		case q.Closure == "rational" && dropped != (ranking.Of(s) < why.Rank):
			t.Errorf("%v: %q are set aside at rank %v", q, textsOf(why.Dropped), why.Rank)
		}
	}
}

func TestImpossibleSetIsABaseByItself(t *testing.T) {
	ranking := rankText(t, "bird |~ flies\nbird |~ !flies\npenguin -> bird\npenguin |~ !flies")
	set, err := ranking.Excluding(t.Context(), ranking.Base.Statements[3].Claim.Antecedent, analysis.Infinite)
	if err != nil || !slices.Equal(set, ranking.Base.Statements[:3]) {
		t.Errorf("got %q, %v", textsOf(set), err)
	}
}

func TestRepairsRemoveTheirConflict(t *testing.T) {
	t.Parallel()
	offered := map[string]bool{}
	eachSmallBase(t, 200, func(_ *rand.Rand, text string) {
		ranking := rankText(t, text)
		findings, _ := ranking.Findings(t.Context())
		for _, f := range findings {
			if f.Code != "inconsistent" && f.Code != "impossible" {
				continue
			}
			remains := isInconsistent
			if f.Code == "impossible" {
				premise, _ := truthtable.Claims(text[f.Span.Start:f.Span.End])[0].Sides()
				remains = makesImpossible(premise)
			}
			fixes := f.Fixes(t.Context())
			if len(fixes) == 0 && len(f.Related) > 0 {
				t.Errorf("no repair for: %s", f.Message)
			}
			for _, fix := range fixes {
				offered[strings.Fields(fix.Title)[0]] = true
				after := claimsOf(loadText(t, applied(text, fix)).Statements)
				if remains(after) != strings.HasSuffix(fix.Title, "(another conflict remains)") {
					t.Errorf("%q is wrong for: %s", fix.Title, f.Message)
				}
			}
		}
	})
	if !offered["Allow"] || !offered["Comment"] {
		t.Errorf("only these were offered: %v", offered)
	}
}

func TestTraits(t *testing.T) {
	ranking := rankText(t, penguins)
	traits, err := ranking.Traits(t.Context(), ranking.Base.Statements[3].Claim.Antecedent, 100)
	got := [][]string{textsOf(traits.Typical), textsOf(traits.Overridden), textsOf(traits.Undecided)}
	want := [][]string{{"penguin -> bird", "penguin |~ !flies"}, {"bird |~ flies"}, {"bird |~ has_wings"}}
	if err != nil || traits.Rank != 1 || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got rank %v, %q, %v", traits.Rank, got, err)
	}
}

func TestOutlineKeepsWhatTheQuestionTouches(t *testing.T) {
	text := penguins + "\nzoo\nzoo & penguin |~ zz_fed\n"
	for i := range 1000 {
		text += fmt.Sprintf("true |~ usual%d\n", i)
	}
	ranking := rankText(t, text)
	for _, closure := range []string{"rational", "lexicographic"} {
		q := ask(t, "penguin & zoo |~ swims", closure)
		whole, _ := ranking.Explain(t.Context(), q)
		outline, _ := ranking.Outline(t.Context(), q)
		checkCounterexample(t, ranking, q, whole, truthtable.And(q.Claim.Antecedent, truthtable.Not(q.Claim.Consequent)))
		if len(outline.Counterexample) > 300 || len(outline.Dropped) > 10 || !slices.Equal(outline.Broken, whole.Broken) {
			t.Errorf("%s: %d atoms, %d set aside, %q broken", closure, len(outline.Counterexample), len(outline.Dropped), textsOf(outline.Broken))
		}
		first := slices.Sorted(maps.Keys(whole.Counterexample))[:256]
		for _, name := range append(first, "penguin", "zoo", "swims") {
			if value, named := outline.Counterexample[name]; !named || value != whole.Counterexample[name] {
				t.Errorf("%s: the outline is wrong about %s", closure, name)
			}
		}
	}
}

func TestConflictOfAWholeTable(t *testing.T) {
	table := slices.IndexFunc(generate.Families, func(f generate.Family) bool { return f.Name == "table" })
	rows := generate.Families[table].Write(500, 0)
	conflict, err := rankText(t, "a0 |~ other\n"+rows).Conflict(t.Context())
	if got := textsOf(conflict); err != nil || !slices.Equal(got, strings.Split(strings.TrimSpace(rows), "\n")) {
		t.Errorf("the conflict has %d statements, and the table 501: %v", len(got), err)
	}
	_, withHole, _ := strings.Cut(rows, "\n")
	if !rankText(t, withHole).Consistent {
		t.Error("the table is inconsistent without its first row")
	}
}
