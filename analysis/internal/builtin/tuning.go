package builtin

// tuning holds the thresholds at which the engine takes another path to the
// same result. It is a variable so that tests can make small bases take each one.
var tuning = struct {
	// costlyEffort is the number of clauses past which mending them is worth sparing the next search.
	costlyEffort int
	// lossAllowed is how many times its gains a repair may lose to wrong guesses.
	lossAllowed int
	// Clauses share a beginning if there are at least fewestSharing, of at least shortestSharing literals.
	fewestSharing, shortestSharing int
	// manyMembers is the size past which a set that is being made minimal is too costly to read for each member.
	manyMembers int
}{costlyEffort: 100, lossAllowed: 8, fewestSharing: 8, shortestSharing: 4, manyMembers: 64}
