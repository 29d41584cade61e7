// Command relay lets the tests of the Windows build, under Wine, run the clingo, git and node of Linux.
// Wine can start a Linux program, but can neither wait for it nor share a pipe with it.
//
// On Linux, `relay FOLDER COMMAND...` runs the command, and serves for as long as that takes.
// The Windows build is the stand-in: it lies in that folder as clingo.exe, git.exe and node.exe.
package main

import (
	"encoding/gob"
	"fmt"
	"os"
)

// addressFile, in the folder of the stand-ins, holds the server's address and a password.
const addressFile = "relay.address"

// request opens a connection. Chunks of standard input follow, and closing it kills the program.
type request struct {
	Password, Program, Folder string
	Args                      []string
}

// chunk is a part of a stream. The last one in each direction has End set.
type chunk struct {
	Data        []byte
	Stderr, End bool
	Exit        int
}

type chunkWriter struct {
	*gob.Encoder
	stderr bool
}

func (w chunkWriter) Write(data []byte) (int, error) {
	return len(data), w.Encode(chunk{Data: data, Stderr: w.stderr})
}

func main() {
	exit, err := run()
	if err != nil {
		fmt.Fprintln(os.Stderr, "relay:", err)
		exit = 125
	}
	os.Exit(exit)
}
