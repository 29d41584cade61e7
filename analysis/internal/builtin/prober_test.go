package builtin

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

func TestRanksHoldWhenTheReferenceWorldMovesAtEachStep(t *testing.T) {
	defer func(usual int) { costlyEffort = usual }(costlyEffort)
	rank := func(claims []grammar.Claim, effort int) (ranks []int) {
		costlyEffort = effort
		base := logic.Compile(len(claims), func(i int) grammar.Claim { return claims[i] })
		theory, _ := Compile(t.Context(), base)
		byRule, _ := theory.Rank(t.Context(), nil)
		for _, rule := range base.RuleOf {
			ranks = append(ranks, int(byRule[rule]))
		}
		return ranks
	}
	for seed := range uint64(1000) {
		text := generate.Small(rand.New(rand.NewPCG(seed, 2)))
		claims := truthtable.Claims(text)
		if got, want := rank(claims, 0), truthtable.Ranks(claims); !slices.Equal(got, want) {
			t.Fatalf("ranks %v, want %v:\n%s", got, want, text)
		}
	}
	for seed := range 30 {
		for _, text := range []string{generate.Random(uint64(seed), 60, 70, 0), generate.CompoundTaxonomy(300 + seed)} {
			if claims := truthtable.Claims(text); !slices.Equal(rank(claims, 0), rank(claims, 1<<30)) {
				t.Fatalf("moving the reference world changes the ranks of:\n%s", text)
			}
		}
	}
}
