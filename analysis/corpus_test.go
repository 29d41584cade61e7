package analysis_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
)

// corpusFolder holds other people's bases, and .tsv tables of answers with the columns
// kb (a path in the folder), query (in InfOCF's syntax), closure and entailed.
func corpusFolder(t *testing.T) string {
	t.Helper()
	folder := os.Getenv("KLM_CORPUS")
	if folder == "" {
		t.Skip("KLM_CORPUS names no folder of bases and answers")
	}
	return folder
}

func TestCorpusIsRead(t *testing.T) {
	folder, files := corpusFolder(t), 0
	err := fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && entry.Name() != "README.txt" &&
			slices.Contains([]string{".cl", ".clq", ".txt", ".lp", ".klm"}, filepath.Ext(path)) {
			files++
			checkCorpusFile(t, openCorpusFile(t, filepath.Join(folder, path)))
		}
		return err
	})
	if err != nil || files == 0 {
		t.Fatalf("read %d files: %v", files, err)
	}
	t.Logf("read %d files", files)
}

func openCorpusFile(t *testing.T, path string) *analysis.Document {
	t.Helper()
	document, err := analysis.Disk{}.Open(path)
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	for _, fault := range document.Syntax.Errors {
		line, column := document.Position(fault.Span.Start)
		t.Errorf("%s:%d:%d: %s", path, line, column, fault.Message)
	}
	return document
}

// checkCorpusFile counts statements in a way of its own, so that one skipped in silence shows.
func checkCorpusFile(t *testing.T, document *analysis.Document) {
	t.Helper()
	file := document.Syntax
	code := file.Text
	for _, comment := range slices.Backward(file.Comments) {
		code = code[:comment.Span.Start] + code[comment.Span.End:]
	}
	want := strings.Count(code, "|")
	if strings.Contains(code, "~>") {
		want = len(strings.FieldsFunc(code, func(r rune) bool { return r == '\n' || r == '\r' }))
	}
	if len(file.Statements) != want {
		t.Errorf("%s: read %d statements, want %d", document.Path, len(file.Statements), want)
	}
	if _, _, err := formats.Convert(file, formats.KLM); err != nil {
		t.Errorf("%s: %v", document.Path, err)
	}
}

// corpusRows is the rows of all tables for one base.
type corpusRows struct {
	questions []analysis.Question
	entailed  []bool
}

func readCorpusTables(t *testing.T, folder string) map[string]corpusRows {
	t.Helper()
	tables, err := fs.Glob(os.DirFS(folder), "*.tsv")
	if err != nil || len(tables) == 0 {
		t.Fatalf("%s has no tables: %v", folder, err)
	}
	bases := map[string]corpusRows{}
	for _, table := range tables {
		data, err := os.ReadFile(filepath.Join(folder, table))
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range slices.Collect(strings.Lines(string(data)))[1:] {
			row := strings.Split(strings.TrimSpace(line), "\t")
			if len(row) != 4 {
				t.Fatalf("%s: %q does not have four columns", table, line)
			}
			entailed, err := strconv.ParseBool(row[3])
			if err != nil {
				t.Fatalf("%s: %q: %v", table, line, err)
			}
			rows := bases[row[0]]
			question := analysis.Question{Claim: readCorpusQuestion(t, row[1]), Closure: row[2]}
			bases[row[0]] = corpusRows{append(rows.questions, question), append(rows.entailed, entailed)}
		}
	}
	return bases
}

func readCorpusQuestion(t *testing.T, text string) grammar.Claim {
	t.Helper()
	file, err := formats.Parse("question.clq", text, formats.Options{})
	if err != nil || len(file.Errors) > 0 || len(file.Statements) != 1 {
		t.Fatalf("%q is not read as one question: %v", text, err)
	}
	return file.Statements[0].Claim
}

func TestCorpusAnswers(t *testing.T) {
	folder := corpusFolder(t)
	clingo, err := analysis.FindClingo(t.Context(), analysis.ClingoOptions{Path: clingotest.Path(t)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(clingo.Close)
	for path, rows := range readCorpusTables(t, folder) {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			base := analysis.Load(openCorpusFile(t, filepath.Join(folder, path)), analysis.Disk{})
			builtin, err := base.Rank(t.Context(), nil)
			if err != nil {
				t.Fatal(err)
			}
			rows.check(t, builtin, analysis.Closures())
			solved, err := clingo.Rank(t.Context(), base, rows.questions, nil)
			if err != nil {
				t.Fatal(err)
			}
			rows.check(t, solved, referenceClosures)
			for _, s := range base.Statements {
				if builtin.Of(s) != solved.Of(s) {
					t.Errorf("%s has rank %v, but %v by clingo", s, builtin.Of(s), solved.Of(s))
				}
			}
		})
	}
}

// check requires a ranking's own engine to give the answers under the given closures.
func (r corpusRows) check(t *testing.T, ranking *analysis.Ranking, closures []string) {
	t.Helper()
	for i, question := range r.questions {
		if !slices.Contains(analysis.Closures(), question.Closure) {
			t.Errorf("unknown closure %q", question.Closure)
		}
		if !slices.Contains(closures, question.Closure) {
			continue
		}
		answer := ranking.Answer(t.Context(), question)
		if answer.Err != nil || answer.Engine != ranking.Engine || answer.Verdict.Holds() != r.entailed[i] {
			t.Errorf("%s under %s, by %s: got %+v, want entailed = %t", question.Claim, question.Closure, ranking.Engine, answer, r.entailed[i])
		}
	}
}
