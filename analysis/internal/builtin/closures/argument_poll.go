package closures

import (
	"math/big"
	"sync"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/analysis/internal/logic"
)

// poll returns the best standing that the question may have, which if it is Defeated is never sure.
func (in *inquiry) poll(key string) (best Standing, sure bool) {
	readings := in.fewReadings(key)
	if readings == nil {
		switch {
		case systemW{}.entails(in):
			return Upheld, true
		case systemW{}.entails(in.denied()):
			return Refuted, true
		}
		return Undefeated, false
	}
	pro, contra := 0, 0
	for _, keep := range readings {
		if !in.Satisfiable(keep, in.Falsifier) {
			pro++
		} else if !in.Satisfiable(keep, in.Verifier) {
			contra++
		}
	}
	switch {
	case pro == len(readings):
		return Upheld, true
	case contra == len(readings):
		return Refuted, true
	case pro+contra > 0:
		return Undefeated, true
	}
	return Defeated, false
}

// readingCache has the result of fewReadings by key.
type readingCache struct{ sync.Map }

// fewReadings returns the readings of the antecedent under System W, or nil if there are many.
// They are kept, since many questions share an antecedent.
func (in *inquiry) fewReadings(key string) (readings []builtin.RuleFilter) {
	const most = 8
	if in.rank == 0 {
		return []builtin.RuleFilter{builtin.EveryRule}
	}
	cache := builtin.Shared[readingCache](in.Reasoner)
	if known, has := cache.Load(key); has {
		return known.([]builtin.RuleFilter)
	}
	for broken := range in.asking(logic.True).unbeatenReadings {
		if len(readings) == most {
			readings = nil
			break
		}
		dropped := new(big.Int)
		for _, rule := range broken {
			dropped.SetBit(dropped, rule, 1)
		}
		readings = append(readings, func(rule int) bool { return dropped.Bit(rule) == 0 })
	}
	if in.Context().Err() == nil {
		cache.Store(key, readings)
	}
	return readings
}
