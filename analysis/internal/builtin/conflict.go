package builtin

import (
	"context"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
)

// Conflict returns a minimal inconsistent set of an inconsistent theory's rules.
func (t *Theory) Conflict(ctx context.Context) ([]int, error) {
	return using(ctx, fromScratch(t.base, t.probed), func(whole *prober) []int {
		whole.Satisfiable(EveryRule)
		// Each search starts by mending all that is false, so the many that follow get only these rules.
		blamed := make([]bool, len(t.base.Rules))
		for _, rule := range whole.Core {
			blamed[rule] = true
		}
		part := fromScratch(t.base, newClauseSet(t.base, func(rule int) bool { return blamed[rule] }).factored())
		part.ctx, part.Core = ctx, whole.Core
		return part.MinimalCore(logic.True)
	})
}

// fromScratch gives a prober for clauses that have no known model. Every variable is false
// in its reference world, and the clauses that this breaks hang on a literal that each search chooses.
func fromScratch(base *logic.Base, set *clauseSet) *prober {
	relaxed := set.emptied()
	mustMend := relaxed.helper()
	isNegative := func(l sat.Lit) bool { return l != sat.Positive(l.Var()) }
	for index, cl := range set.clauses {
		if lits := set.literals(int32(index)); slices.ContainsFunc(lits, isNegative) {
			relaxed.put(cl.rule, lits)
		} else {
			relaxed.put(cl.rule, []sat.Lit{mustMend.Not()}, lits)
		}
	}
	relaxed.adopt(isNegative)
	return &prober{clauseSet: relaxed.clone(), Rules: base.Rules, always: []sat.Lit{mustMend}}
}
