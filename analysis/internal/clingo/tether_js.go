package clingo

import "os/exec"

// tether does nothing: a browser starts no processes.
func tether(*exec.Cmd) {}
