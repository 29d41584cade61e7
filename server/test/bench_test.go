package test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
)

const benchRules = 10_000

func reportLatency(b *testing.B, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(times[len(times)*95/100].Seconds()*1000, "p95-ms")
}

// BenchmarkEditToSquiggle times a new line until its diagnostic arrives. The line
// is then taken away again, outside the timing.
func BenchmarkEditToSquiggle(b *testing.B) {
	for _, c := range []struct{ name, base, line, code string }{
		{"syntax", generate.Taxonomy(benchRules), "k1 |~\n", "syntax"},
		{"impossible", generate.Taxonomy(benchRules), "k3000 |~ !t3000\n", "impossible"},
		{"inconsistent", generate.Taxonomy(benchRules), "k3000 & !k3000\n", "inconsistent"},
		{"questions", generate.Taxonomy(benchRules) + "? k3000 |~ ?\n? k3000 |~ t1\n? k3000 |~ t2999\n", "k1 |~\n", "syntax"},
		{"compound", generate.CompoundTaxonomy(benchRules), "k3000 |~ !k3000\n", "impossible"},
	} {
		b.Run(c.name, func(b *testing.B) {
			e := start(b, "rich", nil)
			e.open("a.klm", c.base)
			e.settle()
			middle := strings.LastIndex(c.base[:len(c.base)/2], "\n") + 1
			var times []time.Duration
			for b.Loop() {
				began := time.Now()
				e.replace("a.klm", middle, middle, c.line)
				e.await("the squiggle", func() bool {
					return slices.ContainsFunc(e.diagnostics[e.uri("a.klm")].Diagnostics, func(d diagnostic) bool { return d.Code == c.code })
				})
				times = append(times, time.Since(began))
				e.replace("a.klm", middle, middle+len(c.line), "")
				e.settle()
			}
			reportLatency(b, times)
		})
	}
}

// BenchmarkHoverWhileBusy times a hover on a rule's first atom, with all its reasons.
func BenchmarkHoverWhileBusy(b *testing.B) {
	base := generate.Taxonomy(benchRules)
	hovers := func(b *testing.B, e *editor, keepBusy func()) {
		var times []time.Duration
		for b.Loop() {
			keepBusy()
			time.Sleep(3 * time.Millisecond) // A person's hovers do not find the server awake.
			began := time.Now()
			reply := e.call("textDocument/hover", e.with("a.klm", "position", position{Line: len(times) * 997 % benchRules}))
			if times = append(times, time.Since(began)); !strings.Contains(string(reply.Result), "Computed by") {
				b.Fatalf("the hover is %s", reply.Result)
			}
		}
		reportLatency(b, times)
	}
	b.Run("clingo", func(b *testing.B) {
		e := start(b, "rich", object{"clingoPath": clingotest.Path(b)})
		e.open("a.klm", base)
		e.awaitState("a.klm", "clingo")
		// A save starts clingo again unless it is running.
		hovers(b, e, func() { e.notify("textDocument/didSave", e.document("a.klm")) })
	})
	for name, count := range map[string]int{"question": 1, "questions": 8} {
		b.Run(name, func(b *testing.B) {
			e := start(b, "rich", nil)
			e.open("a.klm", base+strings.Repeat(hardQuestion, count))
			e.call("klm/ranking", e.document("a.klm"))
			hovers(b, e, func() {})
		})
	}
}
