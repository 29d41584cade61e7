package diagnostics

const codeSplitOperator = "split-operator"

func splitOperator(b *Base, s *Statement) []Finding {
	span, split := s.Document.Syntax.SplitArrow(s.Statement)
	if !split {
		return nil
	}
	finding := s.doubt(codeSplitOperator, "`| ~` with a space means \"or not\"; for \"typically\", write `|~`")
	finding.Span, finding.misread.claim = span, s.intended()
	finding.Fixes = b.fixedBy("Join `| ~` into `|~`", func() []Edit { return []Edit{{s.Document, span, "|~"}} })
	return []Finding{finding}
}
