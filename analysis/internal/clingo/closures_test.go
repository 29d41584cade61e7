package clingo

import (
	"flag"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

var effort = flag.Int("effort", 1, "how many times more bases the property tests try")

// exceptionalCase draws until the antecedent has a finite rank above 0, where closures differ and their programs run.
func exceptionalCase(seed uint64) (claims []grammar.Claim, antecedent *grammar.Formula, random *rand.Rand) {
	random = rand.New(rand.NewPCG(seed, 1))
	for {
		if claims = truthtable.Claims(generate.Small(random)); seed%3 == 0 {
			claims = append(claims, exclusive(random))
		}
		antecedent = truthtable.And(smallFormula(random), smallFormula(random))
		if rank := truthtable.RankOf(antecedent, claims); rank > 0 && rank != truthtable.Infinite {
			return claims, antecedent, random
		}
	}
}

func following(claims []grammar.Claim, q *logic.Question, antecedent *grammar.Formula, closure string) (literals []logic.Literal) {
	atoms := map[logic.Atom]bool{}
	note := func(atom logic.Atom) { atoms[atom] = true }
	for _, rule := range append(slices.Clone(compile(claims).Rules), logic.Rule{Consequent: q.Antecedent}) {
		rule.EachAtom(note)
	}
	for _, atom := range slices.Sorted(maps.Keys(atoms)) {
		positive := &grammar.Formula{Op: grammar.Atom, Name: q.Name(atom)}
		for literal, f := range map[logic.Literal]*grammar.Formula{logic.Positive(atom): positive, logic.Positive(atom).Not(): truthtable.Not(positive)} {
			if truthtable.Entails(claims, grammar.Claim{Antecedent: antecedent, Consequent: f}, closure) {
				literals = append(literals, literal)
			}
		}
	}
	return literals
}

// checkClosures asks the open question, and one for each consequent, under each closure.
func checkClosures(t *testing.T, runner Runner, claims []grammar.Claim, antecedent *grammar.Formula, consequents ...*grammar.Formula) {
	t.Helper()
	base := compile(claims)
	var asked []grammar.Claim
	var questions []*logic.Question
	for _, consequent := range append(consequents, &grammar.Formula{Op: grammar.Open}) {
		claim := grammar.Claim{Antecedent: antecedent, Consequent: consequent}
		asked, questions = append(asked, claim), append(questions, base.Ask(claim))
	}
	result, err := Rank(t.Context(), runner, base, questions, nil)
	if err != nil {
		t.Fatal(err)
	}
	for closure := range methods {
		for i, claim := range asked {
			got, err := result.Answer(t.Context(), i, closure)
			switch {
			case err != nil:
				t.Errorf("%s under %s: %v\nin %v", claim, closure, err, claims)
			case claim.IsOpen():
				if want := following(claims, questions[i], antecedent, closure); !slices.Equal(got.Follows, want) {
					t.Errorf("%s under %s gives %v, want %v\nin %v", claim, closure, got.Follows, want, claims)
				}
			case got.Entailed != truthtable.Entails(claims, claim, closure):
				t.Errorf("%s under %s is %t\nin %v", claim, closure, got.Entailed, claims)
			}
		}
	}
}

func TestProgramsAgreeWithTruthTable(t *testing.T) {
	for name, test := range map[string]struct {
		path  string
		bases int
	}{"installed": {clingotest.Path(t), 16}, "bundled": {clingotest.Bundled(t), 3}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			runner := realClingo(t, test.path)
			for seed := range uint64(test.bases * *effort) {
				claims, antecedent, random := exceptionalCase(seed)
				either := &grammar.Formula{Op: grammar.Or, Args: []*grammar.Formula{smallFormula(random), smallFormula(random)}}
				checkClosures(t, runner, claims, antecedent, smallFormula(random), either)
			}
		})
	}
}

// Random bases seldom set the closures apart.
func TestProgramsWhereClosuresDiffer(t *testing.T) {
	t.Parallel()
	runner := realClingo(t, clingotest.Path(t))
	for _, text := range []string{
		"bird |~ flies\nbird & red |~ flies",
		"bird |~ flies\nbird |~ has_wings\npenguin -> bird\npenguin |~ !flies\npenguin |~ has_wings",
		"bird |~ flies\npenguin -> bird\npenguin |~ !flies\npenguin |~ swims\nswims |~ wet\npenguin & flies & !wet |~ swims",
		"bird |~ flies\nbird |~ sings\nsome <-> flies | sings\nbird & !(flies & sings) |~ some",
		"bird |~ flies\nbird |~ sings\nbird |~ nests\nbird & (!flies | !sings & !nests) |~ sings",
		"true |~ !a\ntrue |~ !b\nb |~ e\ntrue |~ !e\none of a, b, !k\nat most one of a, e\nk |~ a",
		// Leaving out the second rule, since no rule wants x true, would lose this under preferential.
		"x | y |~ b\nx |~ !b\ny |~ b",
	} {
		claims := truthtable.Claims(text)
		last := len(claims) - 1
		checkClosures(t, runner, claims[:last], claims[last].Antecedent, claims[last].Consequent)
	}
}
