package analysis_test

import (
	"io/fs"
	"path/filepath"
	"slices"
	"testing"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
)

// memory is a set of files by path, with no disk.
type memory map[string]string

func (m memory) Open(path string) (*analysis.Document, error) {
	text, found := m[filepath.ToSlash(path)]
	if !found {
		return nil, fs.ErrNotExist
	}
	return analysis.Read(path, []byte(text), formats.Options{})
}

func (m memory) load(t testing.TB) *analysis.Base {
	t.Helper()
	root, err := m.Open("main.klm")
	if err != nil {
		t.Fatal(err)
	}
	return analysis.Load(root, m)
}

func loadText(t testing.TB, text string) *analysis.Base {
	t.Helper()
	base := memory{"main.klm": text}.load(t)
	if base.Partial() {
		t.Fatalf("%s\nin:\n%s", base.Unread()[0].Message, text)
	}
	return base
}

func rankBase(t testing.TB, base *analysis.Base) *analysis.Ranking {
	t.Helper()
	ranking, err := base.Rank(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	return ranking
}

func rankText(t testing.TB, text string) *analysis.Ranking {
	t.Helper()
	return rankBase(t, loadText(t, text))
}

func ask(t testing.TB, text, closure string) analysis.Question {
	t.Helper()
	q, err := analysis.ParseQuestion(text, closure)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return q
}

func clingoAt(t testing.TB, path string) *analysis.Clingo {
	t.Helper()
	clingo, err := analysis.FindClingo(t.Context(), analysis.ClingoOptions{Path: path})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(clingo.Close)
	return clingo
}

// engine ranks a base, knowing the questions that will follow.
type engine func(*analysis.Base, []analysis.Question) *analysis.Ranking

func builtinEngine(t testing.TB) engine {
	return func(base *analysis.Base, _ []analysis.Question) *analysis.Ranking { return rankBase(t, base) }
}

func clingoEngine(t testing.TB, path string) engine {
	clingo := clingoAt(t, path)
	return func(base *analysis.Base, questions []analysis.Question) *analysis.Ranking {
		t.Helper()
		ranking, err := clingo.Rank(t.Context(), base, questions, nil)
		if err != nil {
			t.Fatalf("%v\nin:\n%s", err, base.Root.Syntax.Text)
		}
		return ranking
	}
}

func withBothEngines(t *testing.T, test func(t *testing.T, rank engine, name string)) {
	t.Run(analysis.EngineBuiltin, func(t *testing.T) {
		t.Parallel()
		test(t, builtinEngine(t), analysis.EngineBuiltin)
	})
	t.Run(analysis.EngineClingo, func(t *testing.T) {
		t.Parallel()
		test(t, clingoEngine(t, clingotest.Path(t)), analysis.EngineClingo)
	})
}

func claimsOf(statements []*analysis.Statement) []grammar.Claim {
	claims := make([]grammar.Claim, len(statements))
	for i, s := range statements {
		claims[i] = s.Claim
	}
	return claims
}

func textsOf(statements []*analysis.Statement) []string {
	texts := make([]string, len(statements))
	for i, s := range statements {
		texts[i] = s.Claim.String()
	}
	return texts
}

func ranksOf(ranking *analysis.Ranking) []int {
	ranks := make([]int, len(ranking.Base.Statements))
	for i, s := range ranking.Base.Statements {
		ranks[i] = int(ranking.Of(s))
	}
	return ranks
}

func applied(text string, fix analysis.Fix) string {
	edits := slices.SortedFunc(slices.Values(fix.Edits), func(a, b analysis.Edit) int { return b.Span.Start - a.Span.Start })
	for _, edit := range edits {
		text = text[:edit.Span.Start] + edit.Text + text[edit.Span.End:]
	}
	return text
}
