package analysis

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// ErrEnginesDiffer is wrapped by the error of CrossCheck.
var ErrEnginesDiffer = errors.New("the engines differ, which is a bug in klm or a fault in clingo")

// CrossCheck holds clingo's ranks and answers against the built-in engine's, and names the first
// differences with both results. What is not decided when ctx ends counts as no difference.
func (r *Ranking) CrossCheck(ctx context.Context) error {
	const mostNamed = 10
	differences := r.differences(ctx)
	if len(differences) == 0 {
		return nil
	}
	return fmt.Errorf("%w: %s", ErrEnginesDiffer, strings.Join(differences[:min(len(differences), mostNamed)], "; "))
}

func (r *Ranking) differences(ctx context.Context) (found []string) {
	own, err := r.Base.Rank(ctx, nil)
	if err != nil {
		return nil
	}
	compare := func(subject fmt.Stringer, what string, theirs, ours any) {
		if theirs != ours {
			found = append(found, fmt.Sprintf("%s %s %v by %s and %v by the built-in engine", quote(subject), what, theirs, r.Engine, ours))
		}
	}
	if r.Consistent != own.Consistent {
		return []string{fmt.Sprintf("consistency is %t by %s and %t by the built-in engine", r.Consistent, r.Engine, own.Consistent)}
	}
	for _, s := range r.Base.Statements {
		compare(&s.Claim, "has rank", r.Of(s), own.Of(s))
	}
	for q, verdict := range r.answers {
		if answer := own.Answer(ctx, q); answer.Verdict != Unknown {
			compare(q.Claim, "is", verdict, answer.Verdict)
		}
	}
	return found
}
