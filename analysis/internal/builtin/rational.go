package builtin

// rational sets aside every rank below the antecedent's, and reasons classically from the rest.
type rational struct{}

func (rational) entails(in *inquiry) bool { return !in.satisfiable(in.from(in.rank), in.Falsifier) }

func (rational) explain(in *inquiry) Evidence {
	evidence := in.classically(in.from(in.rank))
	for rule, rank := range in.ranks {
		if rank < in.rank {
			evidence.Dropped = append(evidence.Dropped, rule)
		}
	}
	return evidence
}
