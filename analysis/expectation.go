package analysis

import (
	"context"
	"errors"

	"github.com/klm-lang/klm/grammar"
)

// mostDropped is the most rules set aside that a failed expectation links to.
const mostDropped = 100

// Judge returns the findings for one of the base's Questions, given its answer.
// If ctx ends, they lack their related statements.
func (r *Ranking) Judge(ctx context.Context, s *Statement, a Answer) []Finding {
	failed := s.Kind != grammar.Query && !s.Passes(a)
	vacuous := a.Verdict == Vacuous && s.Claim.Consequent.Op != grammar.False
	if a.Verdict == Inconsistent || !failed && !vacuous {
		return nil
	}
	related, explained := r.grounds(ctx, s, a)
	var findings []Finding
	if failed {
		finding := s.finding(Error, codeExpectation, "%s", failure(s, a))
		finding.Related = related
		findings = append(findings, finding)
	}
	if vacuous {
		finding := s.finding(Warning, codeImpossible, "this holds only vacuously, because %s is impossible", quote(s.Claim.Antecedent))
		if explained {
			finding.Message += ": " + ruledOutBy(related)
			finding.Related, finding.fixes = related, r.Base.repairs(s, related, s.Claim.Antecedent)
		}
		findings = append(findings, finding)
	}
	return findings
}

func (r *Ranking) grounds(ctx context.Context, s *Statement, a Answer) (set []*Statement, explained bool) {
	if a.Verdict == Unknown {
		return nil, false
	}
	why, err := r.Explain(ctx, Question{s.Claim, a.Closure})
	switch {
	case err != nil:
		return nil, false
	case a.Verdict.Holds():
		return why.Support, true
	case s.Claim.Defeasible() && len(why.Dropped) <= mostDropped:
		return why.Dropped, true
	default:
		return nil, true
	}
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
	case a.Verdict == NotEntailed:
		return "expected " + claim + ", but it is not entailed" + under
	case a.Verdict == Vacuous:
		return "rejected " + claim + ", but it holds vacuously"
	default:
		return "rejected " + claim + ", but it is entailed" + under
	}
}
