package generate_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

var spreads = []generate.Spread{generate.Flat, generate.Growing, generate.Shrinking, generate.Uneven}

func randomRequest(random *rand.Rand, mostRules, mostClassical int) generate.Layers {
	rules := 1 + random.IntN(mostRules)
	return generate.Layers{
		Rules: rules, Ranks: 1 + random.IntN(1+random.IntN(rules)), Classical: random.IntN(2) * random.IntN(mostClassical+1), Questions: random.IntN(4),
		Seed: random.Uint64(), Spread: spreads[random.IntN(len(spreads))], Compound: random.IntN(2) == 0,
	}
}

func load(t *testing.T, want generate.Layers) *analysis.Base {
	text, err := generate.Layered(want)
	base := analysis.Load(&analysis.Document{Syntax: grammar.Parse(text)}, nil)
	if err != nil || base.Partial() || len(base.Questions) != want.Questions || len(base.Statements) != want.Rules+want.Classical {
		t.Fatalf("%+v: %v\n%s", want, err, text)
	}
	return base
}

func checkRanks(t *testing.T, want generate.Layers, base *analysis.Base, rankOf func(i int) int) {
	counts, distinct := make([]int, want.Ranks), map[string]bool{}
	for i, s := range base.Statements {
		if distinct[s.Claim.String()] = true; s.Claim.Defeasible() && rankOf(i) < want.Ranks {
			counts[rankOf(i)]++
		}
	}
	total := 0
	for _, count := range counts {
		total += count
	}
	if want.Spread == generate.Shrinking {
		slices.Reverse(counts)
	}
	shaped := want.Spread == generate.Uneven || slices.IsSorted(counts)
	if want.Spread == generate.Flat {
		shaped = slices.Max(counts)-slices.Min(counts) <= 1
	}
	if total != want.Rules || slices.Min(counts) == 0 || !shaped || len(distinct) != len(base.Statements) {
		t.Fatalf("%+v gives ranks of %v rules:\n%s", want, counts, base.Root.Syntax.Text)
	}
}

func TestLayeredByTruthTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		want := randomRequest(random, 4, 1)
		base := load(t, want)
		ranks := truthtable.Ranks(truthtable.Claims(base.Root.Syntax.Text)[:len(base.Statements)])
		checkRanks(t, want, base, func(i int) int { return ranks[i] })
	}
}

func TestLargeLayeredBases(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for range 200 {
		want := randomRequest(random, 200, 60)
		base := load(t, want)
		ranking, err := base.Rank(t.Context(), nil)
		if err != nil || !ranking.Consistent {
			t.Fatalf("%+v: %v", want, err)
		}
		checkRanks(t, want, base, func(i int) int { return int(ranking.Of(base.Statements[i])) })
	}
}

func TestFamiliesHaveAboutTheirSize(t *testing.T) {
	for _, family := range generate.Families {
		for _, size := range []int{1, 2, 3, 7, 30, 1000} {
			file := grammar.Parse(family.Write(size, 2))
			if got := len(file.Statements); len(file.Errors) > 0 || got < 3 || size == 1000 && (got < size/2 || got > 2*size) {
				t.Errorf("%s of %d has %d statements: %v", family.Name, size, got, file.Errors)
			}
		}
	}
}
