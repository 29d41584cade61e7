//go:build !windows

package main

import (
	"context"
	"crypto/rand"
	"encoding/gob"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
)

func run() (exit int, err error) {
	if len(os.Args) < 3 {
		return 0, errors.New("usage: relay FOLDER COMMAND [ARGUMENTS]")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	password := rand.Text()
	if err := os.WriteFile(filepath.Join(os.Args[1], addressFile), fmt.Appendln(nil, listener.Addr(), password), 0o600); err != nil {
		return 0, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	var serving sync.WaitGroup
	serving.Go(func() {
		for connection, err := listener.Accept(); err == nil; connection, err = listener.Accept() {
			serving.Go(func() { serve(ctx, connection, password) })
		}
	})
	defer func() { _ = listener.Close(); cancel(); serving.Wait() }()
	command := exec.Command(os.Args[2], os.Args[3:]...)
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := command.Run(); command.ProcessState == nil {
		return 0, err
	}
	return command.ProcessState.ExitCode(), nil
}

// serve passes over errors of the connection, which tell only that the stand-in was killed.
func serve(ctx context.Context, connection net.Conn, password string) {
	ctx, kill := context.WithCancel(ctx)
	defer kill()
	context.AfterFunc(ctx, func() { _ = connection.Close() })
	in, out := gob.NewDecoder(connection), gob.NewEncoder(connection)
	var asked request
	if in.Decode(&asked) != nil || asked.Password != password || !slices.Contains([]string{"clingo", "git", "node"}, asked.Program) {
		return
	}
	program := exec.CommandContext(ctx, asked.Program, asked.Args...)
	program.Dir, program.Stdout, program.Stderr = asked.Folder, chunkWriter{out, false}, chunkWriter{out, true}
	stdin, err := program.StdinPipe()
	if err != nil {
		return
	}
	go func() {
		defer kill()
		for next := (chunk{}); in.Decode(&next) == nil; next = (chunk{}) {
			if _, _ = stdin.Write(next.Data); next.End {
				_ = stdin.Close()
			}
		}
	}()
	if err := program.Run(); program.ProcessState == nil {
		fmt.Fprintln(program.Stderr, "relay:", err)
	}
	_ = out.Encode(chunk{End: true, Exit: program.ProcessState.ExitCode()})
	// To close first, with input unread, would reset the connection and lose the output.
	<-ctx.Done()
}
