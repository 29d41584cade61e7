//go:build unix

package benchmarks

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

// measure runs a whole process again and again, and reports the run with the median time.
func measure(b *testing.B, binary, text string, args ...string) cost {
	args = append(args, save(b, text))
	var runs []cost
	for b.Loop() {
		runs = append(runs, run(b, binary, args...))
	}
	spent := median(runs)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(spent.milliseconds(), "ms")
	b.ReportMetric(spent.peak/1e6, "MB")
	return spent
}

// reportRatio leaves the start of a process out of the baseline, which is in its favour.
func reportRatio(b *testing.B, ours time.Duration, text string) {
	start := time.Now()
	ranked := rankByTextbook(text)
	for _, claim := range ranked.questionsIn(text) {
		ranked.entails(claim)
	}
	b.ReportMetric(float64(time.Since(start))/float64(ours), "x-faster-than-textbook")
}

// randomBases gives the first three random bases that are consistent.
func randomBases(questions int) (texts []string) {
	for seed := uint64(0); len(texts) < 3; seed++ {
		if isConsistent(generate.Random(seed, 120, 160, 0)) {
			texts = append(texts, generate.Random(seed, 120, 160, questions))
		}
	}
	return texts
}

func BenchmarkCommand(b *testing.B) {
	binary := build(b)
	tenQuestions, thousandQuestions := generate.TaxonomyQuestions(325, 10), generate.TaxonomyQuestions(10_000, 1000)
	viaClingo := "query --engine clingo --clingo=" + clingotest.Path(b)
	for _, work := range []struct {
		name, command, text string
		baseline            bool
	}{
		{"rank/taxonomy-2000", "rank", generate.Taxonomy(2000), true},
		{"rank/taxonomy-10000", "rank", generate.Taxonomy(10_000), false},
		{"rank/taxonomy-100000", "rank", generate.Taxonomy(100_000), false},
		{"rank/compound-2000", "rank", generate.CompoundTaxonomy(2000), true},
		{"rank/compound-10000", "rank", generate.CompoundTaxonomy(10_000), false},
		{"rank/compound-100000", "rank", generate.CompoundTaxonomy(100_000), false},
		{"rank/ladder-200", "rank", generate.Ladder(200), true},
		{"query-1000/taxonomy-10000", "query", generate.Taxonomy(10_000) + thousandQuestions, false},
		{"query-1000/compound-10000", "query", generate.CompoundTaxonomy(10_000) + thousandQuestions, false},
		{"clingo/taxonomy-325", viaClingo, generate.Taxonomy(325) + tenQuestions, true},
		{"clingo/compound-325", viaClingo, generate.CompoundTaxonomy(325) + tenQuestions, true},
		{"clingo/taxonomy-10000", viaClingo, generate.Taxonomy(10_000) + tenQuestions, false},
		{"clingo/compound-10000", viaClingo, generate.CompoundTaxonomy(10_000) + tenQuestions, false},
		{"rank/100000-conjuncts", "rank", chain(" & ", 100_000), false},
		{"rank/100000-equivalences", "rank", chain(" <-> ", 100_000), false},
	} {
		b.Run(work.name, func(b *testing.B) {
			if spent := measure(b, binary, work.text, strings.SplitN(work.command, " ", 4)...); work.baseline {
				reportRatio(b, spent.time, work.text)
			}
		})
	}
}

func chain(operator string, length int) string {
	atoms := make([]string, length)
	for i := range atoms {
		atoms[i] = fmt.Sprint("a", i)
	}
	return "x |~ " + strings.Join(atoms, operator) + "\n"
}

// BenchmarkClosures asks about exceptions, since on other questions the closures need no work of their own.
func BenchmarkClosures(b *testing.B) {
	binary := build(b)
	texts := randomBases(2000)
	for i, text := range texts {
		texts[i] = withUndecidedQuestions(text, 10)
	}
	for _, closure := range []string{"lexicographic", "system-w", "preferential", "basic-relevant", "minimal-relevant"} {
		for i, text := range texts {
			b.Run(fmt.Sprintf("%s/random-%d", closure, i), func(b *testing.B) {
				spent := measure(b, binary, text, "query", "--json", "--timeout=10s", "--closure="+closure)
				b.ReportMetric(float64(spent.unknown()), "unknown")
				b.ReportMetric(float64(bytes.Count(spent.output, []byte(`"entailed":true`))), "entailed")
			})
		}
	}
}

func isConsistent(text string) bool {
	theory, err := builtin.Compile(context.Background(), compile(text))
	return err == nil && theory.Consistent
}

// withUndecidedQuestions keeps the first questions whose antecedent is exceptional, and that Rational Closure leaves open both ways.
func withUndecidedQuestions(text string, count int) string {
	ranked := rankByTextbook(text)
	kept, _, _ := strings.Cut(text, "?")
	for _, claim := range ranked.questionsIn(text) {
		denial := grammar.Claim{Antecedent: claim.Antecedent, Consequent: truthtable.Not(claim.Consequent)}
		if count > 0 && !ranked.satisfiable(0, ranked.base.Formula(claim.Antecedent)) && !ranked.entails(claim) && !ranked.entails(denial) {
			kept += "? " + claim.String() + "\n"
			count--
		}
	}
	return kept
}
