// Package benchmarks measures the klm command on bases of many shapes, and against the textbook algorithm.
package benchmarks

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/analysis/internal/builtin/closures"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

// textbook is the baseline: BaseRank with one fresh solve for each rule and rank, and then
// one for each question and rank, on the same SAT solver as the built-in engine.
type textbook struct {
	base  *logic.Base
	ranks logic.Ranks
}

func compile(text string) *logic.Base {
	claims := truthtable.Claims(text)
	return logic.Compile(len(claims), func(i int) grammar.Claim { return claims[i] })
}

func rankByTextbook(text string) textbook {
	base := compile(text)
	t := textbook{base, logic.Unranked(len(base.Rules))}
	for level := int32(0); level == 0 || slices.Contains(t.ranks, level-1); level++ {
		for i, rule := range base.Rules {
			if rule.Defeasible() && t.ranks[i] == logic.Infinite && t.satisfiable(level, rule.Antecedent) {
				t.ranks[i] = level
			}
		}
	}
	return t
}

func (t textbook) satisfiable(from int32, f *logic.Formula) bool {
	part := *t.base
	part.Rules = []logic.Rule{{Consequent: f}}
	for i, rule := range t.base.Rules {
		if t.ranks[i] >= from {
			part.Rules = append(part.Rules, rule)
		}
	}
	theory, err := builtin.Compile(context.Background(), &part)
	return err == nil && theory.Consistent
}

// entails takes only questions about the base's own atoms.
func (t textbook) entails(claim grammar.Claim) bool {
	q := t.base.Ask(claim)
	for level := range int32(t.ranks.Levels() + 1) {
		if t.satisfiable(level, q.Antecedent) {
			return !t.satisfiable(level, q.Falsifier)
		}
	}
	return true
}

// questionsIn leaves out a question with an atom that the base lacks.
func (t textbook) questionsIn(text string) (claims []grammar.Claim) {
	for _, s := range grammar.Parse(text).Statements {
		known := s.Kind.IsQuestion()
		for atom := range s.Claim.Atoms() {
			_, inBase := t.base.Number(atom.Name)
			known = known && inBase
		}
		if known {
			claims = append(claims, s.Claim)
		}
	}
	return claims
}

// The short cuts of the built-in engine matter most on bases too large for a truth table.
func TestBuiltinEngineAgreesWithTextbook(t *testing.T) {
	texts := []string{
		generate.Taxonomy(325) + generate.TaxonomyQuestions(325, 50), generate.CompoundTaxonomy(325) + generate.TaxonomyQuestions(325, 50),
		generate.Ladder(30) + "? c20 |~ f\n? c7 |~ f",
	}
	chain := "c0 |~ !c150\nc70 |~ !c75\n"
	for i := range 200 {
		chain += fmt.Sprintf("c%d |~ c%d\n", i, i+1)
	}
	texts = append(texts, chain)
	for seed := range uint64(8) {
		texts = append(texts, generate.Random(seed, 50, 60, 20))
	}
	for i, text := range texts {
		want := rankByTextbook(text)
		theory, _ := builtin.Compile(t.Context(), want.base)
		ranks, _ := theory.Rank(t.Context(), nil)
		if !slices.Equal(ranks, want.ranks) {
			t.Fatalf("base %d: ranks %v, want %v", i, ranks, want.ranks)
		}
		if !theory.Consistent {
			continue
		}
		for _, claim := range want.questionsIn(text) {
			if got, _ := closures.All[0].Answer(t.Context(), theory.Ranked(ranks), want.base.Ask(claim)); got.Entailed != want.entails(claim) {
				t.Errorf("base %d: %v is entailed: %t", i, claim, got.Entailed)
			}
		}
	}
}
