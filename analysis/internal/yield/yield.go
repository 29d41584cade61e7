// Package yield lets a long search make way for other work, where the runtime does not preempt it.
package yield

import "context"

// Err is ctx.Err, for the loops of a search.
func Err(ctx context.Context) error {
	pause()
	return ctx.Err()
}
