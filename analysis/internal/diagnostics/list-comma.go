package diagnostics

import (
	"github.com/klm-lang/klm/internal/text/chars"
	"github.com/klm-lang/klm/internal/text/slip"
)

const codeListComma = "list-comma"

func listComma(b *Base, s *Statement) []Finding {
	found, slipped := s.firstSlip(slip.ListComma)
	if !slipped {
		return nil
	}
	finding := s.doubt(codeListComma, "this comma ends the list, so the next line is a statement of its own; to go on, start that line with the comma")
	finding.Span.Start, finding.Span.End = found.Span.Start, found.Span.Start+1
	text := s.Document.Syntax.Text
	whole := text[s.Span.Start:found.Span.Start] + found.Meant + text[found.Span.End:chars.LineEnd(text, found.Span.End)]
	finding.misread.claim = claimIn(whole)
	finding.Fixes = b.fixedBy("Continue the list on the next line", s.mending)
	return []Finding{finding}
}
