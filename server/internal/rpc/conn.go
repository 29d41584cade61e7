// Package rpc carries JSON-RPC messages with the guarantees that a language
// server needs: messages start in wire order, every request is answered once,
// and neither a fault nor a panic in one message ends the connection.
//
// It takes the message codec from go.lsp.dev, but not its connection, which
// allocates a claimed length up front, closes on a notification's error, and
// leaves requests running at the end of input.
package rpc

import (
	"bufio"
	"context"
	"errors"
	"io"
	"log"
	"runtime/debug"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// Handler receives the peer's messages one at a time, in wire order. It must not
// wait for the peer.
type Handler interface {
	// Request returns a result, or the Work that gives it.
	Request(method string, params []byte) (any, error)
	Notification(method string, params []byte) error
	// Skipped tells of a message that was too large to read.
	Skipped(message *Oversize)
}

// Work is the part of a request that runs beside later messages.
type Work func(ctx context.Context) (any, error)

// Conn is one end of a connection.
type Conn struct {
	ctx context.Context
	end context.CancelCauseFunc
	log *log.Logger
	out *outbox

	handling sync.Mutex     // held while the handler has a message
	working  sync.WaitGroup // requests
	tasks    sync.WaitGroup

	mu       sync.Mutex
	cancels  map[jsonrpc2.ID]context.CancelFunc
	replies  map[jsonrpc2.ID]chan *jsonrpc2.Response
	lastCall int64
}

// NewConn returns a connection that writes to out, and ends with ctx at the latest.
func NewConn(ctx context.Context, out io.Writer, logger *log.Logger) *Conn {
	c := &Conn{
		log:     logger,
		cancels: map[jsonrpc2.ID]context.CancelFunc{},
		replies: map[jsonrpc2.ID]chan *jsonrpc2.Response{},
	}
	c.ctx, c.end = context.WithCancelCause(ctx)
	c.out = newOutbox(out, c.end)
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
		// Guard has logged the only error that there can be.
		_ = Guard(c.log, func() error { task(c.ctx); return nil })
	})
}

// Run serves until the connection ends, and returns why: io.EOF at the end of
// input. By then all work has stopped.
func (c *Conn) Run(in io.Reader, handler Handler) error {
	// A read cannot be interrupted, so it must not be this goroutine that waits in one.
	go func() {
		for frames := bufio.NewReader(in); c.ctx.Err() == nil; {
			body, err := readFrame(frames)
			c.receive(handler, body, err)
		}
	}()
	<-c.ctx.Done()
	c.handling.Lock()
	defer c.handling.Unlock()
	c.working.Wait()
	c.tasks.Wait()
	c.out.close()
	return context.Cause(c.ctx)
}

func (c *Conn) receive(handler Handler, body []byte, err error) {
	c.handling.Lock()
	defer c.handling.Unlock()
	if c.ctx.Err() != nil {
		return
	}
	if skipped, ok := errors.AsType[*Oversize](err); ok {
		if skipped.id.IsValid() && skipped.Method != "" {
			c.reply(skipped.id, nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, skipped.Error()))
		}
		c.logFailure(skipped.Method, Guard(c.log, func() error { handler.Skipped(skipped); return skipped }))
		return
	} else if err != nil {
		c.end(err)
		return
	}
	message, err := jsonrpc2.DecodeMessage(body)
	switch message := message.(type) {
	case *jsonrpc2.Call:
		c.answer(message.ID(), func() (any, error) { return handler.Request(message.Method(), message.Params()) })
	case *jsonrpc2.Notification:
		c.logFailure(message.Method(), Guard(c.log, func() error {
			if message.Method() == protocol.MethodCancelRequest {
				return c.cancel(message.Params())
			}
			return handler.Notification(message.Method(), message.Params())
		}))
	case *jsonrpc2.Response:
		c.deliver(message)
	default:
		c.reply(jsonrpc2.ID{}, nil, err)
	}
}

func (c *Conn) logFailure(method string, err error) {
	if err != nil {
		c.log.Printf("%q: %v", method, err)
	}
}

func (c *Conn) answer(id jsonrpc2.ID, compute func() (any, error)) {
	var encoded []byte
	var work Work
	err := Guard(c.log, func() error {
		result, err := compute()
		if work, _ = result.(Work); work == nil && err == nil {
			encoded, err = protocol.Marshal(result)
		}
		return err
	})
	if work == nil {
		c.reply(id, encoded, err)
		return
	}
	ctx, cancel := context.WithCancel(c.ctx)
	c.mu.Lock()
	c.cancels[id] = cancel
	c.mu.Unlock()
	c.working.Go(func() {
		defer cancel()
		c.answer(id, func() (any, error) {
			defer c.forget(id)
			result, err := work(ctx)
			if ctx.Err() != nil {
				// Interrupted work may have left things out.
				return nil, protocol.ErrRequestCancelled
			}
			return result, err
		})
	})
}

func (c *Conn) forget(id jsonrpc2.ID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.cancels, id)
}

// requestFailed is the code for a well-formed request that cannot be met.
const requestFailed jsonrpc2.Code = -32803

func (c *Conn) reply(id jsonrpc2.ID, result []byte, err error) {
	if _, coded := errors.AsType[*jsonrpc2.Error](err); err != nil && !coded {
		err = jsonrpc2.NewError(requestFailed, err.Error())
	}
	c.out.put(jsonrpc2.AppendResponse(nil, id, result, err))
}

func (c *Conn) cancel(raw []byte) error {
	params, err := Decode[protocol.CancelParams](raw)
	if err != nil {
		return err
	}
	var id jsonrpc2.ID
	switch token := params.ID.(type) {
	case protocol.Integer:
		id = jsonrpc2.NewNumberID(int64(token))
	case protocol.String:
		id = jsonrpc2.NewStringID(string(token))
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if cancel := c.cancels[id]; cancel != nil {
		cancel()
	}
	return nil
}

// Drain gives running requests some time, cancels the rest, and returns when all
// are answered. Only the handler may call it.
func (c *Conn) Drain(patience time.Duration) {
	timer := time.AfterFunc(patience, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		for _, cancel := range c.cancels {
			cancel()
		}
	})
	defer timer.Stop()
	c.working.Wait()
}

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

// Guard runs a task, and turns its panic into an error, with the stack in the log.
func Guard(logger *log.Logger, task func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			logger.Printf("panic: %v\n%s", cause, debug.Stack())
			err = jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error: %v", cause)
		}
	}()
	return task()
}
