//go:build unix

package clingotest

import (
	"bytes"
	"fmt"
	"os"
	"syscall"
	"testing"
	"time"
)

// AwaitExit fails the test unless the process ends. It waits far longer than any kill takes.
func AwaitExit(t testing.TB, pid int) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		// In a container, nobody may be there to collect an orphan, and it stays a zombie.
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		if syscall.Kill(pid, 0) != nil || bytes.Contains(status, []byte(") Z ")) {
			return
		}
	}
	t.Errorf("process %d still runs", pid)
}
