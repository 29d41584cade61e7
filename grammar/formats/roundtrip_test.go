package formats_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/truthtable"
)

var foreign = []formats.Format{formats.InfOCF, formats.UCT, formats.ASP}

// readAs reads a text that must have no faults.
func readAs(t testing.TB, text string, options formats.Options) *grammar.File {
	t.Helper()
	file, err := formats.Parse("", text, options)
	if err != nil {
		t.Fatal(err)
	}
	if len(file.Errors) > 0 {
		t.Fatalf("%v in\n%s", file.Errors, text)
	}
	return file
}

// thereAndBack writes the base and the questions apart, and reads all as one .klm file again.
func thereAndBack(t *testing.T, file *grammar.File, via formats.Format) *grammar.File {
	t.Helper()
	var joined grammar.File
	for _, part := range []formats.Part{formats.OnlyBase, formats.OnlyQuestions} {
		text, _, err := formats.ConvertPart(file, via, part)
		if err != nil {
			t.Fatalf("%v in\n%s", err, file.Text)
		}
		there := readAs(t, text, formats.Options{Format: via, Questions: part == formats.OnlyQuestions})
		if text, _, err = formats.Convert(there, formats.KLM); err != nil {
			t.Fatal(err)
		}
		joined.Text += text
	}
	return readAs(t, joined.Text, formats.Options{Format: formats.KLM})
}

// meaning gives the ranks of a file's statements, and each closure's answers to its questions.
func meaning(file *grammar.File) string {
	claims := truthtable.Claims(file.Text)
	results := fmt.Sprint(truthtable.Ranks(claims))
	for _, s := range file.Statements[len(claims):] {
		for _, closure := range []string{"rational", "lexicographic", "system-w", "preferential"} {
			results += fmt.Sprint(" ", truthtable.Entails(claims, s.Claim, closure))
		}
	}
	return results
}

// awkward has groups of names that some format cannot spell, and would spell alike.
var awkward = [][]string{
	{"a", "b", "c", "d", "e", "f"},
	{"Vögel", "Vogel", "vogel", "Vogel_2", "vogel_2", "signature"},
	{"f(x)", "f_x", "f-x", "f.x", "F(x)", "f_x_2"},
	{"0", "a0", "00", "鳥", "u9ce5", "expect"},
}

var smallAtom = regexp.MustCompile(`\b[a-f]\b`)

func randomFile(random *rand.Rand, literalsOnly bool) *grammar.File {
	base, formula := generate.Small(random), func() string { return generate.SmallFormula(random) }
	if literalsOnly {
		formula = func() string { return "!"[:random.IntN(2)] + string(rune('a'+random.IntN(5))) }
		base = "true |~ " + formula() + "\n"
		for range random.IntN(9) {
			base += formula() + []string{" |~ ", " |~ ", " |~ ", " -> "}[random.IntN(4)] + formula() + "\n"
		}
	}
	text := fmt.Sprintf("%s? %s |~ %s\n? %s |~ %s\n? %s\n", base, formula(), formula(), formula(), formula(), formula())
	names := awkward[random.IntN(len(awkward))]
	return grammar.Parse(smallAtom.ReplaceAllStringFunc(text, func(atom string) string { return names[atom[0]-'a'] }))
}

func TestThereAndBackKeepsRanksAndAnswers(t *testing.T) {
	for _, via := range append(slices.Clone(foreign), formats.KLM) {
		t.Run(string(via), func(t *testing.T) {
			random := rand.New(rand.NewPCG(5, 1))
			for range 60 {
				file := randomFile(random, via == formats.ASP)
				if back := thereAndBack(t, file, via); meaning(back) != meaning(file) {
					t.Fatalf("%s\n%s\ncame back as\n%s\n%s", file.Text, meaning(file), back.Text, meaning(back))
				}
			}
		})
	}
}

func TestListsKeepTheirWorlds(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	for range 150 {
		via := foreign[random.IntN(len(foreign))]
		items := make([]string, 2+random.IntN(6))
		for i := range items {
			if items[i] = generate.SmallFormula(random); via == formats.ASP || random.IntN(3) > 0 {
				items[i] = []string{"a", "b", "c", "d", "e", "f", "!a", "!b", "true", "false"}[random.IntN(10)]
			}
		}
		list := "one of " + strings.Join(items, ", ")
		if random.IntN(2) == 0 || via == formats.ASP && len(items) > 2 {
			list = "at most " + list
		}
		original := truthtable.Claims(list)
		back := truthtable.Claims(thereAndBack(t, grammar.Parse(list), via).Text)
		same := truthtable.Entails(back, original[0], "rational")
		for _, claim := range back {
			same = same && truthtable.Entails(original, claim, "rational")
		}
		if !same {
			t.Fatalf("%s came back from %s as %v", list, via, back)
		}
		if via == formats.ASP {
			continue
		}
		file := grammar.Parse(generate.Small(random) + "? " + list)
		if again := thereAndBack(t, file, via); meaning(again) != meaning(file) {
			t.Fatalf("%s\ncame back from %s as\n%s", file.Text, via, again.Text)
		}
	}
}

func TestALongListStaysShort(t *testing.T) {
	items := make([]string, 4096)
	for i := range items {
		items[i] = fmt.Sprint("a", i)
	}
	file := grammar.Parse("one of " + strings.Join(items, ", "))
	for _, to := range []formats.Format{formats.InfOCF, formats.UCT} {
		if text, _, err := formats.Convert(file, to); err != nil || len(text) > 20*len(file.Text) {
			t.Errorf("to %s: got %d bytes for %d, and the error %v", to, len(text), len(file.Text), err)
		}
	}
}

func TestThereAndBackKeepsTheCountOfBrokenRules(t *testing.T) {
	// Two rules speak for c and one against, but only while the two stay different.
	file := grammar.Parse("true |~ b -> c\ntrue |~ !b | c\ntrue |~ !b | !c\n? b |~ c\n")
	if got := meaning(thereAndBack(t, file, formats.InfOCF)); !strings.HasPrefix(got, "[0 0 0] false true") {
		t.Errorf("got %s, want a lexicographic yes", got)
	}
}
