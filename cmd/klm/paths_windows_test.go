package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/windows"
)

func TestWindowsSpellingsOfAPath(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	write(t, "birds.klm", "bird |~ flies\r\n")
	lower, upper := strings.ToLower(folder[:1])+folder[1:], strings.ToUpper(folder)
	write(t, "main.klm", "import \""+lower+"\\birds.klm\"\r\nimport \""+upper+"\\BIRDS.KLM\"\r\nexpect bird |~ flies\r\n")
	for _, path := range []string{lower + `\main.klm`, upper + `/main.klm`, `\\?\` + folder + `\main.klm`, folder[:2] + "main.klm", folder[2:] + `\main.klm`, `.\M*.klm`} {
		expectOutput(t, exitFine, "1 file: 0 errors, 0 warnings; 1 expectation: 1 passed", "check", path)
	}
	expectOutput(t, exitFailure, "klm: *.cl: ", "check", "*.cl")
}

func TestWindowsShare(t *testing.T) {
	share := os.Getenv("KLM_TEST_SHARE")
	if share == "" {
		t.Skip(`KLM_TEST_SHARE names no folder like \\host\share`)
	}
	t.Setenv("TMP", share)
	folder := t.TempDir()
	write(t, folder+`\lib\birds.klm`, "bird~>flies\r\n")
	for _, name := range []string{`lib\birds.klm`, folder + `\lib\birds.klm`, filepath.ToSlash(folder) + "/lib/birds.klm", folder[len(filepath.VolumeName(folder)):] + `\lib\birds.klm`} {
		write(t, folder+`\main.klm`, "import \""+name+"\"\r\nexpect bird |~ flies\r\n")
		expectOutput(t, exitFine, "2 files: 0 errors, 0 warnings; 1 expectation: 1 passed", "check", folder)
	}
	expectOutput(t, exitFine, "", "fmt", "-w", folder+`\lib\*.klm`)
	expectText(t, folder+`\lib\birds.klm`, "bird |~ flies\r\n")
}

// expectText also sees that no draft is left beside the file.
func expectText(t *testing.T, path, want string) {
	t.Helper()
	text, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); string(text) != want || len(files) != 1 {
		t.Errorf("%s has %q, among %v", path, text, files)
	}
}

func TestWindowsFmtOfAnOpenFile(t *testing.T) {
	const before, after = "a~>b\r\n", "a |~ b\r\n"
	t.Chdir(t.TempDir())
	for sharing, want := range map[uint32]string{0: before, windows.FILE_SHARE_READ: before, windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE: after} {
		write(t, "a.klm", before)
		held, err := windows.CreateFile(windows.StringToUTF16Ptr("a.klm"), windows.GENERIC_READ, sharing, nil, windows.OPEN_EXISTING, 0, 0)
		if err != nil {
			t.Fatal(err)
		}
		if want == after {
			expectOutput(t, exitFine, "", "fmt", "-w", "a.klm")
		} else {
			expectOutput(t, exitFailure, windows.ERROR_SHARING_VIOLATION.Error(), "fmt", "-w", "a.klm")
		}
		if err := windows.CloseHandle(held); err != nil {
			t.Fatal(err)
		}
		expectText(t, "a.klm", want)
	}
}

func TestWindowsFindsClingo(t *testing.T) {
	found, err := exec.LookPath("clingo.exe")
	if err != nil {
		t.Skip("there is no clingo.exe on PATH")
	}
	t.Chdir(t.TempDir())
	write(t, "a.klm", "a |~ b\r\n? a |~ b\r\n")
	for _, named := range []string{"", "clingo", found, strings.TrimSuffix(found, ".exe"), filepath.ToSlash(found), `"` + found + `"`} {
		t.Setenv("KLM_CLINGO", named)
		expectOutput(t, exitFine, `"engine":"clingo","entailed":true`, "query", "--engine=clingo", "--json", "a.klm")
	}
	// Windows looks in the working folder first, where anybody's file may lie.
	write(t, "clingo.exe", "not a program")
	t.Setenv("KLM_CLINGO", "")
	expectOutput(t, exitFine, `"engine":"clingo","entailed":true`, "query", "--engine=clingo", "--json", "a.klm")
}
