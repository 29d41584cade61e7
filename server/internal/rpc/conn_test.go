package rpc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"
	"time"
)

// fragile panics wherever it is told to.
type fragile struct{ conn *Conn }

func (f fragile) Request(method string, _ []byte) (any, error) {
	switch method {
	case "now":
		panic("in the handler")
	case "later":
		return Work(func(context.Context) (any, error) { panic("in the work") }), nil
	}
	f.conn.Drain(time.Minute)
	return "alive", nil
}

func (f fragile) Notification(string, []byte) error {
	f.conn.Go(func(context.Context) { panic("in a task") })
	panic("in a notification")
}

func (fragile) Skipped(*Oversize) {}

func TestPanicCostsOneMessage(t *testing.T) {
	var in, out, logged bytes.Buffer
	for _, members := range []string{`"id":1,"method":"now"`, `"id":2,"method":"later"`, `"method":"note"`, `"id":3,"method":"ping"`} {
		body := `{"jsonrpc":"2.0",` + members + "}"
		fmt.Fprintf(&in, "content-length: %d\r\nContent-Type: application/vscode-jsonrpc; charset=utf-8\r\n\r\n%s", len(body), body)
	}
	conn := NewConn(t.Context(), &out, log.New(&logged, "", 0))
	if err := conn.Run(&in, fragile{conn}); !errors.Is(err, io.EOF) {
		t.Errorf("Run returned %v", err)
	}
	if strings.Count(out.String(), "-32603") != 2 || !strings.Contains(out.String(), `"result":"alive"`) {
		t.Errorf("the replies are %s", &out)
	}
	if count := strings.Count(logged.String(), "panic: in"); count != 4 {
		t.Errorf("%d panics were logged", count)
	}
}
