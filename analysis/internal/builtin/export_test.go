package builtin

import "testing"

// Tune sets the thresholds for the length of a test.
func Tune(t *testing.T, costlyEffort, lossAllowed, fewestSharing, shortestSharing, manyMembers int) {
	usual := tuning
	t.Cleanup(func() { tuning = usual })
	tuning.costlyEffort, tuning.lossAllowed, tuning.manyMembers = costlyEffort, lossAllowed, manyMembers
	tuning.fewestSharing, tuning.shortestSharing = fewestSharing, shortestSharing
}
