package analysis

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/builtin/closures"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// Explanation is an answer with its grounds. Its lists are in source order.
type Explanation struct {
	Answer
	// Rank is that of the antecedent, or of the negation of a classical question.
	Rank Rank
	// Support is a minimal set of statements that shows an answer that holds.
	Support []*Statement
	// Counterexample is a world that shows a "no". An atom left out of it is false.
	Counterexample map[string]bool
	// Dropped is the rules that the closure set aside.
	Dropped []*Statement
	// Broken is those of them that the counterexample breaks.
	Broken []*Statement
	// Verifier and Falsifier come from closures that compare worlds, if there is such a world.
	Verifier, Falsifier *Witness
	// Impacts shows a "no" of c-inference: they accept the base and not the question. A rule left out has 0.
	Impacts []Impact
	// SettledBy names a weaker closure that already entails the question, if c-inference went by that.
	SettledBy string
}

// Impact is what a world pays for breaking a rule.
type Impact struct {
	Rule  *Statement
	Value *big.Int
}

// Witness describes a best world among those that verify a question, or that falsify it.
type Witness struct{ Broken []*Statement }

// Explain decides a question on the built-in engine, and gives the grounds.
func (r *Ranking) Explain(ctx context.Context, q Question) (*Explanation, error) {
	if q.Claim.IsOpen() {
		return nil, errOpen
	}
	base := r.Base
	closure, err := findClosure(q.Closure)
	if err != nil {
		return nil, err
	}
	solved, err := base.solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	explanation := &Explanation{Answer: Answer{Verdict: Inconsistent, Closure: closure.Name, Engine: EngineBuiltin}, Rank: Infinite}
	if !solved.theory.Consistent {
		if explanation.Support, err = r.Conflict(ctx); err != nil {
			return nil, err
		}
		return explanation, nil
	}
	asked := base.logic().Ask(q.Claim)
	evidence, err := closureFor(q.Claim, closure).Explain(ctx, solved.reasoner.Isolated(), asked)
	if err != nil {
		return nil, err
	}
	explanation.Verdict, explanation.Rank = verdictOf(q.Claim, evidence.Outcome), Rank(evidence.Rank)
	explanation.Support, explanation.Dropped = base.statementsOf(evidence.Support), base.statementsOf(evidence.Dropped)
	explanation.Verifier, explanation.Falsifier = base.witness(evidence.Verifier), base.witness(evidence.Falsifier)
	explanation.SettledBy = evidence.SettledBy
	for _, s := range base.statementsOf(slices.Collect(maps.Keys(evidence.Impacts))) {
		explanation.Impacts = append(explanation.Impacts, Impact{s, evidence.Impacts[base.ruleOf(s)]})
	}
	if !evidence.Entailed {
		explanation.Broken = base.statementsOf(slices.DeleteFunc(evidence.Dropped, func(rule int) bool {
			return base.logic().Rules[rule].Holds(evidence.Counterexample.Value)
		}))
		explanation.Counterexample = map[string]bool{}
		for atom := range q.Claim.Atoms() {
			explanation.Counterexample[atom.Name] = false
		}
		for atom := range evidence.Counterexample {
			explanation.Counterexample[asked.Name(atom)] = true
		}
	}
	return explanation, nil
}

func (b *Base) witness(w *closures.Witness) *Witness {
	if w == nil {
		return nil
	}
	return &Witness{b.statementsOf(w.Broken)}
}

// Conflict returns a minimal set of statements that are inconsistent by themselves, if there is one.
func (r *Ranking) Conflict(ctx context.Context) ([]*Statement, error) {
	return r.Base.conflict.get(ctx, func() ([]*Statement, error) {
		solved, err := r.Base.solve(ctx, nil)
		if err != nil || solved.theory.Consistent {
			return nil, err
		}
		rules, err := solved.theory.Conflict(ctx)
		return r.Base.statementsOf(rules), err
	})
}

// RankOf returns the rank of a formula, which is Infinite if it is impossible.
func (r *Ranking) RankOf(ctx context.Context, f *grammar.Formula) (Rank, error) {
	solved, err := r.Base.solve(ctx, nil)
	if err != nil || !solved.theory.Consistent {
		return Infinite, err
	}
	rank, err := solved.reasoner.RankOf(ctx, r.Base.formula(f))
	return Rank(rank), err
}

// Excluding returns a minimal set of statements, of the given rank and above, that classically
// entail the negation of a formula, or none if they do not. For Infinite, it is a minimal set
// that, as a base by itself, makes the formula impossible; or the Conflict of an inconsistent base.
func (r *Ranking) Excluding(ctx context.Context, f *grammar.Formula, from Rank) ([]*Statement, error) {
	solved, err := r.Base.solve(ctx, nil)
	var rules []int
	switch {
	case err != nil:
		return nil, err
	case !solved.theory.Consistent:
		return r.Conflict(ctx)
	case from == Infinite:
		rules, err = solved.reasoner.Isolated().WhyImpossible(ctx, r.Base.formula(f))
	default:
		rules, err = solved.reasoner.Isolated().WhyExceptional(ctx, r.Base.formula(f), int32(from))
	}
	return r.Base.statementsOf(rules), err
}

func (b *Base) formula(f *grammar.Formula) *logic.Formula { return b.logic().Formula(f) }
