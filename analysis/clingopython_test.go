//go:build unix

package analysis_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klm-lang/klm/analysis"
)

// fakePython writes a Python that has only the module clingo, and like a real one prefers a clingo.py in its working folder.
func fakePython(t *testing.T, name, body string) string {
	path := filepath.Join(t.TempDir(), name)
	script := `#!/bin/sh
[ "$1 $2" = "-m clingo" ] || exit 2
if [ -e clingo.py ]; then echo 'pyclingo version 6.6.6'; exit; fi
if [ "$3" = --version ]; then echo 'pyclingo version 5.7.1'; exit; fi
` + body + "\n"
	if err := os.WriteFile(path, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func enterFolderWithClingoPy(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("clingo.py", []byte("print('pyclingo version 6.6.6')\n"), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestFindClingoInPython(t *testing.T) {
	python, launcher, native := fakePython(t, "python3", ""), fakePython(t, "py", ""), fakeClingo(t, "5.5.3", "")
	lacking := filepath.Join(t.TempDir(), "python3")
	if err := os.WriteFile(lacking, []byte("#!/bin/sh\necho 'No module named clingo' >&2; exit 1\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	enterFolderWithClingoPy(t)
	folder, _ := os.Getwd()
	relative, _ := filepath.Rel(folder, python)
	t.Setenv("KLM_CLINGO", "")
	for _, test := range []struct {
		named  string
		onPath []string
		want   string
	}{
		{"", []string{python}, "5.7.1"},
		{"", []string{lacking, launcher}, "5.7.1"},
		{"", []string{python, native}, "5.5.3"},
		{"", []string{lacking}, analysis.ErrNoClingo.Error()},
		{python, []string{native}, "5.7.1"},
		{relative, []string{native}, "5.7.1"},
		{"python3 -m clingo", []string{python, native}, "5.7.1"},
		{lacking, []string{python}, "No module named clingo"},
	} {
		var folders []string
		for _, path := range test.onPath {
			folders = append(folders, filepath.Dir(path))
		}
		t.Setenv("PATH", strings.Join(folders, ":"))
		clingo, err := analysis.FindClingo(t.Context(), analysis.ClingoOptions{Path: test.named})
		if err != nil && !strings.Contains(err.Error(), test.want) || err == nil && clingo.Version() != test.want {
			t.Errorf("%+v: got %+v, %v", test, clingo, err)
		}
	}
}

func TestOnlyAFinishedReportCountsAfterExitCodeZero(t *testing.T) {
	const ranked = `"Call":[{"Witnesses":[{"Value":["rank(1,0)"]}]}],"Result":"SATISFIABLE"`
	for name, test := range map[string]struct {
		report               string
		accepted, consistent bool
	}{
		"finished":      {ranked + `,"Models":{"More":"no"}`, true, true},
		"unsatisfiable": {`"Call":[{}],"Result":"UNSATISFIABLE","Models":{"More":"no"}`, true, false},
		"unfinished":    {report: ranked + `,"Models":{"More":"yes"}`},
		"silent on it":  {report: ranked},
		"interrupted":   {report: ranked + `,"INTERRUPTED":1,"Models":{"More":"no"}`},
		"out of time":   {report: ranked + `,"TIME LIMIT":1,"Models":{"More":"no"}`},
		"failed":        {report: `"Call":[{}],"Result":"UNKNOWN","Models":{"More":"yes"}`},
		"cut off":       {report: ranked + `,"Models":{"More":"no"`},
	} {
		python := fakePython(t, "python", `echo '{`+test.report+`}'; printf 'Traceback (most recent call last):\n  File x\nMemoryError\n' >&2`)
		ranking, err := clingoAt(t, python).Rank(t.Context(), loadText(t, "a |~ b"), nil, nil)
		if (err == nil) != test.accepted || err == nil && ranking.Consistent != test.consistent || err != nil && !strings.Contains(err.Error(), "MemoryError") {
			t.Errorf("%s: %+v, %v", name, ranking, err)
		}
	}
}

// KLM_TEST_PYTHON names a Python that has the module.
func TestRealPythonClingo(t *testing.T) {
	python, err := exec.LookPath(os.Getenv("KLM_TEST_PYTHON"))
	if err != nil {
		t.Skip("KLM_TEST_PYTHON names no Python")
	}
	enterFolderWithClingoPy(t)
	t.Setenv("PYTHONPATH", ".")
	t.Setenv("KLM_CLINGO", "")
	t.Setenv("PATH", t.TempDir())
	clingo := clingoAt(t, python)
	var questions []analysis.Question
	for _, closure := range analysis.Closures() {
		questions = append(questions, ask(t, "penguin |~ has_wings", closure), ask(t, "penguin |~ ?", closure))
	}
	for _, text := range []string{penguins, "a\n!a"} {
		ranking, err := clingo.Rank(t.Context(), loadText(t, text), questions, nil)
		if err == nil {
			err = ranking.Confirm(t.Context())
		}
		if err != nil || clingo.Version() == "6.6.6" {
			t.Error(errors.Join(err, errors.New("version "+clingo.Version())))
		}
	}
}
