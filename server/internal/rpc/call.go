package rpc

import (
	"context"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// Notify sends a notification. It does not wait, so it is safe under a lock.
func (c *Conn) Notify(method string, params any) {
	encoded, err := encodeParams(params)
	if err != nil {
		c.logFailure(method, err)
		return
	}
	c.out.put(jsonrpc2.AppendNotification(nil, method, encoded))
}

// Call sends a request, and decodes its answer into result unless that is nil.
// Work may call it, but a Handler may not.
func (c *Conn) Call(ctx context.Context, method string, params, result any) error {
	encoded, err := encodeParams(params)
	if err != nil {
		return err
	}
	reply := make(chan *jsonrpc2.Response, 1)
	c.mu.Lock()
	c.lastCall++
	id := jsonrpc2.NewNumberID(c.lastCall)
	c.replies[id] = reply
	c.mu.Unlock()
	defer c.takeReply(id)

	c.out.put(jsonrpc2.AppendCall(nil, id, method, encoded))
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-c.ctx.Done():
		return context.Cause(c.ctx)
	case response := <-reply:
		if response.Err() != nil || result == nil || len(response.Result()) == 0 {
			return response.Err()
		}
		return protocol.Unmarshal(response.Result(), result)
	}
}

func (c *Conn) deliver(response *jsonrpc2.Response) {
	if reply := c.takeReply(response.ID()); reply != nil {
		reply <- response
	}
}

func (c *Conn) takeReply(id jsonrpc2.ID) chan *jsonrpc2.Response {
	c.mu.Lock()
	defer c.mu.Unlock()
	reply := c.replies[id]
	delete(c.replies, id)
	return reply
}

// encodeParams leaves absent params out, since JSON-RPC does not allow null ones.
func encodeParams(params any) ([]byte, error) {
	if params == nil {
		return nil, nil
	}
	return protocol.Marshal(params)
}
