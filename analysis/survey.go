package analysis

import (
	"cmp"
	"context"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/builtin/closures"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// survey finds the literals that follow from antecedents under one closure. It is for one goroutine.
type survey struct {
	ranking  *Ranking
	closure  *closures.Closure
	surveyor closures.Surveyor
}

// findings is what a survey knows of one antecedent.
type findings struct {
	*survey
	closures.Finding
	antecedent *grammar.Formula
	asked      *logic.Question // numbers the antecedent
}

func (r *Ranking) newSurvey(ctx context.Context, closureName string) (*survey, error) {
	closure, err := findClosure(closureName)
	if err != nil {
		return nil, err
	}
	solved, err := r.Base.solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	return &survey{r, closure, closures.Surveyor{Reasoner: solved.reasoner}}, nil
}

// of settles at once all that it can, and leaves the other literals doubtful.
func (s *survey) of(ctx context.Context, antecedent *grammar.Formula) (found *findings, err error) {
	found = &findings{survey: s, antecedent: antecedent, asked: s.ranking.Base.logic().Ask(grammar.Claim{Antecedent: antecedent, Consequent: truth})}
	if found.Rank = logic.Infinite; s.ranking.Consistent {
		found.Finding, err = s.surveyor.Follows(ctx, s.closure, found.asked.Antecedent)
	}
	return found, err
}

// settle asks about some doubtful literals, one set after another. Those that get no answer stay doubtful, and it tells why.
func (f *findings) settle(ctx context.Context, doubtful ...logic.Literals) (err error) {
	var literals []logic.Literal
	for _, set := range doubtful {
		literals = slices.AppendSeq(literals, set.All())
	}
	if len(literals) == 0 {
		return nil
	}
	questions := make([]Question, len(literals))
	for i, l := range literals {
		questions[i] = Question{grammar.Claim{Antecedent: f.antecedent, Consequent: f.spell(l).Formula()}, f.closure.Name}
	}
	var settled, follow logic.Literals
	f.ranking.AnswerEach(ctx, questions, 0, func(i int, a Answer) {
		if err = cmp.Or(err, a.Err); a.Verdict != Unknown {
			settled.Add(literals[i])
		}
		if a.Verdict.Holds() {
			follow.Add(literals[i])
		}
	})
	f.Bounds = logic.Between(f.Sure.With(follow), f.Doubtful.Without(settled))
	return err
}

func (f *findings) spell(l logic.Literal) Literal { return spell(l, f.asked.Name(l.Atom())) }

func (f *findings) spelt(literals logic.Literals) []Literal {
	texts := []Literal{}
	for l := range literals.All() {
		texts = append(texts, f.spell(l))
	}
	return texts
}
