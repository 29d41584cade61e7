package analysis

import (
	"strings"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/filename"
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

// canApply rules out edits to imported files of other formats, since edits are in .klm syntax.
func (b *Base) canApply(fix Fix) bool {
	return len(fix.Edits) > 0 && all(fix.Edits, func(edit Edit) bool {
		return edit.Document == b.Root || filename.IsKLM(edit.Document.Path)
	})
}

// Pin turns a "?" into the expect or reject that its answer passes.
func (s *Statement) Pin(a Answer) (Fix, bool) {
	if s.Kind != grammar.Query || a.Verdict == Unknown || a.Verdict == Inconsistent {
		return Fix{}, false
	}
	keyword, kind := "expect", grammar.Expect
	if a.Verdict == NotEntailed {
		keyword, kind = "reject", grammar.Reject
	}
	rest, marked := strings.CutPrefix(s.text(), "?")
	rest = strings.TrimLeft(rest, " \t")
	// Before some formulas, the keyword would be read as an atom.
	if pinned := grammar.Parse(keyword + " " + rest).Statements; !marked || len(pinned) != 1 || pinned[0].Kind != kind {
		return Fix{}, false
	}
	mark := grammar.Span{Start: s.Span.Start, End: s.Span.End - len(rest)}
	return Fix{"Turn `?` into `" + keyword + "`", []Edit{{s.Document, mark, keyword + " "}}}, true
}

func (s *Statement) text() string { return s.Document.Syntax.Text[s.Span.Start:s.Span.End] }

func (s *Statement) lineStarts() []int {
	first, last := s.Line(), s.Document.line(s.Span.End)
	return s.Document.lineStarts[first-1 : last]
}

func (s *Statement) commentingOut() []Edit {
	starts := s.lineStarts()
	edits := make([]Edit, len(starts))
	for i, start := range starts {
		edits[i] = Edit{s.Document, grammar.Span{Start: start, End: start}, "# "}
	}
	return edits
}

// removal takes away the statement's lines, but for their comments.
func (s *Statement) removal() []Edit {
	whole := grammar.Span{Start: s.lineStarts()[0], End: s.Document.nextLineStart(s.Span.End)}
	var kept strings.Builder
	for _, comment := range s.Document.Syntax.Comments {
		if start := comment.Span.Start; whole.Start <= start && start < whole.End {
			kept.WriteString(s.Document.Syntax.Text[start:s.Document.nextLineStart(start)])
		}
	}
	return []Edit{{s.Document, whole, kept.String()}}
}

// weakening turns the classical statement "A -> B" into "A |~ B".
func (s *Statement) weakening() []Edit {
	premise, conclusion := s.Claim.Sides()
	if !s.Claim.Consequent.Grouped {
		for token := range grammar.Tokens(s.text()) {
			if token.Kind == grammar.TokenImplies && token.Span.Start >= premise.Span.End {
				return []Edit{{s.Document, token.Span.Shift(s.Span.Start), "|~"}}
			}
		}
	}
	return []Edit{{s.Document, s.Span, grammar.Claim{Antecedent: premise, Consequent: conclusion}.String()}}
}
