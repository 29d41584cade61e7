package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/generate"
)

func auditOf(t *testing.T, base *analysis.Base, closure, code string) []analysis.Finding {
	t.Helper()
	findings, err := rankBase(t, base).Audit(t.Context(), closure)
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(findings, func(f analysis.Finding) bool { return code != "" && f.Code != code })
}

const diamond = "quaker |~ pacifist\nrepublican |~ !pacifist\n"

func TestAudit(t *testing.T) {
	const loans = "one of day, week, term\nbook |~ term\nrare |~ day\nfilm |~ week\n"
	const sparrows = "bird |~ flies\nsparrow -> bird\nsparrow |~ flies\n"
	for name, c := range map[string]struct {
		text string
		want []string // for each finding, its line and a part of its message
	}{
		"diamond":           {diamond, []string{"2 add `quaker & republican |~ pacifist` or `quaker & republican |~ !pacifist`"}},
		"decided":           {diamond + "quaker & republican |~ pacifist", nil},
		"disjoint":          {diamond + "at most one of quaker, republican", nil},
		"exception":         {"bird |~ flies\npenguin -> bird\npenguin |~ !flies", nil},
		"by a chain":        {"quaker |~ dove\nrepublican |~ hawk\ndove -> calm\nhawk -> !calm", []string{"2 `quaker & republican |~ hawk`"}},
		"by a list":         {loans, []string{"3 2 more pairs of rules clash likewise"}},
		"by an antecedent":  {"a & (!x | !y) |~ x\nb |~ y", []string{"2 `a & (!x | !y) & b |~ y`"}},
		"most general":      {"friend |~ pacifist\nfriend -> quaker\n" + diamond, []string{"4 `quaker |~ pacifist`, and rational", "1 follows from 2 other"}},
		"siblings":          {diamond + "quaker -> person\nrepublican -> person", []string{"2 or `at most one of quaker, republican` if nothing is both"}},
		"higher rank wins":  {"bird |~ flies\npenguin -> bird\npenguin |~ !flies\npenguin |~ swims\nsick |~ !swims", nil},
		"inherited":         {sparrows, []string{"3 2 other statements, so the Rational Closure is the same without it"}},
		"under another":     {sparrows + "? bird |~ flies under system-w", []string{"3 it may still matter under system-w"}},
		"keeps its rank":    {"bird |~ flies\nbird |~ wings\npenguin -> bird\npenguin |~ !flies\npenguin |~ wings", nil},
		"each other":        {"a -> b\n!b -> !a", []string{"2 it matters under no closure; line 1 could go instead, but not both"}},
		"tautology":         {"a & b |~ a", []string{"1 this holds by logic alone"}},
		"impossible itself": {"a -> false\na |~ b", nil},
	} {
		findings := auditOf(t, loadText(t, c.text), "", "")
		if !slices.EqualFunc(findings, c.want, func(f analysis.Finding, want string) bool {
			line, _ := f.Document.Position(f.Span.Start)
			part, onLine := strings.CutPrefix(want, fmt.Sprint(line, " "))
			return onLine && strings.Contains(f.Message, part) && f.Severity == analysis.Warning
		}) {
			t.Errorf("%s: got %q, want %q", name, messagesOf(findings), c.want)
		}
	}
}

func messagesOf(findings []analysis.Finding) (messages []string) {
	for _, f := range findings {
		messages = append(messages, f.Message)
	}
	return messages
}

func TestAuditFixes(t *testing.T) {
	const both = "quaker & republican |~ "
	for text, added := range map[string][]string{
		diamond: {both + "pacifist\n", both + "!pacifist\n", "at most one of quaker, republican\n"},
		"nixon -> quaker & republican\n" + diamond:       {both + "pacifist\n", both + "!pacifist\n"},
		"? quaker & republican |~ ?\n" + diamond:         {both + "pacifist\n", both + "!pacifist\n"},
		"a & c |~ x\r\nb & c |~ !x # with no line break": {"\r\na & c & b |~ x\r\n", "\r\na & c & b |~ !x\r\n"},
	} {
		var got []string
		for _, fix := range auditOf(t, loadText(t, text), "", "undecided")[0].Fixes(t.Context()) {
			got = append(got, strings.TrimPrefix(applied(text, fix), text))
		}
		if !slices.Equal(got, added) {
			t.Errorf("the fixes for %q add %q, want %q", text, got, added)
		}
	}
}

func TestAuditSparesImports(t *testing.T) {
	for _, c := range []struct{ main, imported, flagged, ending string }{
		{"a -> b\nimport \"other.klm\"", "!b -> !a", "main.klm", "line 1 of `other.klm` could go instead, but not both"},
		{"a -> b & c\nimport \"other.klm\"", "a -> b", "other.klm", "another base that has this file may need it"},
		{"a |~ x\nimport \"other.klm\"", "b |~ !x", "main.klm", "`a & b |~ !x`"},
	} {
		findings := auditOf(t, memory{"main.klm": c.main, "other.klm": c.imported}.load(t), "", "")
		if len(findings) != 1 || findings[0].Document.Path != c.flagged || !strings.HasSuffix(findings[0].Message, c.ending) {
			t.Errorf("%q: got %q, want one in %s that ends in %q", c.main, messagesOf(findings), c.flagged, c.ending)
		}
	}
}

func TestAuditTellsWhatItLeftOut(t *testing.T) {
	for _, c := range []struct {
		traits, kinds, findings int
		ending                  string
	}{
		{1, 20, 1, "at least 99 more pairs of rules clash likewise"},
		{30, 1, 25, "clashes on 5 more traits are left out until these are settled"},
		{21, 10, 21, "the search stopped at 2000 pairs"},
	} {
		var text strings.Builder
		for kind := range c.kinds {
			for trait := range c.traits {
				fmt.Fprintf(&text, "a%d_%d |~ t%[1]d\nb%[1]d_%[2]d |~ !t%[1]d\n", trait, kind)
			}
		}
		got := messagesOf(auditOf(t, loadText(t, text.String()), "", ""))
		if len(got) != c.findings || !strings.HasSuffix(got[len(got)-1], c.ending) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestAuditCutShortNeverLooksClean(t *testing.T) {
	ranking := rankText(t, diamond+"h |~ !("+generate.Pigeonhole(14)+")")
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	expired, stop := context.WithTimeout(t.Context(), 0)
	defer stop()
	for _, ctx := range []context.Context{ctx, expired} {
		if findings, err := ranking.Audit(ctx, ""); !errors.Is(err, context.DeadlineExceeded) || len(findings) == 0 || findings[0].Code != "limit" {
			t.Errorf("got %q, %v", messagesOf(findings), err)
		}
	}
	if findings, err := rankText(t, "a\n!a").Audit(t.Context(), ""); err == nil || findings != nil {
		t.Errorf("an inconsistent base gives %q, %v", messagesOf(findings), err)
	}
}
