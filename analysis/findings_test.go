package analysis_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/generate"
)

func findingsOf(t *testing.T, base *analysis.Base) []analysis.Finding {
	t.Helper()
	ranking := rankBase(t, base)
	findings, err := ranking.Findings(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range base.Questions {
		findings = append(findings, ranking.Judge(t.Context(), s, ranking.Answer(t.Context(), s.Question(base.Closure)))...)
	}
	return findings
}

// brief gives "file:line severity code [related lines]", and leaves out the file main.klm.
func brief(findings []analysis.Finding) []string {
	place := func(document *analysis.Document, offset int) string {
		line, _ := document.Position(offset)
		return strings.TrimPrefix(fmt.Sprintf("%s:%d", filepath.ToSlash(document.Path), line), "main.klm:")
	}
	var lines []string
	for _, f := range findings {
		line := fmt.Sprintf("%s %v %s", place(f.Document, f.Span.Start), f.Severity, f.Code)
		var related []string
		for _, s := range f.Related {
			related = append(related, place(s.Document, s.Span.Start))
		}
		if related != nil {
			line += fmt.Sprint(" ", related)
		}
		lines = append(lines, line)
	}
	return lines
}

func TestFindings(t *testing.T) {
	for _, test := range []struct {
		name, text string
		others     memory
		want       string // briefs, with "; " between them
		says       string // part of the first message
	}{
		{name: "a good base", text: penguins + "expect penguin |~ !flies\nreject penguin |~ flies"},
		{name: "syntax", text: "a |~\nb |~ c", want: "1 error syntax"},
		{name: "unknown closure", text: "a |~ b\n? a |~ b under skeptical", want: "2 error syntax", says: "rational, lexicographic, system-w"},
		{name: "two closure lines", text: "closure system-w\nclosure rational", want: "2 error syntax"},
		{name: "limit", text: strings.Repeat("(", 5000) + "a", want: "1 error limit"},
		{name: "encoding", text: "V\xf6gel |~ fliegen", want: "1 warning encoding"},
		{name: "a bare fact", text: penguins + "penguin\nexpect bird |~ penguin", says: "`? penguin |~ ...`",
			want: "1 error inconsistent [1 3 4 5]; 3 error inconsistent [1 3 4 5]; 4 error inconsistent [1 3 4 5]; 5 error inconsistent [1 3 4 5]"},
		{name: "the root cause first", text: "sub |~ x\nsub -> a\na |~ b\na |~ !b", says: "`a` is impossible",
			want: "3 error impossible [3 4]; 4 error impossible [3 4]; 1 error impossible [2 3 4]; 2 warning impossible [2 3 4]"},
		{name: "impossible on purpose", text: "a |~ false\nb -> false\nexpect a |~ false"},
		{name: "a self-contradiction", text: "a & !a |~ b", want: "1 error impossible", says: "contradicts itself"},
		{name: "vacuous", text: "a |~ false\n? a |~ !a", want: "2 warning impossible [1]", says: "vacuously"},
		{name: "expectations", text: penguins + "expect penguin |~ has_wings\nreject bird |~ flies",
			want: "5 error expectation [1 2]; 6 error expectation [1]", says: "not entailed under rational"},
		{name: "a closure line", text: penguins + "expect penguin |~ has_wings\nreject penguin |~ has_wings under System-Z\nclosure lexicographic"},
		{name: "duplicate", text: "a |~ b\n(a) ~> b\n? a\n? a", want: "2 warning duplicate [1]; 4 warning duplicate [3]"},
		{name: "case", text: "Bird |~ a\nbird |~ b\nbird |~ c", want: "1 warning similar-atom", says: "did you mean `bird`"},
		{name: "hyphen", text: "a |~ has_wings\nb |~ has-wings", want: "2 warning similar-atom"},
		{name: "ligature", text: "a |~ flies\nb |~ ﬂies", want: "2 warning similar-atom"},
		{name: "a slip", text: penguins + "pengiun |~ swims", want: "5 warning similar-atom"},
		{name: "families of names", text: "c1 |~ c2\nc1 |~ level1\nlevel1 |~ level2\nplan_a |~ plan_b\nplan_a |~ typical\ntypical |~ 100001\natypical |~ 100002\n" +
			"groupA |~ 100001\ngroupA |~ groupB\nowns(a) |~ owns(b)\nowns(a) |~ cat\ncat |~ bat"},
		{name: "unknown atom", text: penguins + "? penguin |~ flys\n? bird |~ fliess | fliess", want: "5 warning unknown-atom; 6 warning unknown-atom"},
		{name: "an atom of a half-typed rule", text: "a |~ b\nc |~\n? c |~ b", want: "2 error syntax"},
		{name: "split operator", text: "a | ~b\na | !c", want: "1 warning split-operator"},
		{name: "missing import", text: "import \"x.klm\"\n? a |~ b", want: "1 error import"},
		{name: "an import with several bases", text: `import "two.cl"`, others: memory{"two.cl": "one{(a|b)}\ntwo{(c|d)}"}, want: "1 error import", says: "`klm convert`"},
		{name: "an import's questions stay out", text: `import "d/a.klm"` + "\nexpect a |~ c",
			others: memory{"d/a.klm": "import \"../b.klm\"\na |~ b\nexpect false", "b.klm": "import \"main.klm\"\nimport \"d/a.klm\"\nb -> c"}},
		{name: "an error two imports away", text: `import "a.klm"`, others: memory{"a.klm": `import "b.klm"`, "b.klm": "x |~"},
			want: "1 error import; a.klm:1 error import; b.klm:1 error syntax"},
		{name: "a conflict across files", text: "import \"a.klm\"\n!a", others: memory{"a.klm": "a"},
			want: "a.klm:1 error inconsistent [a.klm:1 2]; 2 error inconsistent [a.klm:1 2]; 1 error inconsistent [a.klm:1 2]"},
		{name: "an imported cause", text: "import \"a.klm\"\np -> b\np |~ !f", others: memory{"a.klm": "x |~ y\nb -> f"},
			want: "2 warning impossible [a.klm:2 2 3]; 3 error impossible [a.klm:2 2 3]; 1 warning impossible [a.klm:2 2 3]; a.klm:2 error impossible [a.klm:2 2 3]"},
		{name: "an imported effect", text: "import \"a.klm\"\n!p", others: memory{"a.klm": "p -> b"},
			want: "a.klm:1 warning impossible [2]; 1 warning impossible [2]; 2 warning impossible [2]"},
		{name: "an imported cause is marked once", text: "import \"a.klm\"\np |~ x\nq |~ x", others: memory{"a.klm": "!p & !q"},
			want: "2 error impossible [a.klm:1]; 3 error impossible [a.klm:1]; 1 error impossible [a.klm:1]; a.klm:1 error impossible [a.klm:1]"},
		{name: "a duplicate of an imported rule", text: "a |~ b\nimport \"a.klm\"", others: memory{"a.klm": "a |~ b"}, want: "1 warning duplicate [a.klm:1]"},
	} {
		t.Run(test.name, func(t *testing.T) {
			files := memory{"main.klm": test.text}
			for path, text := range test.others {
				files[path] = text
			}
			findings := findingsOf(t, files.load(t))
			if got := strings.Join(brief(findings), "; "); got != test.want {
				t.Fatalf("got  %s\nwant %s", got, test.want)
			}
			if test.says != "" && !strings.Contains(findings[0].Message, test.says) {
				t.Errorf("%q does not say %q", findings[0].Message, test.says)
			}
		})
	}
}

func TestGeneratedBasesGetNoSpellingWarnings(t *testing.T) {
	for _, text := range []string{generate.CompoundTaxonomy(3000), generate.Ladder(300), generate.Random(1, 120, 160, 0)} {
		for _, f := range loadText(t, text).Lint() {
			if f.Code == "similar-atom" {
				t.Error(f.Message)
			}
		}
	}
}

func TestOneConflictUnderManySubclasses(t *testing.T) {
	const subclasses = 3000
	var text strings.Builder
	for i := range subclasses {
		fmt.Fprintf(&text, "kind%d -> bird\nkind%[1]d |~ trait%[1]d\n", i)
	}
	findings := findingsOf(t, loadText(t, text.String()+"bird |~ flies\nbird |~ !flies"))
	if got := brief(findings[:1])[0]; len(findings) != 2*subclasses+2 || got != "6001 error impossible [6001 6002]" {
		t.Errorf("%d findings, the first %s", len(findings), got)
	}
	if first, last := findings[2], findings[len(findings)-1]; !strings.Contains(first.Message, "makes `bird` impossible") || last.Related != nil {
		t.Errorf("the first effect says %q, and the last has %d links", first.Message, len(last.Related))
	}
}

func TestImportDepthIsLimited(t *testing.T) {
	files := memory{"main.klm": `import "0.klm"`}
	for i := range 200 {
		files[fmt.Sprint(i, ".klm")] = fmt.Sprintf(`import "%d.klm"`, i+1)
	}
	if got := brief(files.load(t).Lint()); !slices.Equal(got, []string{"1 error import", "99.klm:1 error limit"}) {
		t.Errorf("got %q", got)
	}
}

func TestDiskOpensOnlyRegularFiles(t *testing.T) {
	folder := t.TempDir()
	for path, cause := range map[string]string{folder: "folder", os.DevNull: "device", filepath.Join(folder, "missing.klm"): ""} {
		if _, err := (analysis.Disk{}).Open(path); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestFixes(t *testing.T) {
	for _, test := range []struct{ name, text, title, want string }{
		{"weaken", "bird => flies\npenguin -> bird\npenguin |~ !flies", "Allow exceptions: `bird |~ flies`", "bird |~ flies\npenguin -> bird\npenguin |~ !flies"},
		{"weaken the right arrow", "(a -> b) -> c -> d\nb & c |~ !d", "Allow exceptions: `(a -> b) |~ c -> d`", "(a -> b) |~ c -> d\nb & c |~ !d"},
		{"weaken in parentheses", "(a -> b)\na & c |~ !b", "Allow exceptions: `a |~ b`", "a |~ b\na & c |~ !b"},
		{"comment out each line and copy", "a\r\n  & b.\r\n!a\r\na & b", "Comment out `a & b`", "# a\r\n#   & b.\r\n!a\r\n# a & b"},
		{"correct an atom", penguins + "pengiun |~ swims", "Change `pengiun` to `penguin`", penguins + "penguin |~ swims"},
		{"correct a question", penguins + "? Bird |~ flies", "Change `Bird` to `bird`", penguins + "? bird |~ flies"},
		{"join", "a |  ~b", "Join `| ~` into `|~`", "a |~b"},
		{"remove", "a |~ b\n  a |~ b.\nc", "Remove the duplicate", "a |~ b\nc"},
		{"remove, but not its comment", "a |~ b\na |~ b # why\nc", "Remove the duplicate", "a |~ b\n# why\nc"},
	} {
		var titles []string
		got := ""
		for _, f := range findingsOf(t, loadText(t, test.text)) {
			for _, fix := range f.Fixes(t.Context()) {
				if titles = append(titles, fix.Title); fix.Title == test.title {
					got = applied(test.text, fix)
				}
			}
		}
		if got != test.want {
			t.Errorf("%s: got %q from %q", test.name, got, titles)
		}
	}
}

func TestFixesLeaveOtherFormatsAlone(t *testing.T) {
	base := memory{"main.klm": "import \"a.lp\"\na |~ !b", "a.lp": "classical(a,b)."}.load(t)
	fixes := findingsOf(t, base)[0].Fixes(t.Context())
	if len(fixes) != 1 || fixes[0].Title != "Comment out `a |~ !b`" {
		t.Errorf("got %+v", fixes)
	}
}

func TestPin(t *testing.T) {
	for question, want := range map[string]string{
		"?bird |~ flies": "expect bird |~ flies", "? (penguin) |~ flies under system-w": "reject (penguin) |~ flies under system-w",
		"? -flies |~ flies": "reject -flies |~ flies",
	} {
		ranking := rankText(t, penguins+question)
		s := ranking.Base.Questions[0]
		if fix, _ := s.Pin(ranking.Answer(t.Context(), s.Question(""))); applied(penguins+question, fix) != penguins+want {
			t.Errorf("%s: got %+v", question, fix)
		}
		if _, offered := s.Pin(analysis.Answer{}); offered {
			t.Errorf("%s: an unknown answer was pinned", question)
		}
	}
}

func TestParseQuestion(t *testing.T) {
	for text, want := range map[string]string{
		"a ~> b": "a |~ b system-w", " ? a under System-P": "a preferential", "expect a |~ b": "a |~ b system-w", "reject |~ appeal": "reject |~ appeal system-w",
		"": "empty", "a\nb": "one question", "a |~": "expected", "? a |~": "expected", "a under x": "known ones",
	} {
		q, err := analysis.ParseQuestion(text, "system-w")
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && q.Claim.String()+" "+q.Closure != want {
			t.Errorf("%q: got %v, %v; want %s", text, q, err, want)
		}
	}
}
