package closures

import (
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
)

// systemW prefers the world that breaks a proper subset of the rules, at the
// highest rank where the sets differ. A question is entailed when no world of
// its antecedent that falsifies it is unbeaten.
type systemW struct{}

func init() { register(Closure{Name: "system-w", Column: 3, method: systemW{}}) }

func (systemW) entails(in *inquiry) bool {
	return rational{}.entails(in) || in.gainedByCounting() && in.unbeatenFalsifier() == nil
}

func (systemW) explain(in *inquiry) Evidence {
	counterexample := in.bestCounterexample()
	if counterexample == nil && !(rational{}).entails(in) {
		counterexample = in.unbeatenFalsifier()
	}
	if counterexample != nil {
		return in.compare(false, in.best(in.Verifier), counterexample)
	}
	falsifier := in.best(in.Falsifier)
	if falsifier == nil {
		return in.compare(true, in.best(in.Verifier), nil)
	}
	verifier, _ := in.near.improve(in.near.Goal(in.Antecedent), falsifier, in.near.layers)
	return in.compare(true, verifier, falsifier)
}

// unbeatenFalsifier proposes falsifying worlds, and from each that is beaten
// learns to rule out all that are beaten in the same way.
func (in *inquiry) unbeatenFalsifier() logic.World {
	near := in.neighbourhood()
	candidate := near.Guarded(logic.Rule{Consequent: in.Falsifier})
	for near.Solve(candidate) {
		falsifier, _ := near.improve(candidate, near.World(), near.layers)
		better, layer := near.improve(near.Goal(in.Antecedent), falsifier, near.layers)
		if layer == noLayer {
			return falsifier
		}
		// No candidate ties with the better world, or the falsifier would have become that one.
		near.requireEdge(candidate, better)
		near.Require(candidate, near.noGain(near.leastGain(in.Antecedent, falsifier, better, layer), in.Antecedent))
	}
	return nil
}

// leastGain returns a patch with nothing to spare, which gains one of the rules
// by which a better world wins at some layer. The smaller it is, the more worlds it improves.
func (n *neighbourhood) leastGain(antecedent *logic.Formula, world, better logic.World, layer int) patch {
	kept, _ := n.Split(world, slices.Concat(n.layers[:layer+1]...))
	_, broken := n.Split(world, n.layers[layer])
	gained, _ := n.Split(better, broken)
	if !n.Nearest(world, n.AppendKeepers([]sat.Lit{n.Goal(antecedent)}, append(kept, gained[0]))) {
		return nil
	}
	return patchBetween(world, n.World())
}

// noGain describes the worlds that a patch does not turn into a better world of the antecedent.
func (n *neighbourhood) noGain(p patch, antecedent *logic.Formula) *logic.Formula {
	below := logic.True
	for _, layer := range slices.Backward(n.layers) {
		if breaks, mends := n.effects(p, layer); len(breaks) > 0 {
			below = logic.Or(logic.Or(breaks...), logic.And(logic.Not(logic.Or(mends...)), below))
		}
	}
	impossible, _ := n.effects(p, n.strict)
	return logic.Or(logic.Not(antecedent.Fix(p)), logic.Or(impossible...), below)
}
