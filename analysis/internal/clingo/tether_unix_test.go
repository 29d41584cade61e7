//go:build unix

package clingo

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/klm-lang/klm/internal/testsupport/clingotest"
)

// Linux's own signal on a parent's death does not reach a wrapper's child, so this tests the watchdog there too.
func TestNoClingoOutlivesAKilledParent(t *testing.T) {
	const variable = "KLM_TEST_PID_FILE"
	if file := os.Getenv(variable); file != "" {
		_, err := Native{Path: "/bin/sh"}.Run(t.Context(), nil, "-c", `sleep 100 & echo $$ $! > "$0.new"; mv "$0.new" "$0"; wait`, file)
		t.Fatal(err)
	}
	t.Parallel()
	file := filepath.Join(t.TempDir(), "pids")
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), variable+"="+file)
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	var pids []byte
	for deadline := time.Now().Add(time.Minute); pids == nil && time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		pids, _ = os.ReadFile(file)
	}
	if err := parent.Process.Kill(); err != nil || parent.Wait() == nil || pids == nil {
		t.Fatalf("the parent was not killed while clingo ran: %v", err)
	}
	for text := range strings.FieldsSeq(string(pids)) {
		pid, _ := strconv.Atoi(text)
		clingotest.AwaitExit(t, pid)
	}
}
