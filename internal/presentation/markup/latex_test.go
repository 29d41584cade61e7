package markup

import "testing"

func TestLaTeXKeepsTextInert(t *testing.T) {
	for text, want := range map[string]string{
		`\input{x} $ & # % ^^5c ~`:   `\textbackslash{}input\{x\} \$ \& \# \% \textasciicircum{}\textasciicircum{}5c \textasciitilde{}`,
		"`\\input{x}`":               `\(\textit{\textbackslash{}input\{x\}}\)`,
		"`Vögel & !鳥 |~ has_wings`":  `\(\textit{Vögel} \land \lnot \textit{\unichar{9CE5}{鳥}} \typically \textit{has\_wings}\)`,
		"`at most one of one, of`":   `\(\text{at most one of } \textit{one} ,\allowbreak \textit{of}\)`,
		"`(true | a--b) <-> f(x)`":   `\(( \top \lor \textit{a{-}{-}b} ) \leftrightarrow \textit{f} ( \textit{x} )\)`,
		"a \"no\" at rank ∞\x1b[2J.": "a ``no'' at rank \\ensuremath{\\infty}\\unichar{FFFD}{\uFFFD}{[}2J.",
	} {
		if got := latexText(text); got != want {
			t.Errorf("%q gives\n%s, want\n%s", text, got, want)
		}
	}
}
