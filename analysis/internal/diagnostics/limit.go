package diagnostics

const codeLimit = "limit"

// limitOr gives the code of a failure to read, which is this one if the input is only too large.
func limitOr(code string, pastLimit bool) string {
	if pastLimit {
		return codeLimit
	}
	return code
}

// Unranked is the finding for a base whose analysis ran out of time.
func Unranked(b *Base) Finding {
	finding := Finding{
		Document: b.root(), Code: codeLimit,
		Message: "the base could not be analysed within the time limit, so its ranks, conflicts and answers may be unknown; raise the limit or simplify the base",
	}
	if statements := b.root().Syntax.Statements; len(statements) > 0 {
		finding.Span = statements[0].Span
	}
	return finding
}
