package main

import (
	"strings"
	"testing"

	"github.com/klm-lang/klm/internal/generate"
)

func TestOpenQuestionSaysThatItIsUnfinished(t *testing.T) {
	// Every literal is quickly settled, but not whether the hard trait is lost.
	base := "bird |~ flies\nbird |~ !(" + generate.Pigeonhole(14) + ")\npenguin -> bird\npenguin |~ !flies\n"
	stdout, stderr, _ := klm(t, base, "query", "--json", "--timeout=0.5", "-", "penguin |~ ?")
	if !strings.Contains(stdout, `"unfinished":true`) {
		t.Errorf("a list that was cut short looks whole: %.2000s%s", stdout, stderr)
	}
}
