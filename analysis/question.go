package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/klm-lang/klm/analysis/internal/builtin/closures"
	"github.com/klm-lang/klm/grammar"
)

// Question asks whether a base entails a claim.
type Question struct {
	Claim   grammar.Claim
	Closure string // a name that ClosureNamed takes
}

// Closures returns the name of each closure, the default first.
func Closures() []string {
	names := make([]string, len(closures.All))
	for i, closure := range closures.All {
		names[i] = closure.Name
	}
	return names
}

// ClosureNamed returns the name that Closures has for a closure. It takes other
// names in use, in any letter case, and the empty string for the default.
func ClosureNamed(name string) (string, error) {
	closure, err := findClosure(name)
	if err != nil {
		return "", err
	}
	return closure.Name, nil
}

func findClosure(name string) (*closures.Closure, error) {
	for _, closure := range closures.All {
		if name == "" || strings.EqualFold(name, closure.Name) || strings.EqualFold(name, closure.Alias) {
			return closure, nil
		}
	}
	return nil, fmt.Errorf("there is no closure %s; the known ones are %s", quoteName(name), strings.Join(Closures(), ", "))
}

// Question returns what a question statement asks. If it names no closure, the fallback applies.
func (s *Statement) Question(fallback string) Question {
	name := cmp.Or(s.Name, fallback)
	if known, err := ClosureNamed(name); err == nil {
		name = known
	}
	return Question{Claim: s.Claim, Closure: name}
}

// ParseQuestion reads one question, with or without its "?". If it names no closure, the fallback applies.
func ParseQuestion(text, fallback string) (Question, error) {
	file := parseTyped(text)
	switch {
	case strings.TrimFunc(text, grammar.IsSpace) == "":
		return Question{}, errors.New("the question is empty")
	case len(file.Errors) > 0:
		return Question{}, errors.New(file.Errors[0].Message)
	case len(file.Statements) != 1:
		return Question{}, errors.New("ask one question at a time")
	}
	closure, err := ClosureNamed(cmp.Or(file.Statements[0].Name, fallback))
	return Question{Claim: file.Statements[0].Claim, Closure: closure}, err
}

// parseTyped parses a question as it is typed, with or without its "?".
func parseTyped(text string) *grammar.File {
	file := grammar.Parse(text)
	if len(file.Statements) != 1 || !file.Statements[0].Kind.IsQuestion() {
		return grammar.Parse(withQuestionMark(text))
	}
	return file
}

func withQuestionMark(text string) string {
	if text = strings.TrimLeftFunc(text, grammar.IsSpace); strings.HasPrefix(text, "?") {
		return text
	}
	return "? " + text
}
