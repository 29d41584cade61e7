package closures

// rational sets aside every rank below the antecedent's, and reasons classically from the rest.
type rational struct{}

func init() { register(Closure{Name: "rational", Alias: "system-z", Column: 1, method: rational{}}) }

func (rational) entails(in *inquiry) bool { return !in.Satisfiable(in.From(in.rank), in.Falsifier) }

func (rational) explain(in *inquiry) Evidence {
	evidence := in.classically(in.From(in.rank))
	evidence.DroppedBelow = in.rank
	return evidence
}
