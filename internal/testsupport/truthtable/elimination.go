package truthtable

import "slices"

// inequality says that the sum of each factor times its variable is at least 0, or if strict more than 0.
type inequality struct {
	factors []int64
	strict  bool
}

// solvable reports whether the inequalities hold for some fractions that are not negative, and so for the natural
// numbers that are a multiple of those. It eliminates one variable after another, as Fourier and Motzkin do.
func solvable(system []inequality) bool {
	if slices.ContainsFunc(system, func(in inequality) bool { return in.strict && slices.Max(in.factors) <= 0 }) {
		return false
	}
	variable, needed := easiestVariable(system)
	if !needed {
		return true
	}
	var rest []inequality
	for _, upper := range system {
		if upper.factors[variable] > 0 {
			continue
		}
		// A variable's lower bounds are 0, and the inequalities in which it is positive.
		atZero := inequality{slices.Clone(upper.factors), upper.strict}
		atZero.factors[variable] = 0
		rest = appendUnlessImplied(rest, atZero)
		for _, lower := range system {
			if upper.factors[variable] < 0 && lower.factors[variable] > 0 {
				rest = appendUnlessImplied(rest, cancel(variable, lower, upper))
			}
		}
	}
	return solvable(rest)
}

// easiestVariable picks the one with the fewest pairs of bounds. None is needed if no factor is negative.
func easiestVariable(system []inequality) (easiest int, needed bool) {
	if !slices.ContainsFunc(system, func(in inequality) bool { return slices.Min(in.factors) < 0 }) {
		return 0, false
	}
	fewest := -1
	for variable := range system[0].factors {
		lower, upper := 0, 0
		for _, in := range system {
			if in.factors[variable] > 0 {
				lower++
			} else if in.factors[variable] < 0 {
				upper++
			}
		}
		if lower+upper > 0 && (fewest < 0 || lower*upper < fewest) {
			easiest, fewest = variable, lower*upper
		}
	}
	return easiest, true
}

func cancel(variable int, lower, upper inequality) inequality {
	sum, divisor := inequality{make([]int64, len(lower.factors)), lower.strict || upper.strict}, int64(0)
	for i := range sum.factors {
		sum.factors[i] = lower.factors[variable]*upper.factors[i] - upper.factors[variable]*lower.factors[i]
		for rest := max(sum.factors[i], -sum.factors[i]); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	for i := range sum.factors {
		if sum.factors[i] /= max(divisor, 1); int64(int32(sum.factors[i])) != sum.factors[i] {
			panic("the next step of the elimination could overflow")
		}
	}
	return sum
}

func appendUnlessImplied(system []inequality, added inequality) []inequality {
	if slices.ContainsFunc(system, func(in inequality) bool { return in.implies(added) }) {
		return system
	}
	return append(slices.DeleteFunc(system, added.implies), added)
}

func (in inequality) implies(other inequality) bool {
	for i, factor := range in.factors {
		if factor > other.factors[i] {
			return false
		}
	}
	return in.strict || !other.strict
}
