package test

import (
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/klm-lang/klm/internal/generate"
)

func repeated(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestSlowQuestionHoldsUpNothing(t *testing.T) {
	e := start(t, "rich", nil)
	e.open("a.klm", hardQuestion+"expect a |~ c\nbroken |~\n")
	e.await("the quick diagnostics and the failed test", func() bool {
		codes := ""
		for _, d := range e.diagnostics[e.uri("a.klm")].Diagnostics {
			codes += d.Code
		}
		return strings.Contains(codes, "syntax") && strings.Contains(codes, "expectation")
	})
	e.awaitLenses("✓ Entailed · rational · partial", "… Solving", "✗ Not entailed · rational · nothing speaks of it · test cannot pass · partial · ⚠ 1 warning")
	for line, want := range []string{"Rank 0", "✓ Entailed", "… Solving"} {
		if reply := e.call("textDocument/hover", e.with("a.klm", "position", position{Line: line})); !strings.Contains(string(reply.Result), want) {
			t.Errorf("the hover on line %d is %s", line+1, reply.Result)
		}
	}
}

func TestHardOpenQuestionHoldsUpNoOther(t *testing.T) {
	e := start(t, "rich", nil)
	e.open("a.klm", "a |~ b\n? "+strings.TrimSpace(generate.Pigeonhole(14))+" |~ ?\n? a |~ ?\n")
	e.awaitLenses("… Solving", "Typically b · rational")
	e.notify("workspace/didChangeConfiguration", object{"settings": object{"timeLimit": 0.5}})
	e.awaitLenses("? Unknown (out of time) · rational · ⚠ 210 warnings", "Typically b · rational")
}

// awaitLenses waits for the lenses of a.klm's questions, which come one by one.
func (e *editor) awaitLenses(want ...string) {
	e.t.Helper()
	for deadline := time.Now().Add(patience / 2); !slices.Equal(e.lensTitles()[1:], want); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			e.t.Fatalf("the lenses are %q", e.lensTitles())
		}
	}
}

func TestLensesAreRefreshedWhenASlowQuestionEnds(t *testing.T) {
	e := start(t, "rich", object{"timeLimit": 1})
	e.open("a.klm", hardQuestion)
	e.settle()
	e.awaitEvent("workspace/codeLens/refresh", "")
	if titles := e.lensTitles(); titles[2] != "? Unknown (out of time) · classical · ⚠ 210 warnings" {
		t.Errorf("the lenses are %q", titles)
	}
	hover := string(e.call("textDocument/hover", e.with("a.klm", "position", position{Line: 2})).Result)
	if strings.Count(hover, "no statement uses") != 15 || !strings.Contains(hover, "and 195 more warnings") {
		t.Errorf("the hover is %s", hover)
	}
}

func TestHardBaseEndsAsUnknown(t *testing.T) {
	e := start(t, "rich", nil)
	e.open("a.klm", "a |~ b\n? a |~ b\n"+generate.Pigeonhole(14))
	hover := func() string {
		return string(e.call("textDocument/hover", e.with("a.klm", "position", position{})).Result)
	}
	if got := hover(); !strings.Contains(got, "still being ranked") {
		t.Errorf("while ranking, the hover is %s", got)
	}
	e.awaitEvent("$/progress", "Ranking a.klm")

	e.notify("workspace/didChangeConfiguration", object{"settings": object{"timeLimit": 0.05}})
	e.awaitState("a.klm", "timeout")
	e.awaitEvent("$/progress", `"end"`)
	if got := hover(); !strings.Contains(got, "Rank unknown") {
		t.Errorf("after the time limit, the hover is %s", got)
	}
	want := []string{"2 statements · ranks unknown (out of time)", "? Unknown (out of time) · rational"}
	if titles := e.lensTitles(); !slices.Equal(titles, want) {
		t.Errorf("the lenses are %q", titles)
	}
	if shown := e.shown("a.klm"); len(shown) != 1 || shown[0].Code != "limit" {
		t.Errorf("the diagnostics are %+v", shown)
	}
	e.expectError(e.call("klm/ranking", e.document("a.klm")), -32803)
}

func TestClosingMidSolveLeavesNoDiagnostics(t *testing.T) {
	e := start(t, "rich", nil)
	e.write("lib.klm", "x |~\n")
	e.open("a.klm", "import \"lib.klm\"\n"+generate.Pigeonhole(14))
	e.await("the quick diagnostics", func() bool { return len(e.diagnostics[e.uri("lib.klm")].Diagnostics) > 0 })
	e.close("a.klm")
	must(t, e.input.Close())
	must(t, e.ended())
	e.answering.Wait()
	if left := append(e.shown("a.klm"), e.shown("lib.klm")...); len(left) > 0 {
		t.Errorf("left behind: %+v", left)
	}
}

func TestCapsAreAnnounced(t *testing.T) {
	e := start(t, "rich", nil)
	e.open("a.klm", repeated(6000, "a%d |~ b\n")+strings.Repeat("a1 |~ b\n", 600)+repeated(1200, "? a%d |~ b\n")+"last |~\n")
	e.settle()
	shown := e.shown("a.klm")
	if len(shown) != 501 || shown[0].Code != "syntax" || !strings.Contains(shown[500].Message, "101 more") {
		t.Errorf("%d diagnostics, from %+v to %+v", len(shown), shown[0], shown[len(shown)-1])
	}
	if titles := e.lensTitles(); len(titles) != 1001 || !strings.Contains(titles[0], "first 1000 of 1200 questions") {
		t.Errorf("%d lenses, under %q", len(titles), titles[0])
	}
	if outline := decode[[]symbol](t, e.call("textDocument/documentSymbol", e.document("a.klm")).Result); len(outline) != 1 || !strings.Contains(outline[0].Name, "7800 statements") {
		t.Errorf("the outline has %d entries", len(outline))
	}
	list := decode[struct {
		IsIncomplete bool
		Items        []any
	}](t, e.call("textDocument/completion", e.with("a.klm", "position", position{0, 1})).Result)
	if !list.IsIncomplete || len(list.Items) > 110 {
		t.Errorf("%d completions, incomplete: %t", len(list.Items), list.IsIncomplete)
	}
	if found := decode[[]any](t, e.call("workspace/symbol", object{"query": "a"}).Result); len(found) != 200 {
		t.Errorf("%d symbols", len(found))
	}
	e.awaitEvent("window/showMessage", "best 200 of 6000")
	e.call("textDocument/codeAction", e.with("a.klm", "range", span{position{Line: 6000}, position{Line: 6020}}))
	e.awaitEvent("window/showMessage", "first 10 problems")
}

func TestCutTokensAreAnnounced(t *testing.T) {
	e := start(t, "rich", nil)
	// A file that is not open is not analysed.
	e.write("a.klm", strings.Repeat("#\n", 500_001))
	if tokens := decode[struct{ Data []int }](t, e.call("textDocument/semanticTokens/full", e.document("a.klm")).Result); len(tokens.Data) != 5*500_000 {
		t.Errorf("%d numbers", len(tokens.Data))
	}
	e.awaitEvent("window/showMessage", "from line 500001 on")
}

func TestHugeInputsGiveBoundedResults(t *testing.T) {
	e := start(t, "rich", nil)
	e.open("a.klm", "a"+strings.Repeat(" & a", 12_000)+"\n")
	at := e.with("a.klm", "position", position{})
	if found := decode[[]location](t, e.call("textDocument/references", at).Result); len(found) != 10_000 {
		t.Errorf("%d references", len(found))
	}
	e.awaitEvent("window/showMessage", "first 10000 of 12001 places")
	if found := decode[[]any](t, e.call("textDocument/documentHighlight", at).Result); len(found) != 10_000 {
		t.Errorf("%d highlights", len(found))
	}
	e.awaitEvent("window/showMessage", "first 10000 of 12001 uses")

	var headings strings.Builder
	for depth := range 100 {
		fmt.Fprintln(&headings, strings.Repeat("#", depth+2), "title")
	}
	e.replace("a.klm", 0, 0, headings.String())
	if outline := string(e.call("textDocument/documentSymbol", at).Result); strings.Count(outline, "children") != 10 || len(outline) > 30_000 {
		t.Errorf("the outline has %d levels and %d bytes", strings.Count(outline, "children"), len(outline))
	}

	e.replace("a.klm", 0, 0, "a |~ b\n"+strings.Repeat("(", 2000)+"a\n")
	at["newName"] = "c"
	if reply := e.call("textDocument/rename", at); reply.Error == nil || !strings.Contains(reply.Error.Message, "past a limit") {
		t.Errorf("renaming beside an unread statement gave the error %+v", reply.Error)
	}
}

func TestLongConflictHasBoundedLinks(t *testing.T) {
	const length = 300
	text := "a0\n"
	for i := range length - 2 {
		text += fmt.Sprintf("a%d -> a%d\n", i, i+1)
	}
	e := start(t, "rich", nil)
	e.open("a.klm", text+fmt.Sprintf("!a%d\n", length-2))
	e.settle()
	shown := e.shown("a.klm")
	first, last := shown[0].RelatedInformation, shown[len(shown)-1].RelatedInformation
	if len(first) != length || len(last) != 11 || last[10].Message != "and 290 more, from here on" {
		t.Errorf("the first diagnostic has %d links, and the last %d", len(first), len(last))
	}
}

type letters struct{}

func (letters) Read(into []byte) (int, error) {
	for i := range into {
		into[i] = 'a'
	}
	return len(into), nil
}

func (e *editor) sendOversize(head, tail string) {
	const filling = 65 << 20
	fmt.Fprintf(e.input, "Content-Length: %d\r\n\r\n%s", len(head)+filling+len(tail), head)
	_, err := io.CopyN(e.input, letters{}, filling)
	must(e.t, err)
	fmt.Fprint(e.input, tail)
}

func allocated() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

func TestOversizeMessages(t *testing.T) {
	e := start(t, "bare", nil)
	e.open("a.klm", "a |~ b\n")
	before := allocated()
	e.sendOversize(`{"jsonrpc":"2.0","method":"textDocument/didChange","params":{"textDocument":{"uri":"`+e.uri("a.klm")+`","version":2},"contentChanges":[{"text":"`, `"}]}}`)
	e.settle()
	if used := allocated() - before; used > 16<<20 {
		t.Errorf("skipping the message took %d bytes", used)
	}
	if shown := e.shown("a.klm"); len(shown) != 1 || shown[0].Code != "limit" || !strings.Contains(shown[0].Message, "64 MiB") {
		t.Errorf("the diagnostics are %+v", shown)
	}

	e.mu.Lock()
	e.pending["77"] = true
	e.mu.Unlock()
	e.sendOversize(`{"jsonrpc":"2.0","id":77,"method":"klm/convert","params":{"text":"`, `"}}`)
	e.expectError(e.reply(77), -32600)

	e.change("a.klm", "a |~ b\n", object{"text": "a |~ b\n"})
	if e.settle(); len(e.shown("a.klm")) > 0 {
		t.Errorf("with the text known again, the diagnostics are %+v", e.shown("a.klm"))
	}
}

func TestClaimedLengthIsNotAllocated(t *testing.T) {
	e := connect(t)
	before := allocated()
	fmt.Fprintf(e.input, "Content-Length: %d\r\n\r\n{", 60<<20)
	must(t, e.input.Close())
	must(t, e.ended())
	if used := allocated() - before; used > 16<<20 {
		t.Errorf("a header alone took %d bytes", used)
	}
}
