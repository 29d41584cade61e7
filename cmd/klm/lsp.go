package main

import "github.com/klm-lang/klm/server"

type lspCommand struct {
	Stdio bool `help:"Changes nothing, but some editors pass it."`
}

func (*lspCommand) Run(t *terminal) error {
	if err := server.Serve(t.ctx, t.stdin, t.out.unbuffered, t.stderr.unbuffered, version); err != nil {
		t.warn("%v", err)
		// The protocol asks for 1 when the end did not follow a shutdown request.
		return exitCode(exitProblem)
	}
	return nil
}
