package formats_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
)

func TestWrites(t *testing.T) {
	const commented = "## Birds\n# most\nb |~ f  # fly\n\np -> b\n"
	for _, c := range []struct {
		name, path, text string
		to               formats.Format
		part             formats.Part
		want, notes      string
	}{
		{name: "infocf", path: "a.klm", text: commented, to: formats.InfOCF,
			want: "signature\n  b,f,p\n\nconditionals\nkb{\n  // Birds\n  // most\n  (f|b),  // fly\n\n  (Bottom|!(!p;b))\n}\n"},
		{name: "uct", path: "a.klm", text: commented, to: formats.UCT, want: "b ~> f\np => b\n", notes: "uct has no comments, so they are left out"},
		{name: "asp", path: "a.klm", text: commented + "? p |~ !f\n? !p", to: formats.ASP,
			want: "% Birds\n% most\ndefeasible(b,f).  % fly\n\nclassical(p,b).\nquery(p,-f).\nquery(p,-top).\n"},
		{name: "klm", path: "a.klm", text: "import 'x.cl'\n" + commented + "expect p ~> b under system-w", to: formats.KLM,
			want: "import \"x.cl\"\n" + commented + "expect p |~ b under system-w\n"},
		{name: "uct parentheses", path: "a.klm", text: "a & b | true -> c -> !(d <-> false)", to: formats.UCT,
			want: "((a && b) || +) => (c => !(d <=> -))\n"},
		{name: "asp clauses", path: "a.klm", text: "a\na | b\n(a <-> b) & !c\np & !b |~ false", to: formats.ASP,
			want: "classical(top,a).\nclassical(-a,b).\nclassical(a,b). classical(b,a). classical(top,-c).\nclassical(p,b).\n"},
		{name: "lists in uct", path: "a.klm", text: "one of a, b, c\nat most one of a, !b", to: formats.UCT,
			want: "(a || b || c) && !(a && (b || c)) && !(b && c)\n!(a && !b)\n"},
		{name: "lists in asp", path: "a.klm", text: "one of a, b\nat most one of a, !b, C", to: formats.ASP, notes: "renamed `C` to `c` for asp",
			want: "classical(-a,b). classical(a,-b).\nclassical(a,b). classical(a,-c). classical(-b,-c).\n"},
		{name: "lists and open questions in klm", path: "a.klm", text: "ONE OF a,b\n?a~>? under lex", to: formats.KLM, want: "one of a, b\n? a |~ ? under lex\n"},
		{name: "open question", path: "a.klm", text: "b |~ f\n? p |~ ? # why\n? x", to: formats.InfOCF, part: formats.OnlyQuestions,
			want:  "(b|p),\n(!b|p),\n(f|p),\n(!f|p),\n(p|p),\n(!p|p),  // why\n(Bottom|!x)\n",
			notes: "infocf has no open question, so each is spelt out for its own atoms and the 2 atoms of the base, and their negations"},
		{name: "question file", path: "a.klm", text: "? b |~ f\n? p", to: formats.InfOCF, want: "(f|b),\n(Bottom|!p)\n"},
		{name: "rules that say the same", path: "a.klm", text: "a |~ b -> c\na |~ !b | c\na |~ (b -> c)", to: formats.InfOCF,
			want: "signature\n  a,b,c\n\nconditionals\nkb{\n  (!b;c|a),\n  ((!b;c),Top|a),\n  (!b;c|a)\n}\n"},
		{name: "comments of infocf", path: "a.cl", to: formats.KLM,
			text: "/* one\n * two */\nsignature\n b, % a bird\n f\nconditionals\nk{\n// above\n(f| /* within */ b), (b|p) // beside\n}\n// last",
			want: "# one\n# two\n\n# b: a bird\n\n# above\n# within\nb |~ f\np |~ b  # beside\n\n# last\n"},
		{name: "comments of asp", path: "a.lp", text: "#const n=1.\n%* block *%\ndefeasible(b,f;p,b). % both", to: formats.KLM,
			want: "# #const n=1.\n# block\nb |~ f\np |~ b  # both\n"},
		{name: "only the base", path: "a.klm", text: "a |~ A\n# why\nexpect A |~ a_2  # so", to: formats.ASP, part: formats.OnlyBase,
			want: "defeasible(a,a_3).\n", notes: "renamed `A` to `a_3` for asp"},
		{name: "only the questions", path: "a.klm", text: "a |~ A\nclosure system-w\nexpect A |~ a_2", to: formats.ASP, part: formats.OnlyQuestions,
			want:  "query(a_3,a_2).\n",
			notes: "renamed `A` to `a_3` for asp; asp has no `expect`, `reject`, `under` or `closure`, so they are left out of 2 lines"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, notes, err := formats.ConvertPart(parse(t, c.path, c.text), c.to, c.part)
			if err != nil || got != c.want || strings.Join(notes, "; ") != c.notes {
				t.Errorf("got %q, the notes %q and the error %v\nwant %q", got, notes, err, c.want)
			}
		})
	}
}

func TestRenames(t *testing.T) {
	for _, c := range []struct {
		from, to    formats.Format
		text, names string
	}{
		{formats.KLM, formats.InfOCF, "Vögel & Vogel & 0 & 115.3 & f(x) & f_x & has-wings & 鳥 & Signatur", "Vogel_2 Vogel a0 a115_3 f_x_2 f_x has-wings u9ce5 Signatur_"},
		{formats.KLM, formats.UCT, "f(x,-1) & Vögel & 115.3", "f_x_minus_1 Vögel 115.3"},
		{formats.KLM, formats.ASP, "Bird & bird & a-b & a_b & 0 & f(x,2) & f(X) & f(02) & _A & größe", "bird_2 bird a_b_2 a_b a0 f(x,2) f_X f_02 a_A grosse"},
		{formats.UCT, formats.KLM, "true && true_ && not && a' && b-", "true__2 true_ not_ a_prime b"},
		{formats.UCT, formats.InfOCF, "Top && top", "Top_ top"},
		{formats.UCT, formats.ASP, "Top && top && not", "top_ top__2 not_"},
		{formats.ASP, formats.KLM, `defeasible(bottom,"a b").`, "bottom_ a_b"},
	} {
		file := readAs(t, c.text, formats.Options{Format: c.from})
		text, notes, err := formats.Convert(file, c.to)
		if err != nil {
			t.Fatal(err)
		}
		before, after := atomsOf(file), atomsOf(readAs(t, text, formats.Options{Format: c.to}))
		if got := strings.Join(after, " "); got != c.names {
			t.Fatalf("%q to %s: got %q, want %q", c.text, c.to, got, c.names)
		}
		for i, name := range after {
			note := fmt.Sprintf("renamed `%s` to `%s`", before[i], name)
			if told := strings.Contains(strings.Join(notes, "\n"), note); told != (name != before[i]) {
				t.Errorf("%s: the notes are %q", note, notes)
			}
		}
	}
}

func atomsOf(file *grammar.File) []string {
	var names []string
	for _, s := range file.Statements {
		for atom := range s.Claim.Atoms() {
			names = append(names, atom.Name)
		}
	}
	return names
}

func TestClingoTellsAllWrittenAtomsApart(t *testing.T) {
	const text = "#* comment\n0 & 1 & 01 & Bird & bird & f(1) & f(01) & f(-0) & f(0) & f(not) & f(1(a)) & f(_) & f(4294967297) & Vögel & inf & _1"
	file := grammar.Parse(text)
	facts, _, err := formats.Convert(file, formats.ASP)
	if err != nil {
		t.Fatal(err)
	}
	output := clingotest.Run(t, facts+"#show atoms(N) : N = #count{ X : classical(top,X), X != -X }.")
	if want := fmt.Sprintf("atoms(%d)", len(atomsOf(file))); !strings.Contains(output, want) {
		t.Errorf("want %s in\n%s", want, output)
	}
}

func TestRefusesWhatATargetCannotExpress(t *testing.T) {
	for _, c := range []struct {
		text    string
		to      formats.Format
		message string
	}{
		{"a & b |~ c", formats.ASP, "rules between two literals"},
		{"a | b | c", formats.ASP, "implications between two literals"},
		{"one of a, b, c", formats.ASP, "the weaker `at most one of`"},
		{"at most one of a, b & c", formats.ASP, "lists of literals"},
		{"at most one of " + strings.Repeat("a, ", 1414) + "a", formats.ASP, "at most 1414 literals"},
		{"? one of a, b", formats.ASP, "questions between two literals"},
		{"? a |~ ?", formats.ASP, "no open question; for a plain one about each atom, write the parts apart"},
		{"? a |~ ?", formats.UCT, "--only questions"},
		{"? a -> b", formats.ASP, "questions between two literals"},
		{"x |~ !!y", formats.ASP, "the same as an earlier one"},
		{"reject a |~ b", formats.ASP, "--only questions"},
		{"? a |~ b under lexicographic", formats.ASP, "`under`"},
		{"closure system-w", formats.UCT, "`closure`"},
		{"? a |~ b", formats.InfOCF, "a file of their own"},
		{"? a |~ b", formats.UCT, "a file of their own"},
		{`import "a.klm"`, formats.UCT, "no `import`"},
		{"a |~", formats.KLM, "expected"},
	} {
		text, _, err := formats.Convert(grammar.Parse("x |~ y\n"+c.text), c.to)
		_, located := errors.AsType[*formats.ConvertError](err)
		if text != "" || !located || !strings.HasPrefix(err.Error(), "line 2: ") || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%q to %s: got %q and the error %v", c.text, c.to, text, err)
		}
	}
}
