//go:build unix

package benchmarks

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/klm-lang/klm/internal/generate"
)

// BenchmarkConclusions sets open questions, the kinds of "no" and diffs against klm rank on the same base.
func BenchmarkConclusions(b *testing.B) {
	binary, folder := build(b), b.TempDir()
	file := func(name, text string) string {
		path := filepath.Join(folder, name+".klm")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			b.Fatal(err)
		}
		return path
	}
	for _, rules := range []int{10_000, 100_000} {
		text := generate.Taxonomy(rules)
		base := file("base", text)
		run := func(name string, args ...string) {
			b.Run(fmt.Sprintf("%s/taxonomy-%d", name, rules), func(b *testing.B) { againstRank(b, binary, base, args) })
		}
		for _, closure := range []string{"rational", "lexicographic", "system-w"} {
			run("open/"+closure, "query", "--json", "--closure", closure, base, lastException(text)+" |~ ?")
		}
		if rules > 10_000 {
			continue
		}
		run("kinds-of-no", "query", base, "--queries", file("questions", generate.TaxonomyQuestions(rules, 2000)))
		_, withoutRoot, _ := strings.Cut(text, "\n")
		leaf, root := file("leaf", text+lastException(text)+" |~ another\n"), file("root", withoutRoot)
		run("diff/leaf", "diff", base, leaf)
		run("diff/root", "diff", base, root)
		run("diff/root-json", "diff", "--json", base, root)
		run("diff/leaf-lexicographic", "diff", "--closure", "lexicographic", base, leaf)
		run("diff/root-lexicographic", "diff", "--closure", "lexicographic", base, root)
	}
}

// lastException names a kind of the deepest level that overrides a trait.
func lastException(taxonomy string) string {
	before := taxonomy[:strings.LastIndex(taxonomy, " |~ !")]
	return before[strings.LastIndex(before, "\n")+1:]
}

// againstRank runs klm rank and a command in turns. It compares CPU time, which other work on the machine disturbs least.
func againstRank(b *testing.B, binary, base string, args []string) {
	var times [2][]time.Duration
	for b.Loop() {
		for i, args := range [][]string{{"rank", base}, args} {
			process := exec.Command(binary, args...)
			// klm diff exits with 1 for bases that differ.
			if err := process.Run(); err != nil && (args[0] != "diff" || process.ProcessState.ExitCode() != 1) {
				b.Fatal(err)
			}
			times[i] = append(times[i], process.ProcessState.UserTime()+process.ProcessState.SystemTime())
		}
	}
	median := func(times []time.Duration) float64 {
		return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(times[1])*1000, "cpu-ms")
	b.ReportMetric(median(times[1])/median(times[0]), "x-rank")
}
