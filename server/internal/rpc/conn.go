// Package rpc puts the connection of go.lsp.dev/jsonrpc2 over a bounded stream
// and under a middleware, for the guarantees that a language server needs:
// messages start in wire order, every request is answered once, and neither a
// fault nor a panic in one message ends the connection.
//
// library_test.go shows what the library does without each part.
package rpc

import (
	"context"
	"io"
	"log"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// Conn is one end of a connection.
type Conn struct {
	ctx    context.Context
	end    context.CancelCauseFunc
	log    *log.Logger
	stream *stream
	peer   jsonrpc2.Conn

	handler  Handler
	handling sync.Mutex     // held while the handler has a message
	working  sync.WaitGroup // requests, until their replies are sent
	tasks    sync.WaitGroup

	mu      sync.Mutex
	cancels map[jsonrpc2.ID]context.CancelFunc
}

// NewConn returns a connection that writes to out, and ends with ctx at the latest.
func NewConn(ctx context.Context, out io.Writer, logger *log.Logger) *Conn {
	c := &Conn{log: logger, cancels: map[jsonrpc2.ID]context.CancelFunc{}}
	c.ctx, c.end = context.WithCancelCause(ctx)
	c.stream = newStream(out, c.end)
	c.peer = jsonrpc2.NewConn(c.stream, jsonrpc2.WithCodec(codec{}))
	return c
}

// Context ends when the connection does.
func (c *Conn) Context() context.Context { return c.ctx }

// End makes Run return the cause.
func (c *Conn) End(cause error) { c.end(cause) }

// Go starts a task in the background. Run waits for it, so it must stop when its
// context ends. A panic costs that task alone.
func (c *Conn) Go(task func(ctx context.Context)) {
	c.tasks.Go(func() {
		// The guard has logged the only error that there can be.
		_ = c.guard(func() error { task(c.ctx); return nil })
	})
}

// Run serves until the connection ends, and returns why: io.EOF at the end of
// input. By then all work has stopped.
func (c *Conn) Run(in io.Reader, handler Handler) error {
	c.handler, c.stream.skipped = handler, c.skipped
	go c.stream.pump(in)
	// The library outlasts c.ctx, so that cancelled requests are still answered.
	c.peer.Go(context.WithoutCancel(c.ctx), c.handle)
	<-c.ctx.Done()
	c.handling.Lock()
	c.working.Wait()
	c.tasks.Wait()
	c.handling.Unlock()
	c.logFailure("close", c.peer.Close())
	c.stream.out.close()
	return context.Cause(c.ctx)
}

// Notify sends a notification. It does not wait, so it is safe under a lock.
func (c *Conn) Notify(method string, params any) {
	c.logFailure(method, c.peer.Notify(c.ctx, method, params))
}

// Call sends a request, and decodes its answer into result unless that is nil.
// Work may call it, but a Handler may not.
func (c *Conn) Call(ctx context.Context, method string, params, result any) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(c.ctx, cancel)()
	_, err := c.peer.Call(ctx, method, params, result)
	return err
}

func (c *Conn) logFailure(method string, err error) {
	if err != nil {
		c.log.Printf("%q: %v", method, err)
	}
}

// codec knows the protocol's union types.
type codec struct{}

func (codec) Marshal(value any) ([]byte, error) {
	if encoded, done := value.(jsonrpc2.RawMessage); done {
		return encoded, nil
	}
	return protocol.Marshal(value)
}

func (codec) Unmarshal(data []byte, into any) error { return protocol.Unmarshal(data, into) }

// Decode reads a message's params, and fails with the code for invalid ones.
func Decode[Params any](raw []byte) (*Params, error) {
	params := new(Params)
	if len(raw) == 0 {
		return params, nil
	}
	if err := protocol.Unmarshal(raw, params); err != nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid params: %v", err)
	}
	return params, nil
}
