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
	if !(rational{}).entails(in) {
		return false
	}
	return in.deny().Run(builtin.EveryRule)
}

func (preferential) explain(in *inquiry) Evidence {
	if !(rational{}).entails(in) {
		return rational{}.explain(in)
	}
	denial := in.deny()
	if !denial.Run(builtin.EveryRule) {
		return Evidence{Counterexample: in.World(), Dropped: slices.Collect(maps.Keys(denial.Tolerated))}
	}
	return Evidence{Support: denial.MinimalSet()}
}

// deny asks whether the rule A |~ !B, once added, is never tolerated.
func (in *inquiry) deny() *builtin.Deadlock {
	return in.NewDeadlock(in.Antecedent, logic.Not(in.Verifier))
}
