package notation_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/klm-lang/klm/analysis/internal/notation"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/slip"
)

var habits = []struct {
	kind        slip.Kind
	text, meant string
}{
	{slip.PrologQuestion, "?- bird |~ flies.", "? bird |~ flies."},
	{slip.PrologQuestion, "?−bird |~ -flies", "? bird |~ -flies"},
	{slip.Operator, "bird |- flies", "bird |~ flies"},
	{slip.Operator, "has-wings|-flies", "has-wings|~flies"},
	{slip.Operator, "a|- b", "a|~ b"},
	{slip.Operator, "penguin|--flies", "penguin|~-flies"},
	{slip.Operator, "expect -a | c ∣– -b # |- x", "expect -a | c |~ -b # |- x"},
	{slip.Operator, "a # |- x\n  |- b", "a # |- x\n  |~ b"},
	{slip.Operator, "a |-- b\na ||- b\na ||~ b\na |! b\na |¬ b\na |~~ b\na |~- b", strings.Repeat("\na |~ b", 7)[1:]},
	{slip.Operator, "a |- b |- c\n(a |- b) |~ c\nc ~> a |- b", "a |~ b -> c\n(a -> b) |~ c\nc ~> a -> b"},
	{slip.Operator, "a |= b\na ~| b\n? a ⊢ b\na |~> b\na --> b", "a |~ b\na |~ b\n? a |~ b\na |~ b\na -> b"},
	{slip.Bullet, "- bird |~ flies\n-  -a", "bird |~ flies\n-a"},
	{slip.DashComment, "-- birds", "# birds"},
	{slip.ListComma, "one of a, b, # x\r\n  # y\r\n  c,\r\n  d, e\r\nf", "one of a, b # x\r\n  # y\r\n  , c\r\n  , d, e\r\nf"},
	{slip.ListWord, "one of a, b or c\n? at most one of a, b AND not c\none of a, b or(c) or d", "one of a, b, c\n? at most one of a, b, not c\none of a, b,(c), d"},
	{slip.ListWord, "one of a | b, c # or\n  or d", "one of a | b, c # or\n  , d"},
	{slip.RunOn, "bird |~ flies,\n  sings\nbird,\nsmall |~ flies.", "bird |~ flies\n  & sings\nbird\n& small |~ flies."},
	{slip.RunOn, "a, # x\r\nb -> c,\r\n# y\r\n!d\r\n? a,\r\nb", "a # x\r\n& b -> c\r\n# y\r\n& !d\r\n? a\r\n& b"},
	{slip.InfOCF, "(flies|bird),\n(bird|penguin), // all\n(!flies|penguin)", "bird |~ flies\npenguin |~ bird // all\npenguin |~ !flies"},
	{slip.InfOCF, "(f | b),\n(!f | p)\n(x | y)", "b |~ f\np |~ !f\n(x | y)"},
	{slip.InfOCF, "(f|Top)\n(Bottom|!(a&b))\n(f||g|b&&c)", "true |~ f\na & b\nb & c |~ f | g"},
	{slip.InfOCF, "?(f|b) under lex\nexpect(f|b)\n? (f|b,p)", "? b |~ f under lex\nexpect b |~ f\n? b & p |~ f"},
	{slip.InfOCF, "(f|b,p), (w;v|b),\r\nx", "b & p |~ f\r\nb |~ w | v\r\nx"},
	{slip.InfOCF, "x\nsignature\n  b,f\n\nconditionals\nkb{\n  (f|b), // why\n  (b|p)\n}\ny", "x\nb |~ f  # why\np |~ b\ny"},
	{slip.ASP, "defeasible(p, -f).\nclassical(p,b).\nquery(p,f).\n? query(p)", "p |~ !f\np -> b\n? p |~ f\n? true |~ p"},
	{slip.ASP, "defeasible(b,f;p,-f).\nrank(m_implication(a,b),0).", "b |~ f\np |~ !f\na |~ b"},
	{slip.UCT, "a ~> b ^^ c\n+ ~> a", "a |~ !(b <-> c)\ntrue |~ a"},
}

func mended(text string, slips []notation.Slip) string {
	for _, s := range slices.Backward(slips) {
		text = text[:s.Span.Start] + s.Meant + text[s.Span.End:]
	}
	return text
}

func TestSlipsGiveWhatWasMeant(t *testing.T) {
	for _, c := range habits {
		slips := notation.Slips(grammar.Parse(c.text))
		got := grammar.Parse(mended(c.text, slips))
		if got.Text != c.meant || slices.ContainsFunc(slips, func(s notation.Slip) bool { return s.Kind != c.kind }) {
			t.Errorf("%q is mended as %q by %+v, want %q", c.text, got.Text, slips, c.meant)
		}
		if left := notation.Slips(got); len(left) > 0 || len(got.Errors) > 0 {
			t.Errorf("%q still has %+v and %+v", got.Text, left, got.Errors)
		}
		checkFormatKeepsSlips(t, c.text)
	}
}

func TestHonestTextIsQuiet(t *testing.T) {
	for _, text := range []string{
		"(a | b)", "? (a | b)", "a | -b", "a|b", "a|!b", "a |!b", "-a|-b", "a|-b|c", "a||-b", "a||~b", "a | - b", "(a|-b) & c",
		"(a|b) |~ c", "(a|b)&(c|d)", "(a|b|c)", "(a||b)", "!(a|b)", "(a|b->c)", "((a|b)&c)", "c |~ a|-b", "a |~! b", "a|~-b", "a|~~b",
		"? -a", "?!a", "-a", "--a", "! a", "a # |- b", "import \"a |- b.klm\"", "a\n# (f|b),\n| b", "one of a|-b, c",
		"one of a, b,\nc |~ d,\none of c, d,\na -> b", "one of a, b,\n\nc", "one of a, b,\n? a", "one of a, b,\nat most one of a, c,",
		"one of a, b | c", "one of a, (b or c)", "one of a and b, c and d", "one of a, b or c -> d", "one of a, either-or", "one of a, b and c | d", "one of a, p(b,c)",
		"a |~ b,\nc,", "a,\nb |~ c,\n", "a |~ b,\nc |~ d,\ne", "a |~ b,\n\nc |~ d,\ne", "a,\nb", "a |~ b,\n\nc", "a |~ b,\nc\n  |~ d", "a,\n? b |~ c", "a |~ b,\nclosure lex",
		"a |~ b,\nc d", "a |~ b,\none of c, d", "a,\nb |~ c,\nd -> e", "import \"x\",\na |~ b",
		"rank(ann,1)", "classical(music)", "query(x).\nquery(x) |~ fast", "defeasible(a,b) |~ c", "signature\nconditionals", "a |~ -",
	} {
		if slips := notation.Slips(grammar.Parse(text)); len(slips) > 0 {
			t.Errorf("%q gives %+v", text, slips)
		}
	}
}

func TestAnySpacingIsAConditionalAmongConditionals(t *testing.T) {
	const text = "? (flies | bird)"
	if got := mended(text, notation.SlipsAmongConditionals(grammar.Parse(text))); got != "? bird |~ flies" {
		t.Errorf("got %q", got)
	}
}

func checkFormatKeepsSlips(t *testing.T, text string) {
	t.Helper()
	kinds := func(file *grammar.File) (all []slip.Kind) {
		for _, s := range notation.Slips(file) {
			if s.Statement != nil {
				all = append(all, s.Kind)
			}
		}
		for i := range file.Statements {
			if _, split := file.SplitArrow(&file.Statements[i]); split {
				all = append(all, 0)
			}
		}
		return all
	}
	file := grammar.Parse(text)
	before, after := kinds(file), kinds(grammar.Parse(file.Format()))
	// Below a pasted conditional, "(a or b)" becomes one more when it is spelt with a bar.
	if gainedConditional := len(after) > len(before) && slices.Contains(before, slip.InfOCF); !gainedConditional && !slices.Equal(before, after) {
		t.Fatalf("%q has the slips %v, but as %q it has %v", text, before, file.Format(), after)
	}
}

func TestFormatKeepsEachCommaOfARun(t *testing.T) {
	for _, text := range []string{"one of a, b,\nc,\nd\n", "a,\nb,\nc |~ d,\ne\n"} {
		if got := grammar.Parse(text).Format(); got != text {
			t.Errorf("%q is formatted as %q", text, got)
		}
	}
}

func TestFormatKeepsEverySlip(t *testing.T) {
	operands := []string{"a", "-b", "~c", "(a|b)", "(a | b)", "(a or b)", "query(a, b)", "one of a, b", "one of a, b or c", "a |~ b", "- a", "?-a", "? a", "expect a"}
	joints := []string{"|", " | ", " |- ", "|~", " |~~ ", "->", "\n", "\n", ",\n", ".\n", " # c\n", ", # c\n  ", "\n\n", "\n|"}
	random := rand.New(rand.NewPCG(2, 2))
	for range 5000 {
		var text strings.Builder
		for range 1 + random.IntN(4) {
			text.WriteString(operands[random.IntN(len(operands))] + joints[random.IntN(len(joints))])
		}
		checkFormatKeepsSlips(t, text.String())
	}
}

func FuzzSlips(f *testing.F) {
	for _, c := range habits {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file := grammar.Parse(text)
		slips := slices.DeleteFunc(notation.Slips(file), func(s notation.Slip) bool { return s.Statement == nil || s.Kind == slip.ListComma })
		if after := grammar.Parse(mended(text, slips)); len(file.Errors) == 0 && len(after.Errors) > 0 {
			t.Fatalf("%q is mended as %q, which has the error %v", text, after.Text, after.Errors[0])
		}
	})
}
