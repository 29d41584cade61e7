//go:build unix

package benchmarks

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klm-lang/klm/internal/generate"
)

// sideBySide runs two commands in turns, and reports the first as a multiple of the second.
func sideBySide(b *testing.B, binary, unit string, work, baseline []string) {
	var ours, theirs []cost
	for b.Loop() {
		ours, theirs = append(ours, run(b, binary, work...)), append(theirs, run(b, binary, baseline...))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(ours).milliseconds(), "ms")
	b.ReportMetric(median(ours).ratio(median(theirs)), unit)
}

// BenchmarkAudit sets an audit of each family, at 10,000 statements, against the check without one.
func BenchmarkAudit(b *testing.B) {
	binary := build(b)
	for _, family := range generate.Families {
		b.Run(family.Name, func(b *testing.B) {
			base := save(b, family.Write(10_000, 0))
			sideBySide(b, binary, "x-check", []string{"check", "--audit", "--timeout=0", base}, []string{"check", base})
		})
	}
}

// BenchmarkFolders sets the check of a folder against that of its main.klm, which imports all the other files.
func BenchmarkFolders(b *testing.B) {
	binary := build(b)
	var tree strings.Builder
	for kind := 1; kind < 1000; kind++ {
		fmt.Fprintf(&tree, "c%d -> c%d\nc%[1]d |~ p%[1]d\n", kind, kind/5)
	}
	exceptions := func(file int) (text string) {
		for i := range 5 {
			text += fmt.Sprintf("k%d_%d -> c%d\nk%[1]d_%[2]d |~ !p0\n", file, i, (file+i)%1000)
		}
		return text
	}
	const common = "import \"common.klm\"\n"
	for _, shape := range []struct {
		name   string
		files  int
		common string
		file   func(int) string
	}{
		{"shared", 1000, "c0 |~ p0\n" + tree.String(), func(i int) string { return common + exceptions(i) }},
		{"tests", 1000, generate.Taxonomy(10_000), func(i int) string {
			return common + fmt.Sprintf("case%d -> k%d\ncase%[1]d |~ odd\nexpect case%[1]d |~ odd\nreject k%[2]d |~ odd under system-w\n", i, 4*i)
		}},
		{"chain", 95, "c0 |~ p0\n" + tree.String(), func(i int) string {
			return common + fmt.Sprintf("import \"f%d.klm\"\n", max(i-1, 0)) + exceptions(i)
		}},
		{"mutual", 300, "c0 |~ p0\n" + tree.String(), func(i int) string { return common + "import \"main.klm\"\n" + exceptions(i) }},
	} {
		b.Run(fmt.Sprintf("%s-%d", shape.name, shape.files), func(b *testing.B) {
			folder, files := b.TempDir(), map[string]string{"common.klm": shape.common}
			for i := range shape.files {
				name := fmt.Sprintf("f%d.klm", i)
				files[name] = shape.file(i)
				files["main.klm"] += fmt.Sprintf("import %q\n", name)
			}
			for name, text := range files {
				if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
					b.Fatal(err)
				}
			}
			sideBySide(b, binary, "x-main", []string{"check", folder}, []string{"check", filepath.Join(folder, "main.klm")})
		})
	}
}
