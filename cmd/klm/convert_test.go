package main

import (
	"bytes"
	"os"
	"strings"
	"testing"
)

func TestConvertCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"main.klm":     "import \"my birds.CL\"\npenguin -> Bird  # always\n",
		"my birds.CL":  "signature\r\nBird,f\r\nconditionals\r\nk{\r\n(f|Bird) // V\xf6gel\r\n}",
		"asked.klm":    "closure system-w\nbird |~ f\n",
		"asked.clq":    "(f|Bird),(f|bird)",
		"compound.klm": "import \"wide.txt\"\na |~ b\n",
		"wide.txt":     "a ~> b\na && b ~> c\n",
		"two.cl":       "one{(a|b)}\ntwo{(c|d)}",
		"broken.txt":   "a ~> b\nc ~>\n",
		"empty.lp":     "",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args, stdin, stdout, stderr string
		exit                        int
	}{
		{args: "- --to klm", stdin: "defeasible(b,-f).", stdout: "b |~ !f\n"},
		{args: "- --from infocf --to uct", stdin: "(f|b)", stdout: "b ~> f\n"},
		{args: "main.klm --to klm", stdout: "import \"my birds.CL\"\npenguin -> Bird  # always\n"},
		{args: "main.klm --to uct", stdout: "Bird ~> f\npenguin => Bird\n", stderr: "uct has no comments"},
		{
			args:   "main.klm --queries asked.clq --to asp",
			stdout: "defeasible(bird_2,f).  % Vögel\n\nclassical(penguin,bird_2).  % always\n\nquery(bird_2,f).\nquery(bird,f).\n",
			stderr: "renamed `Bird` to `bird_2`",
		},
		{args: "- --queries asked.klm --to klm", stdin: "? a |~ b", stdout: "? a |~ b\n\n? bird |~ f under system-w\n"},
		{args: "wide.txt --queries asked.clq --to infocf --only questions", stdout: "(f|Bird),\n(f|bird)\n"},
		{args: "two.cl --base two --to klm", stdout: "d |~ c\n"},
		{args: "- --from klm --to uct", stdin: "a |- b", stdout: "a || !b\n", stderr: "[stray-not]"},
		{args: "- --from klm --to klm", stdin: "a | ~b", stdout: "a | !b\n", stderr: "[split-operator]"},
		{args: "- --from klm --to klm", stdin: "one of a, b,\nc", stdout: "one of a, b\nc\n", stderr: "[list-comma]"},
		{args: "empty.lp --queries - --queries-from klm --to klm", stdin: "(f|b),", stdout: "? (f | b)\n", stderr: "[pasted-format]"},
		{args: "empty.lp --to klm", stderr: "empty.lp has no statements"},
		{args: "wide.txt --queries asked.clq --to uct", stderr: "asked.clq:1:1: error: uct keeps questions", exit: exitProblem},
		{args: "compound.klm --to asp", stderr: "wide.txt:2:1: error: asp holds only rules between two literals", exit: exitProblem},
		{args: "broken.txt --to klm", stderr: "broken.txt:2:3: error: expected", exit: exitProblem},
		{args: "two.cl --to klm", stderr: "--base: one, two", exit: exitFailure},
		{args: "- --to klm", stdin: "(f|b)", stderr: "--from", exit: exitFailure},
		{args: "- --queries - --to klm", stderr: "cannot both come from standard input", exit: exitFailure},
	} {
		t.Run(c.args, func(t *testing.T) {
			var stdout, stderr bytes.Buffer
			exit := run(t.Context(), strings.Fields("convert "+c.args), strings.NewReader(c.stdin), &stdout, &stderr)
			if exit != c.exit || stdout.String() != c.stdout || !strings.Contains(stderr.String(), c.stderr) {
				t.Errorf("got the exit code %d, the output %q and the messages %q", exit, &stdout, &stderr)
			}
		})
	}
}
