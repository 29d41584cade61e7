package diagnostics

const codeSplitOperator = "split-operator"

func splitOperator(b *Base, s *Statement) []Finding {
	span, split := s.Document.Syntax.SplitArrow(s.Statement)
	if !split {
		return nil
	}
	finding := s.doubt(codeSplitOperator, "`| ~` with a space means \"or not\"; for \"typically\", write `|~`")
	finding.Span = span
	text := s.Document.Syntax.Text
	finding.misread.claim = claimIn(text[s.Span.Start:span.Start] + "|~" + text[span.End:s.Span.End])
	finding.Fixes = b.fixedBy("Join `| ~` into `|~`", func() []Edit { return []Edit{{s.Document, span, "|~"}} })
	return []Finding{finding}
}
