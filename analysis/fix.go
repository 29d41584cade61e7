package analysis

import (
	"strings"

	"github.com/klm-lang/klm/analysis/internal/diagnostics"
	"github.com/klm-lang/klm/grammar"
)

// Fix is a set of edits that do not overlap.
type Fix struct {
	Title string
	Edits []Edit
}

// Edit replaces part of a document's text.
type Edit struct {
	Document *Document
	Span     grammar.Span
	Text     string
}

func fixOf(fix diagnostics.Fix) Fix {
	return Fix{fix.Title, each(fix.Edits, func(e diagnostics.Edit) Edit { return Edit{e.Document.Origin.(*Document), e.Span, e.Text} })}
}

// Pin turns a "?" into the expect or reject that its answer passes.
func (s *Statement) Pin(a Answer) (Fix, bool) {
	if s.Kind != grammar.Query || s.Claim.IsOpen() || s.inPartialBase() || a.Verdict == Unknown || a.Verdict == Inconsistent {
		return Fix{}, false
	}
	keyword, kind := "expect", grammar.Expect
	if a.Verdict == NotEntailed {
		keyword, kind = "reject", grammar.Reject
	}
	rest, marked := strings.CutPrefix(s.Document.Syntax.Text[s.Span.Start:s.Span.End], "?")
	rest = strings.TrimLeft(rest, " \t")
	// Before some formulas, the keyword would be read as an atom.
	if pinned := grammar.Parse(keyword + " " + rest).Statements; !marked || len(pinned) != 1 || pinned[0].Kind != kind {
		return Fix{}, false
	}
	mark := grammar.Span{Start: s.Span.Start, End: s.Span.End - len(rest)}
	return Fix{"Turn `?` into `" + keyword + "`", []Edit{{s.Document, mark, keyword + " "}}}, true
}
