package generate_test

import (
	"testing"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/generate"
)

func TestFamiliesHaveTheSizeAskedFor(t *testing.T) {
	const questions = 7
	for _, family := range generate.Families {
		for _, size := range []int{1, 13, 1000} {
			text := family.Write(size, questions)
			file := grammar.Parse(text)
			if len(file.Errors) > 0 || text != family.Write(size, questions) {
				t.Fatalf("%s of %d does not parse, or is not always the same: %v", family.Name, size, file.Errors)
			}
			asked := 0
			for _, s := range file.Statements {
				if s.Kind.IsQuestion() {
					asked++
				}
			}
			if stated := len(file.Statements) - asked; asked != questions || stated < size*95/100 || stated > size+30 {
				t.Errorf("%s of %d has %d statements and %d questions", family.Name, size, stated, asked)
			}
		}
	}
}
