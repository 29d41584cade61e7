package test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/klm-lang/klm/internal/generate"
)

// hardQuestion takes far longer than any test runs.
var hardQuestion = "a |~ b\n? a |~ b\n? !(" + strings.TrimSpace(generate.Pigeonhole(14)) + ")\n"

func (e *editor) expectError(reply message, code int) {
	e.t.Helper()
	if reply.Error == nil || reply.Error.Code != code {
		e.t.Errorf("got result %s and error %+v, want error %d", reply.Result, reply.Error, code)
	}
}

// lensTitles returns the lenses of a.klm.
func (e *editor) lensTitles() (titles []string) {
	e.t.Helper()
	for _, l := range decode[[]lens](e.t, e.call("textDocument/codeLens", e.document("a.klm")).Result) {
		titles = append(titles, l.Command.Title)
	}
	return titles
}

func (e *editor) shown(name string) []diagnostic {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.diagnostics[e.uri(name)].Diagnostics
}

func TestLifecycle(t *testing.T) {
	e := connect(t)
	e.notify("textDocument/didOpen", object{"textDocument": object{"uri": "untitled:early", "text": "a |~"}})
	e.expectError(e.call("textDocument/hover", e.document("a.klm")), -32002)
	e.expectError(e.call("shutdown", nil), -32002)
	e.initialize("bare", nil)
	e.expectError(e.call("initialize", object{}), -32600)
	e.expectError(e.call("klm/questions", e.document("untitled:early")), -32803)
	if reply := e.call("shutdown", nil); reply.Error != nil || string(reply.Result) != "null" {
		t.Errorf("shutdown gave %+v", reply)
	}
	e.expectError(e.call("textDocument/hover", e.document("a.klm")), -32600)
	e.notify("exit", nil)
	must(t, e.ended())
}

func TestExitWithoutShutdownFails(t *testing.T) {
	e := start(t, "bare", nil)
	if e.notify("exit", nil); e.ended() == nil {
		t.Error("Serve returned no error")
	}
}

func TestOtherInputIsRefused(t *testing.T) {
	e := connect(t)
	fmt.Fprintln(e.input, "bird |~ flies")
	if err := e.ended(); err == nil || !strings.Contains(err.Error(), "Content-Length") {
		t.Errorf("Serve returned %v", err)
	}
}

func TestBadMessagesDoNotEndTheConnection(t *testing.T) {
	e := start(t, "bare", nil)
	e.notify("$/foo", nil)
	e.notify("foo", object{})
	e.notify("$/cancelRequest", object{"id": []int{1}})
	e.notify("textDocument/didOpen", object{"textDocument": 5})
	e.notify("textDocument/didChange", e.document("closed.klm"))
	e.notify("textDocument/didSave", nil)
	e.notify("textDocument/didClose", e.document("closed.klm"))
	e.send(object{"id": 999, "result": nil})
	e.expectError(e.call("foo", nil), -32601)
	e.expectError(e.call("$/foo", nil), -32601)
	e.expectError(e.call("textDocument/hover", nil), -32602)
	e.expectError(e.call("textDocument/hover", e.with("a.klm", "position", "here")), -32602)

	for _, bad := range []struct {
		body, id string
		code     int
	}{
		{`{"jsonrpc": "2.0", `, "null", -32700},
		{`{"jsonrpc": "2.0", "id": "text", "method": "foo"}`, `"text"`, -32601},
	} {
		e.mu.Lock()
		e.pending[bad.id] = true
		e.mu.Unlock()
		e.sendRaw(bad.body)
		e.expectError(e.reply(bad.id), bad.code)
	}
	e.open("a.klm", "a |~ b\n? a |~ b\n")
	if titles := e.lensTitles(); len(titles) != 2 || titles[1] != "✓ Entailed · rational" {
		t.Errorf("the lenses are %q", titles)
	}
}

func TestEditsKeepTheirOrder(t *testing.T) {
	e := start(t, "bare", nil)
	e.open("a.klm", "")
	large := "# " + strings.Repeat("padding ", 20_000) + "\n"
	for i := range 50 {
		e.change("a.klm", large, object{"text": large})
		e.replace("a.klm", 0, 0, fmt.Sprintf("a%d\n", i))
		got := decode[[]symbol](t, e.call("textDocument/documentSymbol", e.document("a.klm")).Result)
		if len(got) != 1 || got[0].Name != fmt.Sprint("a", i) {
			t.Fatalf("after pair %d, the outline is %+v", i, got)
		}
	}
}

func TestWaitingRequestsEnd(t *testing.T) {
	for name, c := range map[string]struct {
		interrupt func(e *editor, id int)
		code      int
	}{
		"cancel":   {func(e *editor, id int) { e.notify("$/cancelRequest", object{"id": id}) }, -32800},
		"edit":     {func(e *editor, _ int) { e.replace("a.klm", 0, 0, "c\n") }, -32801},
		"close":    {func(e *editor, _ int) { e.close("a.klm") }, -32801},
		"shutdown": {func(e *editor, _ int) { e.call("shutdown", nil) }, -32800},
		"no input": {func(e *editor, _ int) { must(e.t, e.input.Close()) }, -32800},
	} {
		t.Run(name, func(t *testing.T) {
			e := start(t, "bare", nil)
			e.open("a.klm", hardQuestion)
			id := e.ask("klm/questions", e.document("a.klm"))
			c.interrupt(e, id)
			e.expectError(e.reply(id), c.code)
		})
	}
}

func TestExplanationCanBeCancelled(t *testing.T) {
	e := start(t, "rich", nil)
	e.open("a.klm", hardQuestion)
	e.call("klm/ranking", e.document("a.klm"))
	id := e.ask("klm/explain", e.with("a.klm", "position", position{Line: 2}))
	e.call("klm/ranking", e.document("a.klm"))
	e.notify("$/cancelRequest", object{"id": id})
	e.expectError(e.reply(id), -32800)
}

func TestRequestOutlivesAChangeOfSettings(t *testing.T) {
	e := start(t, "bare", nil)
	e.open("a.klm", hardQuestion)
	id := e.ask("klm/questions", e.document("a.klm"))
	e.notify("workspace/didChangeConfiguration", object{"settings": object{"timeLimit": 0.05}})
	if reply := e.reply(id); !strings.Contains(string(reply.Result), "Unknown (out of time)") {
		t.Errorf("got result %s and error %+v", reply.Result, reply.Error)
	}
}
