package markup

import (
	"testing"

	"github.com/klm-lang/klm/internal/presentation/report"
)

func TestMarkdownKeepsTextInert(t *testing.T) {
	for _, c := range []struct {
		block report.Block
		want  string
	}{
		{report.Block{Text: "has_wings and `a |~ *b*`"}, "has_wings and `a |~ *b*`"},
		{report.Block{Text: "`a`<b>` [x](y)"}, "`a`\\<b\\>\\` \\[x\\](y)"},
		{report.Block{Text: "`a\n<b>`"}, "\\`a\n\\<b\\>\\`"},
		{report.Block{Text: "\\`<b>`"}, "\\\\`<b>`"},
		{report.Block{Text: "title\n===\n1. item"}, "title\n\\===\n1\\. item"},
		{report.Block{Rows: [][]string{{"Rule", "Rank"}, {"`a |~ b`", "0"}}}, "| Rule | Rank |\n|---|---|\n| `a \\|~ b` | 0 |"},
		{report.Block{Rows: [][]string{{"`a\\|<b>`"}}}, "| a\\\\\\|\\<b\\> |\n|---|"},
	} {
		if got := Markdown([]report.Block{c.block}, nil); got != c.want {
			t.Errorf("%+v gives %q, want %q", c.block, got, c.want)
		}
	}
}
