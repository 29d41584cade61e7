package diagnostics

const codeDuplicate = "duplicate"

func duplicates(b *Base) []Finding {
	var findings []Finding
	flag := func(copied, original *Statement) {
		finding := copied.finding(Warning, codeDuplicate, "the same statement stands on %s", original.place(copied.Document))
		finding.Related = []*Statement{original}
		finding.Fixes = b.fixedBy("Remove the duplicate", copied.removal)
		findings = append(findings, finding)
	}
	moved := map[*Statement]bool{}
	for _, s := range b.Statements {
		switch first := b.Statements[b.Logic().FirstClaim[b.ruleOf(s)]]; {
		case first == s:
		case first.Document == b.root() && s.Document != b.root() && !moved[first]:
			// The imported file may need its own copy, so the importing one gives way.
			moved[first] = true
			flag(first, s)
		default:
			flag(s, first)
		}
	}
	asked := map[string]*Statement{}
	for _, s := range b.Questions {
		text := s.String()
		if first := asked[text]; first != nil {
			flag(s, first)
		} else {
			asked[text] = s
		}
	}
	return findings
}
