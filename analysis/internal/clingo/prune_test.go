package clingo

import (
	"math/rand/v2"
	"testing"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

func bearingClaims(claims []grammar.Claim, question grammar.Claim) (kept []grammar.Claim) {
	base := compile(claims)
	for _, rule := range newPruner(base).bearingOn(base.Ask(question)) {
		kept = append(kept, claims[base.FirstClaim[rule]])
	}
	return kept
}

func TestPruningChangesNoAnswer(t *testing.T) {
	t.Parallel()
	pruned := 0
	for seed := range uint64(300 * *effort) {
		random := rand.New(rand.NewPCG(seed, 2))
		claims := truthtable.Claims(generate.Small(random))
		if seed%3 == 0 {
			claims = append(claims, exclusive(random))
		}
		question := grammar.Claim{Antecedent: smallFormula(random), Consequent: smallFormula(random)}
		kept := bearingClaims(claims, question)
		if len(kept) == len(claims) {
			continue
		}
		pruned++
		for closure := range methods {
			if truthtable.Entails(kept, question, closure) != truthtable.Entails(claims, question, closure) {
				t.Errorf("%s under %s differs between %v and %v", question, closure, claims, kept)
			}
		}
	}
	if pruned < 100 {
		t.Errorf("only %d bases lost a rule", pruned)
	}
}

func TestPruningLeavesLittleOfATaxonomy(t *testing.T) {
	t.Parallel()
	kept := bearingClaims(truthtable.Claims(generate.Taxonomy(3000)), truthtable.Claims("k1000 |~ t1")[0])
	if len(kept) == 0 || len(kept) > 60 {
		t.Errorf("%d rules are left", len(kept))
	}
}
