package grammar_test

import (
	"fmt"

	"github.com/klm-lang/klm/grammar"
)

func ExampleParse() {
	file := grammar.Parse("bird ~> flies\npenguin |~\n? penguin ∧ ¬flies |~ bird")
	for _, s := range file.Statements {
		fmt.Println(s.Span, s.Kind.IsQuestion(), s.Claim)
	}
	fmt.Println(len(file.Errors), "error")
	// Output:
	// {0 13} false bird |~ flies
	// {25 54} true penguin & !flies |~ bird
	// 1 error
}

func ExampleFile_Format() {
	fmt.Print(grammar.Parse("bird~>flies and not swims\n").Format())
	// Output: bird |~ flies & !swims
}
