package sat

import "testing"

// NeverJump makes the solver go back one level at a time, for the length of a test.
func NeverJump(t *testing.T) {
	usual := longestJump
	t.Cleanup(func() { longestJump = usual })
	longestJump = 0
}
