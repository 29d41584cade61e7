package clingo

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

func compile(claims []grammar.Claim) *logic.Base {
	return logic.Compile(len(claims), func(i int) grammar.Claim { return claims[i] })
}

func realClingo(t *testing.T, path string) Runner {
	if !strings.HasSuffix(path, ".js") {
		return Native{Path: path}
	}
	worker := NewWorker("node", path)
	t.Cleanup(worker.Close)
	return worker
}

func smallFormula(random *rand.Rand) *grammar.Formula {
	return truthtable.Claims(generate.SmallFormula(random))[0].Consequent
}

// exclusive is a "one of" or an "at most one of", which often repeats a member.
func exclusive(random *rand.Rand) grammar.Claim {
	f := &grammar.Formula{Op: []grammar.Op{grammar.OneOf, grammar.AtMostOne}[random.IntN(2)]}
	for range 2 + random.IntN(3) {
		f.Args = append(f.Args, smallFormula(random))
	}
	if random.IntN(4) == 0 {
		f.Args = append(f.Args, f.Args[0])
	}
	return grammar.Claim{Consequent: f}
}

func TestExclusiveKindsAsStatementsAndQuestions(t *testing.T) {
	t.Parallel()
	runner := realClingo(t, clingotest.Path(t))
	for seed := range uint64(25) {
		random := rand.New(rand.NewPCG(seed, 0))
		claims := append(truthtable.Claims(generate.Small(random)), exclusive(random))
		base := compile(claims)
		var asked []grammar.Claim
		var questions []*logic.Question
		for range 8 {
			claim := exclusive(random)
			asked, questions = append(asked, claim), append(questions, base.Ask(claim))
		}
		result, err := Rank(t.Context(), runner, base, questions, nil)
		if err != nil {
			t.Fatal(err)
		}
		var ranks []int
		for _, rule := range base.RuleOf {
			ranks = append(ranks, int(result.Ranks[rule]))
		}
		if want := truthtable.Ranks(claims); !slices.Equal(ranks, want) || result.Consistent != truthtable.Consistent(claims) {
			t.Errorf("seed %d: ranks %v, consistent %t; want %v", seed, ranks, result.Consistent, want)
		}
		for i, claim := range asked {
			if got, err := result.Answer(t.Context(), i, "rational"); err != nil || got.Entailed != truthtable.Entails(claims, claim, "rational") {
				t.Errorf("seed %d: %s is %v, %v", seed, claim, got, err)
			}
		}
	}
}
