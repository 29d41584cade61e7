package server_test

import (
	"context"
	"fmt"
	"log"
	"net"
	"os"

	"go.lsp.dev/jsonrpc2"

	"github.com/klm-lang/klm/server"
)

func ExampleServe() {
	ctx := context.Background()
	serverEnd, editorEnd := net.Pipe()
	go func() {
		if err := server.Serve(ctx, serverEnd, serverEnd, os.Stderr, "1.0.0"); err != nil {
			log.Fatal(err)
		}
	}()

	conn := jsonrpc2.NewConn(jsonrpc2.NewStream(editorEnd))
	conn.Go(ctx, jsonrpc2.MethodNotFoundHandler)
	var result struct {
		ServerInfo struct {
			Name    string `json:"name"`
			Version string `json:"version"`
		} `json:"serverInfo"`
	}
	if _, err := conn.Call(ctx, "initialize", map[string]any{"capabilities": map[string]any{}}, &result); err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.ServerInfo.Name, result.ServerInfo.Version)
	if err := conn.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: klm 1.0.0
}
