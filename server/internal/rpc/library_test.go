package rpc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"

	"go.lsp.dev/jsonrpc2"
)

// Each case here is a reason for some code in this package. If the library comes
// to pass one, that code can go.

func framed(bodies ...string) string {
	var frames strings.Builder
	for _, body := range bodies {
		fmt.Fprintf(&frames, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	return frames.String()
}

func call(method string) string { return `{"jsonrpc":"2.0","id":1,"method":"` + method + `"}` }

func note(method string) string { return `{"jsonrpc":"2.0","method":"` + method + `"}` }

// behave is a server's logic, the same under both connections.
func behave(ctx context.Context, method string) (any, error) {
	switch method {
	case "fail":
		return nil, errors.New("refused")
	case "panic":
		panic("on purpose")
	case "wait":
		<-ctx.Done()
		return nil, ctx.Err()
	}
	return "alive", nil
}

type behaving struct{}

func (behaving) Request(method string, _ []byte) (any, error) {
	if method != "wait" {
		return behave(context.Background(), method)
	}
	return Work(func(ctx context.Context) (any, error) { return behave(ctx, method) }), nil
}

func (behaving) Notification(method string, _ []byte) error {
	_, err := behave(context.Background(), method)
	return err
}

func (behaving) Skipped(*Oversize) {}

// serveOurs and serveLibrary start a connection, and return its way to send a notification.
func serveOurs(ctx context.Context, in io.Reader, out io.Writer) (notify func()) {
	conn := NewConn(ctx, out, log.New(io.Discard, "", 0))
	go func() { _ = conn.Run(in, behaving{}) }()
	return func() { conn.Notify("note", nil) }
}

func serveLibrary(ctx context.Context, in io.Reader, out io.Writer) (notify func()) {
	input := io.NopCloser(in)
	conn := jsonrpc2.NewConn(jsonrpc2.NewStream(struct {
		io.ReadCloser
		io.Writer
	}{input, out}))
	conn.Go(ctx, func(ctx context.Context, request *jsonrpc2.Request) (any, error) {
		if request.Method() == "wait" {
			jsonrpc2.Async(ctx)
		}
		return behave(ctx, request.Method())
	})
	return func() { _ = conn.Notify(ctx, "note", nil) }
}

type connect func(context.Context, io.Reader, io.Writer) (notify func())

func compare(t *testing.T, passes func(*testing.T, connect) bool) {
	synctest.Test(t, func(t *testing.T) {
		if !passes(t, serveOurs) {
			t.Error("our connection fails")
		}
		if passes(t, serveLibrary) {
			t.Error("the library passes by itself")
		}
	})
}

func TestRepliesThatTheLibraryLacks(t *testing.T) {
	for name, c := range map[string]struct{ input, want string }{
		"after a message that is not JSON":    {framed(`{"jsonrpc":`, call("ping")), `"alive"`},
		"after an error in a notification":    {framed(note("fail"), call("ping")), `"alive"`},
		"after a panic in a notification":     {framed(note("panic"), call("ping")), `"alive"`},
		"after a panic in a request":          {framed(call("panic"), call("ping")), `"alive"`},
		"a code for a plain error":            {framed(call("fail")), "-32803"},
		"for a request that the end cuts off": {framed(call("wait")), "-32800"},
	} {
		t.Run(name, func(t *testing.T) {
			compare(t, func(t *testing.T, serve connect) bool {
				var out bytes.Buffer
				serve(t.Context(), strings.NewReader(c.input), &out)
				synctest.Wait()
				return strings.Contains(out.String(), c.want)
			})
		})
	}
}

func TestMemoryFollowsTheBytesAndNotTheHeader(t *testing.T) {
	const claimed = 32 << 20
	compare(t, func(t *testing.T, serve connect) bool {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		serve(t.Context(), strings.NewReader(fmt.Sprintf("Content-Length: %d\r\n\r\n{", claimed)), io.Discard)
		synctest.Wait()
		runtime.ReadMemStats(&after)
		return after.TotalAlloc-before.TotalAlloc < claimed/2
	})
}

func TestSendingDoesNotWaitForThePeer(t *testing.T) {
	compare(t, func(t *testing.T, serve connect) bool {
		in, input := io.Pipe()
		unread, out := io.Pipe()
		defer func() { _, _ = input.Close(), unread.Close() }()
		notify, sent := serve(t.Context(), in, out), make(chan bool, 1)
		go func() { notify(); sent <- true }()
		synctest.Wait()
		return len(sent) == 1
	})
}
