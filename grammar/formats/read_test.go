package formats_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
)

func parse(t testing.TB, path, text string) *grammar.File {
	t.Helper()
	file, err := formats.Parse(path, text, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// statements gives a file's statements in .klm syntax, parted by "; ".
func statements(file *grammar.File) string {
	var all []string
	for _, s := range file.Statements {
		all = append(all, s.String())
	}
	return strings.Join(all, "; ")
}

const penguins = "b |~ f; p |~ b; p |~ !f"

var readable = []struct{ name, path, text, want string }{
	{"infocf", "a.cl", "signature\nb,p,f\n\nconditionals\nbirds{\n  (f|b), (b|p), (!f|p)\n}\n", penguins},
	{"infocf precedence", "a.cl", "k{(a;!b,c | !(d;e),Top;Bottom)}", "!(d | e) & true | false |~ a | !b & c"},
	{"infocf classical", "a.cl", "k{(Bottom|!(!p;b)), (Bottom|!a), (Bottom|a)}", "!p | b; a; a |~ false"},
	{"infocf names", "a.cl", "k{(has-wings|A_1-)}", "A_1- |~ has-wings"},
	{"infocf spare parentheses", "a.cl", "k{(((a,(!b)))|((c,d);(e)))}", "(c & d) | e |~ a & !b"},
	{"infocf in German", "a.txt", "Signatur\n b, % Vogel\n p,\n f\nKonditionale\nVÖGEL {\n(f|b), % eins\n(b|p),\n(!f|p),\n}", penguins},
	{"infocf comments and breaks", "a.cl", "/* a\nb */ signature\nb\nconditionals\nk{(f // c\n|\nb),(b/**/|p)\n(!f|p)}", penguins},
	{"infocf empty base", "a.cl", "signature\na\nconditionals\nk{}", ""},
	{"infocf from a PDF", "a.cl", "k{(¬f\u00a0∣ p∧b)}", "p & b |~ !f"},
	{"infocf decomposed accents", "a.cl", "k{(f|Vo\u0308gel)}", "Vögel |~ f"},
	{"infocf upper-case extension", "my base.CL", "k{(f|b)}", "b |~ f"},
	{"questions by extension", "a.clq", "(f|b)", "? b |~ f"},
	{"questions by commas", "a.cl", "(f|b),(b|p,q),", "? b |~ f; ? p & q |~ b"},
	{"questions with a title", "a.txt", "BIRDS: Queries\n\n(f|b), % yes\n(b|p)", "? b |~ f; ? p |~ b"},
	{"tweety", "a.cl", "(f|b)\n(!f || x|p && b)\n(a => b)\n(-|+)", "b |~ f; p & b |~ !f | x; true |~ a -> b; true |~ false"},
	{"tweety in a text file", "a.txt", "(f|b)\n(b|p)\n(!f|p)\n", penguins},
	{"uct", "a.txt", "b ~> f\r\n p|~b \r\n\rp~>(! f)", penguins},
	{"uct precedence", "a.txt", "!a && b & c || d => e <=> f", "!a & b & c | d -> e <-> f"},
	{"uct exclusive or", "a.txt", "a ^^ b || c => d\na ^^ b ^^ c", "!(a <-> b | c) -> d; a <-> b <-> c"},
	{"uct constants and numbers", "a.txt", "(!(2=>1))~>-\n+ ~> 115.3\n0=>-", "!(2 -> 1) |~ false; true |~ 115.3; 0 -> false"},
	{"uct on standard input", "-", "a ~> -", "a |~ false"},
	{"klm in a text file", "a.txt", "a |~ b | c\n? a |~ b", "a |~ b | c; ? a |~ b"},
	{"klm atom like a fact", "-", "query(a) |~ b", "query(a) |~ b"},
	{"klm atom like a heading", "-", "signature\nvalid |~ (a | b)", "signature; valid |~ (a | b)"},
	{"klm that starts like a conditional", "-", "(a | b) -> c", "(a | b) -> c"},
	{"klm clauses", "-", "(a | b) & (c | d)", "(a | b) & (c | d)"},
	{"klm clause with a question", "a.txt", "(a | b)\n? a", "(a | b); ? a"},
	{"asp", "a.lp", "defeasible(b,f). classical(p, b).\nquery(p,-f). query(p).", "b |~ f; p -> b; ? p |~ !f; ? true |~ p"},
	{"asp constants", "a.lp", "defeasible(top,--a). defeasible(b,-top).", "true |~ a; b |~ false"},
	{"asp pools", "a.lp", "defeasible(b,f;p,(b;-f)).", penguins},
	{"asp arguments", "a.lp", "defeasible(a( 2 ),-f(g(x),-1)).", "a(2) |~ !f(g(x),-1)"},
	{"asp ranked facts", "a.lp", "rank(m_implication(b,f),7). rank(m_implication(p,b),inf).", "b |~ f; p -> b"},
	{"asp directives and comments", "-", "#const n=3.\n#show rank/2.\n%* a %* b *% *% defeasible(b,f). % c", "b |~ f"},
	{"asp line comment in a block", "a.lp", "%* off\n% note *%\ndefeasible(p,-f).\n*% defeasible(b,f).", "b |~ f"},
	{"klm list in a text file", "a.txt", "one of a, b\n? a ~> ?", "one of a, b; ? a |~ ?"},
	{"asp in a text file", "a.txt", "defeasible(b,f).", "b |~ f"},
}

func TestReads(t *testing.T) {
	for _, c := range readable {
		t.Run(c.name, func(t *testing.T) {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				file := parse(t, c.path, strings.ReplaceAll(c.text, "\n", lineEnd))
				if got := statements(file); got != c.want || len(file.Errors) > 0 {
					t.Errorf("with %q: got %q and the errors %v, want %q", lineEnd, got, file.Errors, c.want)
				}
			}
		})
	}
}

// The fault stands between « and », and the statements round it are still read.
var faulty = []struct{ path, text, message, rest string }{
	{"a.cl", "k{\n(f|b),\n(b|p «q»),\n(c|d)}", "a name cannot hold a space", "b |~ f; d |~ c"},
	{"a.cl", "k{\n«(»f|b,\n(c|d)\n}", "never closed", "d |~ c"},
	{"a.cl", "k{(f|a «&&» b), (c|d)}", "write `,` for \"and\"", "d |~ c"},
	{"a.cl", "k{(a «=>» b|c)}", "no implication", ""},
	{"a.cl", "k{(f«)», (c|d)}", "`(B|Top)`", "d |~ c"},
	{"a.cl", "k«{»(c|d)", "never closed", "d |~ c"},
	{"a.cl", "k{(c|d)}\n«/*» open", "comment is never closed", "d |~ c"},
	{"a.cl", "signature\na,«b»", "ends before any base", ""},
	{"a.cl", "conditionals\n«(»f|b), (b|p)", "a base's name and `{`", ""},
	{"a.txt", "(f|b)«.»\n(c|d)", "or a new line", "d |~ c"},
	{"a.clq", "(f|b),\n(f|«)»,\n(c|d)", "expected an atom", "? b |~ f; ? d |~ c"},
	{"a.txt", "a ~> b\nc «~>»\nd ~> +", "after `~>`", "a |~ b; d |~ true"},
	{"a.txt", "a ~> b «~>» c\nd => e", "a rule has one `~>`", "d -> e"},
	{"a.txt", "a ~> «-»b\nd ~> +", "write `!` for \"not\"", "d |~ true"},
	{"a.txt", "a ~> «(»b\nd => e", "never closed", "d -> e"},
	{"a.lp", "defeasible(a,b«)»\ndefeasible(c,d).", "expected `.`", "c |~ d"},
	{"a.lp", "«defeasible(X,f) :- bird(X).»\ndefeasible(c,d).", "never run", "c |~ d"},
	{"a.lp", "«#script» (lua)\nos.exit()\n#end.\ndefeasible(c,d).", "never run", "c |~ d"},
	{"a.lp", "defeasible(c,d). «%*» 5% off *%\ndefeasible(a,b).", "follows a `%` on its line", "c |~ d"},
	{"a.lp", "«#include» \"other.lp\".", "not supported", ""},
	{"a.lp", "«bird»(tweety).", "expected `defeasible(A,B)`", ""},
	{"a.lp", "«defeasible(a,b,c)».", "found `defeasible(a,b,c)`", ""},
	{"a.lp", "defeasible(«Bird»,f).", "variable", ""},
	{"a.lp", "defeasible(a(1«..»3),f).", "intervals", ""},
	{"a.lp", "defeasible(1,«-0»).", "the same as `0`", ""},
	{"a.lp", "defeasible(«n»,f).\n#const n=a.", "defined by `#const`", ""},
}

var unmark = strings.NewReplacer("«", "", "»", "")

func TestReportsFaultsInPlace(t *testing.T) {
	for _, c := range faulty {
		t.Run(c.text, func(t *testing.T) {
			file := parse(t, c.path, unmark.Replace(c.text))
			if len(file.Errors) != 1 {
				t.Fatalf("got the errors %v, want one", file.Errors)
			}
			fault := file.Errors[0]
			marked := file.Text[:fault.Span.Start] + "«" + file.Text[fault.Span.Start:fault.Span.End] + "»" + file.Text[fault.Span.End:]
			if marked != c.text || !strings.Contains(fault.Message, c.message) || statements(file) != c.rest {
				t.Errorf("got %q at %q, and read %q", fault.Message, marked, statements(file))
			}
		})
	}
}

func TestBlockCommentsCloseAsInClingo(t *testing.T) {
	pieces := []string{"%*", "%*", "*%", "*%", "%", "*", "\n", "\r", "\r\n", " ", "\""}
	random := rand.New(rand.NewPCG(3, 3))
	var program strings.Builder
	for facts := 0; facts < 600; {
		text := "%*"
		for i := range 2 + random.IntN(8) {
			text += pieces[random.IntN(len(pieces))] + []string{"", "", fmt.Sprintf("query(a%d,b).", facts+i)}[random.IntN(3)]
		}
		// Outside a block, a lone CR ends a line for us, on purpose.
		file := parse(t, "a.lp", text+"\n")
		if len(file.Errors) == 0 && !slices.ContainsFunc(file.Comments, func(c grammar.Comment) bool {
			return strings.HasPrefix(file.Text[c.Span.End:], "\r") && strings.Contains(file.Text[:c.Span.End], "*%")
		}) {
			program.WriteString(file.Text)
			facts += 10
		}
	}
	var read []string
	for _, s := range parse(t, "a.lp", program.String()).Statements {
		read = append(read, s.Claim.Antecedent.Name)
	}
	shown := regexp.MustCompile(`\ba\d+\b`).FindAllString(clingotest.Run(t, program.String()), -1)
	slices.Sort(read)
	if slices.Sort(shown); len(read) == 0 || !slices.Equal(read, shown) {
		t.Errorf("we read %v, and clingo %v, in %q", read, shown, program.String())
	}
}

func TestPositionsAreThoseOfTheOriginal(t *testing.T) {
	for _, c := range []struct{ path, text, want string }{
		{"a.cl", "k{ (x|y), ( !föö |\n bar ) }", "( !föö |\n bar ): bar föö"},
		{"a.txt", "x ~> y\n  bar ~> (!föö)", "bar ~> (!föö): bar föö"},
		{"a.lp", "query(x,y). defeasible(bar, -f(o)).", "defeasible(bar, -f(o)): bar f(o)"},
		{"a.lp", "defeasible(x,y; bar,-foo).", "bar,-foo: bar foo"},
	} {
		s := parse(t, c.path, c.text).Statements[1]
		got := c.text[s.Span.Start:s.Span.End] + ":"
		for atom := range s.Claim.Atoms() {
			at := atom.Span.Shift(s.Span.Start)
			got += " " + c.text[at.Start:at.End]
		}
		if got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestAsksForAnUnclearFormat(t *testing.T) {
	for _, c := range []struct {
		path, text string
		from       formats.Format
		want       string
	}{
		{"-", "(f|b)\n", formats.InfOCF, "b |~ f"},
		{"-", "(f|b)\n", formats.KLM, "(f | b)"},
		{"a.txt", "top |~ a\n", formats.KLM, "true |~ a"},
		{"a.txt", "top |~ a\n", formats.UCT, "top |~ a"},
		{"a.txt", "These are my notes.\n", formats.UCT, ""},
	} {
		if _, err := formats.Parse(c.path, c.text, formats.Options{}); !strings.Contains(fmt.Sprint(err), "--from") {
			t.Errorf("%q: got the error %v, want one that names --from", c.text, err)
		}
		if file, err := formats.Parse(c.path, c.text, formats.Options{Format: c.from}); err != nil || statements(file) != c.want {
			t.Errorf("%q is not read from %s as %q: %v", c.text, c.from, c.want, err)
		}
	}
}

func TestSeveralBases(t *testing.T) {
	const text = "signature\na,b\nconditionals\none{(a|b)}\nconditionals\ntwo{(b|a), (a|)}\none{(!a|b)}"
	for _, base := range []string{"", "three"} {
		_, err := formats.Parse("a.cl", text, formats.Options{Base: base})
		if several, ok := errors.AsType[*formats.SeveralBasesError](err); !ok || !slices.Equal(several.Names, []string{"one", "two", "one#2"}) {
			t.Errorf("for the base %q got the error %v", base, err)
		}
	}
	for base, want := range map[string]string{"one": "b |~ a 0", "two": "a |~ b 1", "one#2": "b |~ !a 0"} {
		file, err := formats.Parse("a.cl", text, formats.Options{Base: base})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(statements(file), " ", len(file.Errors)); got != want {
			t.Errorf("%s: got the statements and error count %q, want %q", base, got, want)
		}
	}
	if _, err := formats.Parse("a.cl", "one{(a|b)}", formats.Options{Base: "two"}); err == nil {
		t.Error("a base of another name was read")
	}
}

func TestAFileKnowsItsDialect(t *testing.T) {
	for text, want := range map[string]string{"a |~ b | c": "", "k{(f|b)}": "infocf", "(f|b),": "infocf", "a ~> -": "uct", "query(a).": "asp"} {
		for _, path := range []string{"-", "a.txt"} {
			if got := parse(t, path, text).Dialect; got != want {
				t.Errorf("%q in %s is read as %q, want %q", text, path, got, want)
			}
		}
	}
}

func TestQuestionFiles(t *testing.T) {
	for path, text := range map[string]string{"a.klm": "b |~ f", "a.cl": "k{(f|b)}", "a.txt": "b ~> f", "a.lp": "query(b,f)."} {
		file, err := formats.Parse(path, text, formats.Options{Questions: true})
		if err != nil || statements(file) != "? b |~ f" {
			t.Errorf("%s is not read as a question: %v", path, err)
		}
	}
}
