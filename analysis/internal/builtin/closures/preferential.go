package closures

import (
	"maps"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/analysis/internal/logic"
)

// preferential entails A |~ B when adding A |~ !B makes A impossible.
type preferential struct{}

func init() {
	register(Closure{Name: "preferential", Alias: "system-p", Column: 6, method: preferential{}})
}

func (preferential) entails(in *inquiry) bool {
	return rational{}.entails(in) && in.deny().Run(in.From(in.rank))
}

func (preferential) explain(in *inquiry) Evidence {
	if !(rational{}).entails(in) {
		return rational{}.explain(in)
	}
	denial := in.deny()
	if !denial.Run(in.From(in.rank)) {
		world := in.Changes()
		for _, rule := range in.Broken(world) {
			denial.Tolerated[rule] = true
		}
		return Evidence{Counterexample: world, Dropped: slices.Collect(maps.Keys(denial.Tolerated))}
	}
	return Evidence{Support: denial.MinimalSet()}
}

// deny asks whether the rule A |~ !B, once added, is never tolerated. Rules of a lower
// rank than A need no test: the worlds that tolerate them are none of A, and so keep that rule.
func (in *inquiry) deny() *builtin.Deadlock {
	return in.NewDeadlock(in.Antecedent, logic.Not(in.Verifier))
}
