package analysis

import (
	"context"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/diagnostics"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// Audit returns the warnings that are too slow or too noisy for Findings: clashes that a closure leaves
// undecided, and then redundant statements, all of which can be removed together. It fails on an inconsistent
// base. If time runs out, it returns those found so far with the error, after one that says so.
func (r *Ranking) Audit(ctx context.Context, closure string) ([]Finding, error) {
	name, err := ClosureNamed(closure)
	if err != nil {
		return nil, err
	}
	audit := diagnostics.Audit{Base: r.Base.checks().view, Closures: []string{name}}
	for _, s := range r.Base.Questions {
		if named := s.Question(name).Closure; !slices.Contains(audit.Closures, named) {
			audit.Closures = append(audit.Closures, named)
		}
	}
	findings, err := audit.Run(ctx)
	return each(findings, findingOf), err
}

func (c *checks) Admits(ctx context.Context, added grammar.Claim) bool {
	claims := append(claimsOf(c.base.Statements), added)
	changed := compile(claims)
	after, err := solve(ctx, changed, nil)
	if err != nil || !after.theory.Consistent || added.Defeasible() && after.ranks[changed.RuleOf[len(claims)-1]] == logic.Infinite {
		return false
	}
	before, err := c.base.solve(ctx, nil)
	if err != nil {
		return false
	}
	// The added claim comes last, and brings no atom, so both bases number a formula alike.
	premises := each(slices.Concat(c.base.Statements, c.base.Questions), func(s *Statement) *logic.Formula { return changed.Formula(premiseOf(s)) })
	impossible, err := after.reasoner.Impossible(ctx, premises)
	for premise := range impossible {
		if rank, _ := before.reasoner.RankOf(ctx, premise); rank != logic.Infinite {
			return false
		}
	}
	return err == nil
}
