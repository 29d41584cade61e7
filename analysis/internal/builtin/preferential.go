package builtin

import (
	"maps"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
)

// preferential entails A |~ B when adding A |~ !B makes A impossible.
type preferential struct{}

func (preferential) entails(in *inquiry) bool {
	if !(rational{}).entails(in) {
		return false
	}
	return in.deny().run(everyRule)
}

func (preferential) explain(in *inquiry) Evidence {
	if !(rational{}).entails(in) {
		return rational{}.explain(in)
	}
	denial := in.deny()
	if !denial.run(everyRule) {
		return Evidence{Counterexample: in.world(), Dropped: slices.Collect(maps.Keys(denial.tolerated))}
	}
	return Evidence{Support: denial.minimalSet()}
}

// deny asks whether the rule A |~ !B, once added, is never tolerated.
func (in *inquiry) deny() *deadlock {
	return &deadlock{prober: in.prober, goal: in.Antecedent, added: logic.Not(in.Verifier)}
}
