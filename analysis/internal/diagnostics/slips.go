package diagnostics

import (
	"context"
	"slices"
	"sort"
	"strings"

	"github.com/klm-lang/klm/analysis/internal/notation"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/slip"
)

// slips returns the habits of other notations in a document, in order.
func (d *Document) slips() []notation.Slip {
	return d.slipped.get(func() []notation.Slip {
		switch {
		case d.Syntax.Dialect != "":
			return nil
		case d.AmongConditionals:
			return notation.SlipsAmongConditionals(d.Syntax)
		default:
			return notation.Slips(d.Syntax)
		}
	})
}

// slipsAt returns those that overlap a span, or touch its end.
func (d *Document) slipsAt(span grammar.Span) []notation.Slip {
	slips := d.slips()
	slips = slips[sort.Search(len(slips), func(i int) bool { return slips[i].Span.End > span.Start }):]
	return slips[:sort.Search(len(slips), func(i int) bool { return slips[i].Span.Start > span.End })]
}

// firstSlip returns the statement's first slip of one of the given kinds.
func (s *Statement) firstSlip(kinds ...slip.Kind) (notation.Slip, bool) {
	if len(s.Document.slips()) > 0 {
		for _, found := range s.Document.slipsAt(s.lines()) {
			if found.Statement == s.Statement && slices.Contains(kinds, found.Kind) {
				return found, true
			}
		}
	}
	return notation.Slip{}, false
}

// mending returns the edits for all the statement's slips.
func (s *Statement) mending() []Edit {
	return s.Document.mending(s.Document.slipsAt(s.lines()), func(found notation.Slip) bool { return found.Statement == s.Statement })
}

// meant returns the statement as it reads once its slips are mended.
func (s *Statement) meant() (string, grammar.Claim) { return s.edited(s.mending()) }

// edited returns the statement as it reads after some edits, which are in order.
func (s *Statement) edited(edits []Edit) (string, grammar.Claim) {
	var text strings.Builder
	at := s.Span.Start
	for _, edit := range edits {
		text.WriteString(s.Document.Syntax.Text[at:edit.Span.Start] + edit.Text)
		at = edit.Span.End
	}
	text.WriteString(s.Document.Syntax.Text[at:max(at, s.Span.End)])
	if read := grammar.Parse(text.String()).Statements; len(read) == 1 {
		return read[0].String(), read[0].Claim
	}
	return text.String(), grammar.Claim{}
}

// intended returns the claim with its slips mended, so that a rewrite does not make them permanent.
// It is the zero Claim if they leave no single one.
func (s *Statement) intended() grammar.Claim {
	if span, split := s.Document.Syntax.SplitArrow(s.Statement); split {
		text := s.Document.Syntax.Text
		return claimIn(text[s.Span.Start:span.Start] + "|~" + text[span.End:s.Span.End])
	}
	if len(s.mending()) == 0 {
		return s.Claim
	}
	_, claim := s.meant()
	return claim
}

func (d *Document) mending(slips []notation.Slip, wanted func(notation.Slip) bool) []Edit {
	var edits []Edit
	for _, found := range slips {
		if wanted(found) {
			edits = append(edits, Edit{d, found.Span, found.Meant})
		}
	}
	return edits
}

// mendingAll returns the edits for each slip of one kind.
func (d *Document) mendingAll(kind slip.Kind) []Edit {
	return d.mending(d.slips(), func(found notation.Slip) bool { return found.Kind == kind })
}

// slipFixes offers for a syntax error what another notation would mean by its text.
func (d *Document) slipFixes(fault grammar.Error) func(context.Context) []Fix {
	return func(context.Context) []Fix {
		for _, found := range d.slipsAt(fault.Statement) {
			if _, isPasted := formatNames[found.Kind]; isPasted && found.Statement == nil {
				return []Fix{d.conversion(found.Kind)}
			} else if found.Statement == nil {
				title := "Change " + Quote(d.textAt(found.Span)) + " to " + Quote(found.Meant)
				return []Fix{{title, []Edit{{d, found.Span, found.Meant}}}}
			}
		}
		return nil
	}
}

func (d *Document) textAt(span grammar.Span) string { return d.Syntax.Text[span.Start:span.End] }
