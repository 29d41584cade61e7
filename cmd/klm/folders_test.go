package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCheckEntersLinkedFolders(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "project/own/a.klm", "a |~ b\nexpect a |~ b\n")
	write(t, "elsewhere/rules.klm", "c |~ d\n")
	write(t, "elsewhere/tests/failing.klm", "import \"../rules.klm\"\nreject c |~ d\n")
	for link, target := range map[string]string{
		"project/tests": "../elsewhere/tests", "project/again": "own", "project/own/up": "../..", "elsewhere/tests/back": "../../project", "project/gone": "nothing",
	} {
		if err := os.Symlink(filepath.FromSlash(target), link); err != nil {
			t.Skip("this system makes no symbolic links:", err)
		}
	}
	if !isFolder("project/tests") {
		t.Skip("this system follows no symbolic links")
	}
	stdout, stderr, exit := klm(t, "", "check", "project")
	if exit != exitProblem || !strings.Contains(stdout, "2 files: 1 error, 0 warnings; 2 expectations: 1 passed, 1 failed") ||
		!strings.Contains(stderr, "gone is a link that leads nowhere") {
		t.Errorf("exit %d\n%s%s", exit, stdout, stderr)
	}
}
