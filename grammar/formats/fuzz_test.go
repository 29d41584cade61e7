package formats_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
)

func FuzzInfOCF(f *testing.F) { fuzzReader(f, "a.cl", formats.InfOCF) }

func FuzzUCT(f *testing.F) { fuzzReader(f, "a.txt", formats.UCT) }

func FuzzASP(f *testing.F) { fuzzReader(f, "a.lp", formats.ASP) }

func FuzzDetection(f *testing.F) { fuzzReader(f, "a.txt", "") }

func fuzzReader(f *testing.F, path string, format formats.Format) {
	for _, c := range readable {
		f.Add(c.text)
	}
	for _, c := range faulty {
		f.Add(unmark.Replace(c.text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := formats.Parse(path, text, formats.Options{Format: format})
		if several, ok := errors.AsType[*formats.SeveralBasesError](err); ok {
			file, err = formats.Parse(path, text, formats.Options{Format: format, Base: several.Names[1]})
		}
		switch {
		case err != nil && format != "":
			t.Fatal(err)
		case err == nil:
			checkSpans(t, file)
			// Converting the statements that were read also covers those of a faulty file.
			file.Errors = nil
			checkConversions(t, file)
		}
	})
}

func checkSpans(t *testing.T, file *grammar.File) {
	t.Helper()
	check := func(span grammar.Span, from int) int {
		if span.Start < from || span.End < span.Start || span.End > len(file.Text) {
			t.Fatalf("the span %v is not between %d and %d", span, from, len(file.Text))
		}
		return span.Start
	}
	var statement, comment, fault int
	for _, s := range file.Statements {
		statement = check(s.Span, statement)
		for atom := range s.Claim.Atoms() {
			check(atom.Span.Shift(s.Span.Start), 0)
		}
	}
	for _, c := range file.Comments {
		comment = check(c.Span, comment)
	}
	for _, e := range file.Errors {
		check(e.Span, 0)
		fault = check(e.Statement, fault)
	}
}

func checkConversions(t *testing.T, file *grammar.File) {
	t.Helper()
	for _, to := range []formats.Format{formats.KLM, formats.InfOCF, formats.UCT, formats.ASP} {
		text, notes, err := formats.Convert(file, to)
		if _, refused := errors.AsType[*formats.ConvertError](err); refused || err != nil && strings.Contains(err.Error(), "at most") {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		back := readAs(t, text, formats.Options{Format: to})
		if len(back.Statements) < len(file.Statements) && !strings.Contains(strings.ToLower(file.Text), "closure") {
			t.Fatalf("%s lost statements in\n%s", statements(file), text)
		}
		if to != formats.KLM {
			continue
		}
		if len(notes) == 0 && statements(back) != statements(file) {
			t.Fatalf("%s became %s", statements(file), statements(back))
		}
		for _, comment := range file.Comments {
			if !strings.Contains(text, comment.Text) {
				t.Fatalf("the comment %q is not in\n%s", comment.Text, text)
			}
		}
	}
}
