package analysis_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/klm-lang/klm/analysis/internal/diagnostics"
)

var klmExample = regexp.MustCompile("(?s)```klm\n(.*?)```")

func readPage(t *testing.T, path string) string {
	text, err := os.ReadFile("../" + path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestExamplesInTheDocsHold(t *testing.T) {
	for _, page := range []string{"README.md", "docs/language.md", "docs/closures.md"} {
		examples := klmExample.FindAllStringSubmatch(readPage(t, page), -1)
		if len(examples) == 0 {
			t.Errorf("%s has no example", page)
		}
		for _, example := range examples {
			for _, f := range findingsOf(t, loadText(t, example[1])) {
				if f.Code != "unknown-atom" {
					t.Errorf("%s: %s", page, f.Message)
				}
			}
		}
	}
}

func TestEachCodeHasASectionWhoseExampleShowsIt(t *testing.T) {
	var documented []string
	for _, section := range strings.Split(readPage(t, "docs/diagnostics.md"), "\n## ")[1:] {
		code, _, _ := strings.Cut(section, "\n")
		documented = append(documented, code)
		if example := klmExample.FindStringSubmatch(section); example != nil {
			base := memory{"main.klm": example[1]}.load(t)
			audited, _ := rankBase(t, base).Audit(t.Context(), "") // it fails on the inconsistent example
			if findings := append(findingsOf(t, base), audited...); len(findings) == 0 || findings[0].Code != code {
				t.Errorf("the example for %s gives %q", code, brief(findings))
			}
		}
	}
	codes := diagnostics.Codes()
	if slices.Sort(codes); !slices.Equal(codes, slices.Sorted(slices.Values(documented))) {
		t.Errorf("the table has %q, and the page %q", codes, documented)
	}
	for _, code := range codes {
		if source := readPage(t, "analysis/internal/diagnostics/"+code+".go"); !strings.Contains(source, `= "`+code+`"`) {
			t.Errorf("%s.go does not hold its code", code)
		}
	}
}
