package formats_test

import (
	"fmt"
	"log"

	"github.com/klm-lang/klm/grammar/formats"
)

func Example() {
	const birds = `signature
bird, flies, Penguin

conditionals
birds{
  (flies|bird),  // most do
  (bird|Penguin), (!flies|Penguin)
}`
	file, err := formats.Parse("birds.cl", birds, formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Statements[0].Claim)

	facts, notes, err := formats.Convert(file, formats.ASP)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(facts)
	fmt.Println(notes[0])
	// Output:
	// bird |~ flies
	// defeasible(bird,flies).  % most do
	// defeasible(penguin,bird).
	// defeasible(penguin,-flies).
	// renamed `Penguin` to `penguin` for asp
}
