//go:build unix

package clingo

import (
	"os/exec"
	"syscall"
)

// tether gives the child a process group, so that killing it reaches through a wrapper script.
func tether(process *exec.Cmd) {
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(process.SysProcAttr)
	process.Cancel = func() error { return syscall.Kill(-process.Process.Pid, syscall.SIGKILL) }
}
