package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// expectOutput runs klm, and looks for a text in all that it prints.
func expectOutput(t *testing.T, exit int, text string, args ...string) {
	t.Helper()
	if stdout, stderr, got := klm(t, "", args...); got != exit || !strings.Contains(stdout+stderr, text) {
		t.Errorf("klm %q: exit %d, want %d with %q\n%s%s", args, got, exit, text, stdout, stderr)
	}
}

func TestPathsOfImports(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	birds := filepath.Join(folder, "My Bases", "Vögel #1 鳥.klm")
	write(t, birds, "bird |~ flies\r\n")
	rooted := birds[len(filepath.VolumeName(birds)):]
	for _, name := range []string{`..\My Bases\Vögel #1 鳥.klm`, `./../My Bases\.\Vögel #1 鳥.klm`, birds, filepath.ToSlash(birds), rooted} {
		write(t, "tests/main.klm", "import \""+name+"\"\r\nexpect bird |~ flies\r\n")
		expectOutput(t, exitFine, "0 errors, 0 warnings; 1 expectation: 1 passed", "check", filepath.Join("tests", "main.klm"))
	}
}

func TestPathsToOneFileCountOnce(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	write(t, "lib/birds.klm", "bird |~ flies\nexpect bird |~ flies\n")
	expectOutput(t, exitFailure, "missing.klm: ", "check", filepath.Join("lib", "missing.klm"))
	expectOutput(t, exitFine, "1 file: ", "check", "lib", filepath.Join(folder, "lib", "birds.klm"))
	if _, err := os.Stat("LIB"); err != nil {
		return // letter case counts here
	}
	expectOutput(t, exitFine, "1 file: ", "check", "lib", "LIB/Birds.KLM")
	write(t, "main.klm", "import \"lib/birds.klm\"\nimport \"LIB/Birds.klm\"\nimport \"MAIN.klm\"\n")
	expectOutput(t, exitFine, "0 errors, 0 warnings", "check", "main.klm")
}

func TestPathsWithWildcards(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a.klm", "B.KLM", ".hidden.klm", "notes.txt", "week [1]/c.klm", "week 2/c.klm"} {
		write(t, name, "")
	}
	for pattern, want := range map[string][]string{
		"*.klm": {"B.KLM", "a.klm"}, "*/c.klm": {"week 2/c.klm", "week [1]/c.klm"}, "week [1]/?.klm": {"week [1]/c.klm"},
		"week [*": {"week [1]"}, "*.cl": {"*.cl"}, "-": {"-"},
	} {
		if got := expandWildcards([]string{pattern}); !slices.EqualFunc(got, want, func(a, b string) bool { return filepath.ToSlash(a) == b }) {
			t.Errorf("%s gives %q, want %q", pattern, got, want)
		}
	}
}
