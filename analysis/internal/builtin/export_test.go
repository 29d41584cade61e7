package builtin

import "testing"

// Tune sets the thresholds for the length of a test.
func Tune(t *testing.T, costlyEffort, lossAllowed, fewestSharing, shortestSharing int) {
	usual := tuning
	t.Cleanup(func() { tuning = usual })
	tuning.costlyEffort, tuning.lossAllowed = costlyEffort, lossAllowed
	tuning.fewestSharing, tuning.shortestSharing = fewestSharing, shortestSharing
}
