package builtin

import (
	"context"

	"github.com/klm-lang/klm/analysis/internal/logic"
)

// Traits tells what becomes, under Rational Closure, of the rules that apply to a formula.
type Traits struct {
	Rank       int32
	Typical    []int // rules whose consequent typically holds of it
	Overridden []int // rules whose consequent typically fails
	Undecided  []int // rules that were set aside, and whose consequent is left open
}

// Traits looks at no more than the given number of rules. A rule applies when
// its antecedent is typical of f, or is itself a trait that was left open.
func (r *Reasoner) Traits(ctx context.Context, f *logic.Formula, most int) (Traits, error) {
	return InSession(ctx, r, func(s Session) Traits {
		traits := Traits{Rank: s.Rank(f)}
		typical := s.From(traits.Rank)
		if traits.Rank == logic.Infinite || !s.Satisfiable(typical, f) {
			return traits
		}
		example := s.World()
		follows := func(g *logic.Formula) bool { return !s.Satisfiable(typical, f, logic.Not(g)) }
		var applying []int
		dormant := map[*logic.Formula][]int{}
		for i, rule := range s.Rules {
			switch premise, _ := rule.Sides(); {
			case premise == nil:
			case len(applying) < most && premise.Holds(example.Value) && follows(premise):
				applying = append(applying, i)
			default:
				dormant[premise] = append(dormant[premise], i)
			}
		}
		for i := 0; i < min(len(applying), most); i++ {
			rule := applying[i]
			switch _, trait := s.Rules[rule].Sides(); {
			case follows(trait):
				traits.Typical = append(traits.Typical, rule)
			case follows(logic.Not(trait)):
				traits.Overridden = append(traits.Overridden, rule)
			default:
				traits.Undecided = append(traits.Undecided, rule)
				applying = append(applying, dormant[trait]...)
				delete(dormant, trait)
			}
		}
		return traits
	})
}
