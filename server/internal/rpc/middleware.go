package rpc

import (
	"context"
	"errors"
	"runtime/debug"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// requestFailed is the code for a well-formed request that cannot be met.
const requestFailed jsonrpc2.Code = -32803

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

// handle is the jsonrpc2.Handler. The library reads on when it returns, or calls Async.
func (c *Conn) handle(ctx context.Context, message *jsonrpc2.Request) (any, error) {
	if !message.IsCall() {
		// The library would end the connection for an error.
		c.logFailure(message.Method(), c.inTurn(func() error {
			if message.Method() == protocol.MethodCancelRequest {
				return c.cancel(message.Params())
			}
			return c.handler.Notification(message.Method(), message.Params())
		}))
		return nil, nil
	}
	return c.answer(ctx, message)
}

func (c *Conn) answer(ctx context.Context, call *jsonrpc2.Request) (encoded jsonrpc2.RawMessage, err error) {
	var result any
	var rest func() (any, error)
	err = c.inTurn(func() (err error) {
		result, err = c.handler.Request(call.Method(), call.Params())
		if work, slow := result.(Work); slow && err == nil {
			rest = c.admit(ctx, call.ID(), work)
		}
		return err
	})
	if err != nil {
		return nil, coded(err)
	}
	err = c.guard(func() (err error) {
		if rest != nil {
			result, err = rest()
		}
		if err == nil {
			encoded, err = protocol.Marshal(result)
		}
		return err
	})
	return encoded, coded(err)
}

// admit makes a request known to later messages, and returns the function that does its work.
func (c *Conn) admit(request context.Context, id jsonrpc2.ID, work Work) func() (any, error) {
	ctx, cancel := context.WithCancel(c.ctx)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.cancels[id] = cancel
	// The library ends a request's context once it has sent the reply.
	answered := request.Done()
	c.working.Go(func() { <-answered })
	return func() (any, error) {
		defer c.forget(id)
		defer cancel()
		jsonrpc2.Async(request)
		result, err := work(ctx)
		if ctx.Err() != nil {
			// Interrupted work may have left things out.
			return nil, protocol.ErrRequestCancelled
		}
		return result, err
	}
}

func (c *Conn) forget(id jsonrpc2.ID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.cancels, id)
}

func (c *Conn) skipped(message *Oversize) {
	c.logFailure(message.Method, c.inTurn(func() error { c.handler.Skipped(message); return message }))
}

// inTurn gives the handler a message, unless the connection has ended.
func (c *Conn) inTurn(deliver func() error) error {
	c.handling.Lock()
	defer c.handling.Unlock()
	if c.ctx.Err() != nil {
		return protocol.ErrRequestCancelled
	}
	return c.guard(deliver)
}

// guard runs a task, and turns its panic into an error, with the stack in the log.
func (c *Conn) guard(task func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			c.log.Printf("panic: %v\n%s", cause, debug.Stack())
			err = jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error: %v", cause)
		}
	}()
	return task()
}

// coded gives an error a code, where the library would send 0.
func coded(err error) error {
	if _, has := errors.AsType[*jsonrpc2.Error](err); err == nil || has {
		return err
	}
	return jsonrpc2.NewError(requestFailed, err.Error())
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
