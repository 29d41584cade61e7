package benchmarks

import (
	"context"
	"testing"
	"time"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/generate"
)

// BenchmarkCInference sets c-inference against System W, on the first ten questions of a base, and on the first ten
// that need the search for impacts. Each run ranks the base afresh, and each question has ten seconds.
func BenchmarkCInference(b *testing.B) {
	const candidates = 3000
	random := func(atoms, rules int) string {
		for seed := uint64(0); ; seed++ {
			if ranking := rankedAfresh(b, generate.Random(seed, atoms, rules, 0)); !ranking.Consistent || ranking.Levels < 2 {
				continue
			}
			if text := generate.Random(seed, atoms, rules, candidates); len(searchedIn(b, text)) == 10 {
				return text
			}
		}
	}
	for _, base := range []struct {
		name string
		text func() string
	}{
		{"random-60-60", func() string { return random(60, 60) }},
		{"random-120-160", func() string { return random(120, 160) }},
		{"taxonomy-10000", func() string { return generate.Taxonomy(10_000) + generate.TaxonomyQuestions(10_000, candidates) }},
		{"compound-10000", func() string {
			return generate.CompoundTaxonomy(10_000) + generate.TaxonomyQuestions(10_000, candidates)
		}},
	} {
		b.Run(base.name, func(b *testing.B) {
			text := base.text()
			b.Run("any", func(b *testing.B) { againstSystemW(b, text, rankedAfresh(b, text).Base.Questions[:10]) })
			b.Run("searched", func(b *testing.B) { againstSystemW(b, text, searchedIn(b, text)) })
		})
	}
}

func againstSystemW(b *testing.B, text string, questions []*analysis.Statement) {
	spent, unknown := map[string]time.Duration{}, 0
	for b.Loop() {
		for _, closure := range []string{"system-w", "c-inference"} {
			ranking := rankedAfresh(b, text)
			start := time.Now()
			for _, s := range questions {
				ctx, cancel := context.WithTimeout(b.Context(), 10*time.Second)
				if ranking.Answer(ctx, s.Question(closure)).Verdict == analysis.Unknown {
					unknown++
				}
				cancel()
			}
			spent[closure] += time.Since(start)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(spent["c-inference"].Seconds()*1000/float64(b.N), "ms")
	b.ReportMetric(float64(spent["c-inference"])/float64(spent["system-w"]), "x-system-w")
	b.ReportMetric(float64(unknown)/float64(b.N), "unknown")
}

func rankedAfresh(b *testing.B, text string) *analysis.Ranking {
	document, err := analysis.Read("base.klm", []byte(text), formats.Options{})
	if err != nil {
		b.Fatal(err)
	}
	ranking, err := analysis.Load(document, analysis.Disk{}).Rank(b.Context(), nil)
	if err != nil {
		b.Fatal(err)
	}
	return ranking
}

// searchedIn returns up to ten questions about exceptions that System W entails, and preferential closure does not.
func searchedIn(b *testing.B, text string) (questions []*analysis.Statement) {
	ranking := rankedAfresh(b, text)
	for _, s := range ranking.Base.Questions {
		holds := func(closure string) bool { return ranking.Answer(b.Context(), s.Question(closure)).Verdict.Holds() }
		if rank, _ := ranking.RankOf(b.Context(), s.Claim.Antecedent); rank > 0 && holds("system-w") && !holds("preferential") {
			if questions = append(questions, s); len(questions) == 10 {
				break
			}
		}
	}
	return questions
}
