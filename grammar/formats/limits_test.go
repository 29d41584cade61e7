package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/generate"
)

func TestLimits(t *testing.T) {
	const million = 1_000_000
	repeat := strings.Repeat
	for _, c := range []struct{ name, path, text, message string }{
		{"size", "a.lp", repeat(" ", grammar.MaxFileSize+1), "larger than"},
		{"infocf parentheses", "a.cl", "k{" + repeat("(", million) + "}", "nest at most"},
		{"infocf negations", "a.clq", "(" + repeat("!", million), "nest at most"},
		{"infocf length", "a.cl", "k{(" + repeat("a,", million/2+1) + "a|b)}", "at most 1000000"},
		{"infocf errors", "a.cl", "k{" + repeat("(|),\n", 2000) + "}", "after 1000 syntax errors"},
		{"infocf rereading", "a.cl", "k{" + repeat("(a,\n", 900) + repeat("a,", 100_000) + "a|b|}", "too many syntax errors"},
		{"uct parentheses", "a.txt", repeat("(", million), "nest at most"},
		{"uct implications", "a.txt", repeat("a=>", 2000) + "a", "nest at most"},
		{"asp comments", "a.lp", repeat("%\n", million+1), "at most 1000000"},
		{"asp parentheses", "a.lp", "query" + repeat("(", million), "nest at most"},
		{"asp negations", "a.lp", "query(" + repeat("-", million), "nest at most"},
		{"asp pools", "a.lp", "query(f(" + repeat("(a;b),", 60) + "c)).", "may expand"},
	} {
		t.Run(c.name, func(t *testing.T) {
			faults := parse(t, c.path, c.text).Errors
			if len(faults) == 0 || len(faults) > grammar.MaxErrors+1 {
				t.Fatalf("got %d errors", len(faults))
			}
			if last := faults[len(faults)-1]; !last.Limit || !strings.Contains(last.Message, c.message) {
				t.Errorf("got %+v", last)
			}
		})
	}
}

func TestTooManyStatementsAreRefusedUnread(t *testing.T) {
	const over = grammar.MaxStatements + 1
	for _, c := range []struct{ path, text string }{
		{"a.cl", "k{" + strings.Repeat("(a|b),", over) + "}"},
		{"a.txt", strings.Repeat("a\n", over)},
		{"a.lp", "query(" + strings.Repeat("a;", over-1) + "a)."},
	} {
		if file := parse(t, c.path, c.text); len(file.Statements) > 0 || len(file.Errors) != 1 || !file.Errors[0].Limit {
			t.Errorf("%s: got %d statements and the errors %.200v", c.path, len(file.Statements), file.Errors)
		}
	}
	// Neither blank lines nor the signs in a comment count.
	for path, text := range map[string]string{"a.cl": "k{(a|b)}", "a.txt": "a ~> b", "a.lp": "query(a)."} {
		if file := parse(t, path, text+" %"+strings.Repeat("(;", over)+strings.Repeat("\n", over)); len(file.Statements) != 1 || len(file.Errors) > 0 {
			t.Errorf("%s: got %d statements and the errors %.200v", path, len(file.Statements), file.Errors)
		}
	}
}

func TestLongRunsAreFlat(t *testing.T) {
	const operands = 100_000
	for path, text := range map[string]string{
		"a.cl":  "k{(" + strings.Repeat("a,", operands-1) + "a|b)}",
		"a.txt": strings.Repeat("a<=>", operands-1) + "a",
	} {
		if got := len(parse(t, path, text).Statements[0].Claim.Consequent.Args); got != operands {
			t.Errorf("%s: got %d operands, want %d", path, got, operands)
		}
	}
}

func TestRefusesAResultPastALimit(t *testing.T) {
	for _, c := range []struct {
		text    string
		to      formats.Format
		message string
	}{
		{strings.Repeat("a <-> (", 100) + "a" + strings.Repeat(")", 100), formats.InfOCF, "limit of 16 MiB"},
		{strings.Repeat("a -> ", 900) + "a", formats.UCT, "nest at most"},
	} {
		if _, _, err := formats.Convert(grammar.Parse(c.text), c.to); !strings.Contains(fmt.Sprint(err), c.message) {
			t.Errorf("to %s: got the error %v", c.to, err)
		}
	}
}

func BenchmarkFormats(b *testing.B) {
	for _, rules := range []int{10_000, 100_000} {
		file := grammar.Parse(generate.Taxonomy(rules))
		for _, format := range foreign {
			text, _, err := formats.Convert(file, format)
			if err != nil {
				b.Fatal(err)
			}
			b.Run(fmt.Sprint("read/", format, "/", rules), func(b *testing.B) {
				for b.Loop() {
					readAs(b, text, formats.Options{Format: format})
				}
			})
			b.Run(fmt.Sprint("write/", format, "/", rules), func(b *testing.B) {
				for b.Loop() {
					_, _, _ = formats.Convert(file, format)
				}
			})
		}
	}
}
