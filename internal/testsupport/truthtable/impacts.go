package truthtable

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/klm-lang/klm/grammar"
)

// Accepts reports whether the impacts, one for each claim and nil for 0, make the cheapest
// possible world that verifies a rule cost less than each that falsifies it.
func Accepts(claims []grammar.Claim, impacts []*big.Int, rule grammar.Claim) bool {
	cost := func(broken ruleSet) *big.Int {
		sum := new(big.Int)
		for i, impact := range impacts {
			if impact != nil && broken&(1<<i) != 0 {
				sum.Add(sum, impact)
			}
		}
		return sum
	}
	return newTable(claims, Ranks(claims), rule).everyFalsifierLoses(func(v, f ruleSet) bool { return cost(v).Cmp(cost(f)) < 0 })
}

// allImpactsAccept looks for impacts that accept each rule and not the question. Then some verifier of each rule
// costs less than all of its falsifiers, and some falsifier of the question costs no more than any of its
// verifiers. It tries every choice of those worlds.
func (t table) allImpactsAccept() bool {
	var rules [][][]inequality
	for i, claim := range t.claims {
		if t.ranks[i] != Infinite {
			own := newTable(t.claims, t.ranks, claim)
			rules = append(rules, t.waysToWin(own.verifiers, own.falsifiers, true))
		}
	}
	slices.SortStableFunc(rules, func(a, b [][]inequality) int { return cmp.Compare(len(a), len(b)) })
	return !someChoiceIsSolvable(nil, append([][][]inequality{t.waysToWin(t.falsifiers, t.verifiers, false)}, rules...))
}

// waysToWin gives, for each winner, the inequalities by which it beats all the losers.
func (t table) waysToWin(winners, losers []ruleSet, strict bool) (ways [][]inequality) {
	losers = minimalSets(losers)
	for _, winner := range minimalSets(winners) {
		var way []inequality
		for _, loser := range losers {
			factors := make([]int64, len(t.claims))
			for i := range factors {
				factors[i] = int64(loser>>i&1) - int64(winner>>i&1)
			}
			way = append(way, inequality{factors, strict})
		}
		ways = append(ways, way)
	}
	return ways
}

// minimalSets leaves out each set that has another within it, since it is never cheaper than that one.
func minimalSets(sets []ruleSet) (minimal []ruleSet) {
	for _, set := range slices.Sorted(slices.Values(sets)) {
		if !slices.ContainsFunc(minimal, func(other ruleSet) bool { return other&^set == 0 }) {
			minimal = append(minimal, set)
		}
	}
	return minimal
}

func someChoiceIsSolvable(chosen []inequality, open [][][]inequality) bool {
	return solvable(chosen) && (len(open) == 0 || slices.ContainsFunc(open[0], func(way []inequality) bool {
		return someChoiceIsSolvable(slices.Concat(chosen, way), open[1:])
	}))
}
