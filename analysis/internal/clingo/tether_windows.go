package clingo

import (
	"os/exec"
	"syscall"
)

// tether keeps a console window from opening. The default Cancel kills the child.
func tether(process *exec.Cmd) { process.SysProcAttr = &syscall.SysProcAttr{HideWindow: true} }
