//go:build !unix && !windows

package clingo

import "os/exec"

func runTethered(process *exec.Cmd) error { return process.Run() }
