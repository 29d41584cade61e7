package client

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"
)

const progressInterval = 200 * time.Millisecond

// Progress shows work from the end of a delay until the end of ctx. The function
// that it returns tells how far the work has come.
func (c *Client) Progress(ctx context.Context, title string, delay time.Duration) func(done, total int) {
	if !c.Window.WorkDoneProgress {
		return nil
	}
	var percentage atomic.Uint32
	c.conn.Go(func(connected context.Context) {
		if delay > 0 && !pause(ctx, delay) {
			return
		}
		token := c.newToken()
		if !c.call(connected, protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: token}, nil) {
			return
		}
		send := func(value any) {
			c.conn.Notify(protocol.MethodProgress, &protocol.ProgressParams{Token: token, Value: Any(value)})
		}
		shown := percentage.Load()
		send(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: title, Percentage: &shown})
		for pause(ctx, progressInterval) {
			if now := percentage.Load(); now > shown {
				shown = now
				send(&protocol.WorkDoneProgressReport{Kind: "report", Percentage: &shown})
			}
		}
		send(&protocol.WorkDoneProgressEnd{Kind: "end"})
	})
	return func(done, total int) { percentage.Store(uint32(min(100*done/max(total, 1), 100))) }
}

func (c *Client) newToken() protocol.ProgressToken {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lastToken++
	return protocol.String(fmt.Sprintf("klm-%d", c.lastToken))
}

// pause waits, and reports false if ctx ends first.
func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}
