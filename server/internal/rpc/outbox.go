package rpc

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// flushPatience bounds the wait for a peer that has stopped reading.
const flushPatience = 2 * time.Second

// outbox writes messages in the order given, and never makes a sender wait.
// So a peer that is busy writing, and not reading, cannot cause a deadlock.
type outbox struct {
	mu      sync.Mutex
	queued  []byte
	closed  bool
	wake    chan struct{}
	drained chan struct{}
}

func newOutbox(out io.Writer, fail func(error)) *outbox {
	o := &outbox{wake: make(chan struct{}, 1), drained: make(chan struct{})}
	go func() {
		defer close(o.drained)
		for range o.wake {
			if batch := o.take(); len(batch) > 0 {
				if _, err := out.Write(batch); err != nil {
					fail(err)
					return
				}
			}
		}
	}()
	return o
}

func (o *outbox) put(body []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.closed {
		return
	}
	o.queued = append(fmt.Appendf(o.queued, "Content-Length: %d\r\n\r\n", len(body)), body...)
	select {
	case o.wake <- struct{}{}:
	default:
	}
}

func (o *outbox) take() []byte {
	o.mu.Lock()
	defer o.mu.Unlock()
	batch := o.queued
	o.queued = nil
	return batch
}

func (o *outbox) close() {
	o.mu.Lock()
	o.closed = true
	close(o.wake)
	o.mu.Unlock()
	select {
	case <-o.drained:
	case <-time.After(flushPatience):
	}
}
