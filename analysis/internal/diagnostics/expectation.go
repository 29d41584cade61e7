package diagnostics

import (
	"context"
	"errors"
)

const codeExpectation = "expectation"

// mostDropped is the most rules set aside that a failed expectation links to.
const mostDropped = 100

func failedExpectation(_ context.Context, _ *Base, s *Statement, a Answer) []Finding {
	if !a.Fails {
		return nil
	}
	finding := s.finding(Error, codeExpectation, "%s", failure(s, a))
	if grounds, _ := a.Grounds(); a.Holds || s.Claim.Defeasible() && len(grounds) <= mostDropped {
		finding.Related = grounds
	}
	return []Finding{finding}
}

func failure(s *Statement, a Answer) string {
	under := ""
	if s.Claim.Defeasible() {
		under = " under " + a.Closure
	}
	switch claim := quote(s.Claim); {
	case errors.Is(a.Err, context.DeadlineExceeded):
		return "it is unknown whether " + claim + " is entailed" + under + ": the time limit was reached"
	case a.Err != nil:
		return "it is unknown whether " + claim + " is entailed" + under + ": " + a.Err.Error()
	case !a.Holds:
		return "expected " + claim + ", but it is not entailed" + under
	case a.Vacuous:
		return "rejected " + claim + ", but it holds vacuously"
	default:
		return "rejected " + claim + ", but it is entailed" + under
	}
}
