//go:build unix

package test

import (
	"bufio"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/klm-lang/klm/internal/generate"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
)

const versionOnly = "#!/bin/sh\ncase \"$*\" in *--version*) echo 'clingo version 5.4.1'; exit;; esac\n"

// startHanging gives the server a clingo that never ends, and has a child of its own.
// Both hold a pipe open, so that the pipe's end proves theirs.
func startHanging(t testing.TB, text string) (*editor, *os.File) {
	t.Helper()
	e := connect(t)
	must(t, syscall.Mkfifo(e.path("alive"), 0o600))
	e.write("my clingo", versionOnly+"exec 3>\"$(dirname \"$0\")/alive\"\nsleep 300 &\necho started >&3\nwait\n")
	e.initialize("rich", object{"clingoPath": e.path("my clingo")})
	e.open("a.klm", text)
	alive, err := os.Open(e.path("alive"))
	must(t, err)
	t.Cleanup(func() { must(t, alive.Close()) })
	_, err = bufio.NewReader(alive).ReadString('\n')
	must(t, err)
	return e, alive
}

func TestNoChildOutlives(t *testing.T) {
	for name, end := range map[string]func(*editor){
		"an edit":          func(e *editor) { e.replace("a.klm", 0, 0, "c\n") },
		"a close":          func(e *editor) { e.close("a.klm") },
		"shutdown":         func(e *editor) { e.call("shutdown", nil) },
		"exit":             func(e *editor) { e.notify("exit", nil) },
		"the end of input": func(e *editor) { must(e.t, e.input.Close()) },
		"the context":      func(e *editor) { e.cancel() },
	} {
		t.Run(name, func(t *testing.T) {
			e, alive := startHanging(t, "a |~ b\n? a |~ b\n")
			e.awaitState("a.klm", "clingo")
			if titles := e.lensTitles(); !strings.Contains(titles[0], "built-in") || titles[1] != "✓ Entailed · rational" {
				t.Errorf("while clingo runs, the lenses are %q", titles)
			}
			end(e)
			// The time limit would end clingo too, but only after this.
			late := time.AfterFunc(patience/2, func() { t.Error("clingo is still running") })
			defer late.Stop()
			_, err := io.ReadAll(alive)
			must(t, err)
		})
	}
}

func TestClingoShowsProgressAndRefreshes(t *testing.T) {
	e := start(t, "rich", object{"clingoPath": clingotest.Path(t)})
	e.open("a.klm", "a |~ b\n")
	e.awaitEvent("$/progress", `"kind":"end"`)
	e.awaitEvent("workspace/codeLens/refresh", "")
	e.awaitEvent("workspace/inlayHint/refresh", "")
	created, progress := e.takeEvents("window/workDoneProgress/create"), e.takeEvents("$/progress")
	if len(created) == 0 || !strings.Contains(string(progress[0].Params), `"kind":"begin"`) {
		t.Errorf("progress began with %s, after %d requests for a token", progress[0].Params, len(created))
	}
}

func TestClingoStandsInWhenTheBuiltinEngineRunsOutOfTime(t *testing.T) {
	e := connect(t)
	e.write("quick", versionOnly+`cat >/dev/null; echo '{"Result": "UNSATISFIABLE", "Call": [{}]}'; exit 20`)
	e.initialize("rich", object{"clingoPath": e.path("quick"), "timeLimit": 2})
	e.open("a.klm", "? a |~ b\n"+generate.Pigeonhole(14))
	e.awaitState("a.klm", "ready")
	want := []string{"1 statement · inconsistent · clingo 5.4.1 · engines not compared in time", "⚠ The base is inconsistent · ⚠ 2 warnings"}
	if titles := e.lensTitles(); !slices.Equal(titles, want) {
		t.Errorf("the lenses are %q", titles)
	}
	if shown := e.shown("a.klm"); len(shown) == 0 || shown[0].Severity != 1 {
		t.Errorf("the diagnostics are %+v", shown)
	}
}

func TestWhatWasNotComparedIsNotConfirmed(t *testing.T) {
	e := connect(t)
	// It says "yes" at once to a question that the built-in engine cannot finish.
	e.write("quick", versionOnly+`cat >/dev/null; echo '{"Result": "SATISFIABLE", "Call": [{"Witnesses": [{"Value": []}]}]}'; exit 30`)
	e.initialize("rich", object{"clingoPath": e.path("quick"), "timeLimit": 2})
	e.open("a.klm", "? !("+strings.TrimSpace(generate.Pigeonhole(14))+")\n")
	e.settle()
	e.awaitEvent("window/showMessage", "time ran out before the two engines were compared")
	if titles := e.lensTitles(); !strings.HasSuffix(titles[0], "engines not compared in time") {
		t.Errorf("the lenses are %q", titles)
	}
	questions := string(e.call("klm/questions", e.document("a.klm")).Result)
	e.mu.Lock()
	defer e.mu.Unlock()
	if now := e.statuses[e.uri("a.klm")]; now.Confirmed || strings.Contains(questions, "confirmed") {
		t.Errorf("the status is %+v, and the questions are %s", now, questions)
	}
}
