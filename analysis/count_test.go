package analysis_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

// smallCount has operands that seldom hold, so that even thirty of them may leave a base consistent.
func smallCount(random *rand.Rand) string {
	operands := make([]string, 2+random.IntN([]int{3, 8, 30}[random.IntN(3)]))
	for i := range operands {
		operands[i] = generate.SmallFormula(random)
		for more := len(operands); more > 2; more /= 2 {
			operands[i] += " & " + generate.SmallFormula(random)
		}
	}
	return []string{"one of ", "at most one of "}[random.IntN(2)] + strings.Join(operands, ", ")
}

func TestCountsAgreeWithTruthTable(t *testing.T) {
	t.Parallel()
	seen := map[analysis.Verdict]bool{}
	eachSmallBase(t, 60, func(random *rand.Rand, text string) {
		stated := smallCount(random)
		text += stated + "\n"
		ranking := rankText(t, text)
		claims := claimsOf(ranking.Base.Statements)
		if got, want := ranksOf(ranking), truthtable.Ranks(claims); !slices.Equal(got, want) {
			t.Errorf("with %s, ranks %v, want %v", stated, got, want)
		}
		questions := smallQuestions(t, random, 1)
		for _, count := range []string{stated, smallCount(random), smallCount(random)} {
			questions = append(questions, ask(t, count, "rational"))
		}
		for _, q := range questions {
			want := !ranking.Consistent || truthtable.Entails(claims, q.Claim, q.Closure)
			why, err := ranking.Explain(t.Context(), q)
			if err != nil || why.Verdict.Holds() != want || ranking.Answer(t.Context(), q).Verdict != why.Verdict {
				t.Fatalf("%v should be %t in:\n%s", q, want, text)
			}
			checkExplanation(t, ranking, q, why)
			seen[why.Verdict] = true
		}
	})
	if !seen[analysis.Entailed] || !seen[analysis.NotEntailed] || !seen[analysis.Inconsistent] {
		t.Errorf("saw only %v", seen)
	}
}
