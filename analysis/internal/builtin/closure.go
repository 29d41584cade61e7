package builtin

import (
	"context"

	"github.com/klm-lang/klm/analysis/internal/logic"
)

// method is what makes a closure. Its questions always have a possible antecedent.
type method interface {
	entails(*inquiry) bool
	explain(*inquiry) Evidence
}

// Closure is one way of drawing conclusions from a ranked base.
type Closure struct {
	Name   string
	Alias  string
	method method
}

// Closures lists every closure, the default first. To add one, write its method and a line here.
var Closures = []*Closure{
	{"rational", "system-z", rational{}},
	{"lexicographic", "", lexicographic{}},
	{"system-w", "", systemW{}},
	{"basic-relevant", "", basicRelevant},
	{"minimal-relevant", "", minimalRelevant},
	{"preferential", "system-p", preferential{}},
}

// Evidence is an answer with its grounds.
type Evidence struct {
	logic.Outcome
	Support        []int       // if entailed: a minimal set of rules that shows it
	Counterexample logic.World // if not
	Dropped        []int       // rules that the closure set aside
	// For closures that compare worlds: a best one of each kind, if there is any.
	Verifier, Falsifier *Witness
}

// Witness tells which rules a world breaks.
type Witness struct{ Broken []int }

// inquiry is one question being worked on.
type inquiry struct {
	session
	*logic.Question
	rank int32 // of the antecedent
	near *neighbourhood
}

// Answer decides a question.
func (r *Reasoner) Answer(ctx context.Context, q *logic.Question, closure *Closure) (logic.Outcome, error) {
	return inSession(ctx, r, func(s session) logic.Outcome {
		in := &inquiry{session: s, Question: q, rank: s.rankOf(q.Antecedent)}
		return logic.Outcome{Entailed: in.rank == logic.Infinite || closure.method.entails(in), Rank: in.rank}
	})
}

// Explain decides a question, and gives the grounds.
func (r *Reasoner) Explain(ctx context.Context, q *logic.Question, closure *Closure) (Evidence, error) {
	return inSession(ctx, r, func(s session) Evidence {
		in := &inquiry{session: s, Question: q, rank: s.rankOf(q.Antecedent)}
		var evidence Evidence
		if in.rank == logic.Infinite {
			evidence.Support = s.whyImpossible(q.Antecedent)
		} else {
			evidence = closure.method.explain(in)
		}
		evidence.Outcome = logic.Outcome{Entailed: evidence.Counterexample == nil, Rank: in.rank}
		return evidence
	})
}

// classically gives a minimal set of the kept rules that entails the question's
// material form, or else a world that keeps them and falsifies it.
func (in *inquiry) classically(keep ruleFilter) Evidence {
	if in.satisfiable(keep, in.Falsifier) {
		return Evidence{Counterexample: in.world()}
	}
	return Evidence{Support: in.minimalCore(in.Falsifier)}
}

// without keeps all rules but the given ones.
func without(dropped []int) ruleFilter {
	isDropped := make(map[int]bool, len(dropped))
	for _, rule := range dropped {
		isDropped[rule] = true
	}
	return func(rule int) bool { return !isDropped[rule] }
}
