package analysis

// clingoExtras is what a Ranking holds of clingo's work, beside ranks and verdicts.
type clingoExtras struct{}
