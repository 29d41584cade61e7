//go:build unix

package benchmarks

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

func build(b *testing.B) string {
	binary := filepath.Join(b.TempDir(), "klm")
	if output, err := exec.Command("go", "build", "-o", binary, "github.com/klm-lang/klm/cmd/klm").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	return binary
}

// measure runs a whole process again and again. It reports the median time and the peak memory, and returns the last output.
func measure(b *testing.B, binary, text string, args ...string) (time.Duration, []byte) {
	file := filepath.Join(b.TempDir(), "base.klm")
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		b.Fatal(err)
	}
	var times []time.Duration
	var output []byte
	peak := 0.0
	for b.Loop() {
		process := exec.Command(binary, append(args, file)...)
		start := time.Now()
		var err error
		if output, err = process.Output(); err != nil {
			b.Fatal(err)
		}
		times = append(times, time.Since(start))
		peak = max(peak, float64(process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss))
	}
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	// A child's peak is never below its parent's, so for a small base it says nothing.
	if len(text) > 1<<19 {
		b.ReportMetric(peak/1e6, "MB")
	}
	slices.Sort(times)
	median := times[len(times)/2]
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median.Seconds()*1000, "ms")
	return median, output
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

// consistentRandom takes the first seed from the given one that gives a consistent base.
func consistentRandom(seed uint64, questions int) (text string, used uint64) {
	for ; ; seed++ {
		if text = generate.Random(seed, 120, 160, questions); isConsistent(text) {
			return text, seed
		}
	}
}

func BenchmarkCommand(b *testing.B) {
	binary := build(b)
	random, _ := consistentRandom(0, 10)
	tenQuestions, thousandQuestions := generate.TaxonomyQuestions(325, 10), generate.TaxonomyQuestions(10_000, 1000)
	viaClingo := "query --engine clingo --clingo=" + clingotest.Path(b)
	for _, work := range []struct {
		name, command, text string
		baseline            bool
	}{
		{"start-up", "rank --version", "", false},
		{"query/taxonomy-325", "query", generate.Taxonomy(325) + tenQuestions, true},
		{"query/compound-325", "query", generate.CompoundTaxonomy(325) + tenQuestions, true},
		{"query/random-120-160", "query", random, true},
		{"rank/taxonomy-2000", "rank", generate.Taxonomy(2000), true},
		{"rank/taxonomy-10000", "rank", generate.Taxonomy(10_000), false},
		{"rank/taxonomy-100000", "rank", generate.Taxonomy(100_000), false},
		{"rank/compound-2000", "rank", generate.CompoundTaxonomy(2000), true},
		{"rank/compound-10000", "rank", generate.CompoundTaxonomy(10_000), false},
		{"rank/compound-100000", "rank", generate.CompoundTaxonomy(100_000), false},
		{"rank/ladder-200", "rank", generate.Ladder(200), true},
		{"rank/ladder-10000", "rank", generate.Ladder(10_000), false},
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
			if median, _ := measure(b, binary, work.text, strings.SplitN(work.command, " ", 4)...); work.baseline {
				reportRatio(b, median, work.text)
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
	var texts []string
	for seed := uint64(0); len(texts) < 3; seed++ {
		var text string
		text, seed = consistentRandom(seed, 2000)
		texts = append(texts, withUndecidedQuestions(text, 10))
	}
	for _, closure := range []string{"lexicographic", "system-w", "preferential", "basic-relevant", "minimal-relevant"} {
		for i, text := range texts {
			b.Run(fmt.Sprintf("%s/random-%d", closure, i), func(b *testing.B) {
				_, output := measure(b, binary, text, "query", "--json", "--timeout=10s", "--closure="+closure)
				b.ReportMetric(float64(bytes.Count(output, []byte(`"entailed":null`))), "unknown")
				b.ReportMetric(float64(bytes.Count(output, []byte(`"entailed":true`))), "entailed")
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
