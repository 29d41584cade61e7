// Package server is the language server for .klm files. docs/protocol.md
// describes what it sends and accepts.
//
// This package has the life cycle, the open documents and the routing. A handler
// takes a snapshot, converts the params and delegates: to internal/editing for
// the features of plain LSP, and to internal/panel for the ranking view's own.
package server

import (
	"context"
	"errors"
	"io"
	"log"
	"sync"

	"go.lsp.dev/uri"

	"github.com/klm-lang/klm/server/internal/client"
	"github.com/klm-lang/klm/server/internal/diagnostics"
	"github.com/klm-lang/klm/server/internal/history"
	"github.com/klm-lang/klm/server/internal/rpc"
	"github.com/klm-lang/klm/server/internal/settings"
	"github.com/klm-lang/klm/server/internal/solve"
	"github.com/klm-lang/klm/server/internal/workspace"
)

// Serve speaks the Language Server Protocol until the client exits, the input
// ends or ctx does. By then every process that it started has ended. It fails
// if the connection breaks, or if the client exits without a shutdown.
func Serve(ctx context.Context, in io.Reader, out, logs io.Writer, version string) error {
	s := &server{version: version, log: log.New(logs, "klm: ", log.LstdFlags), documents: map[uri.URI]*document{}}
	s.conn = rpc.NewConn(ctx, out, s.log)
	s.ctx, s.stop = context.WithCancel(s.conn.Context())
	defer s.stop()
	err := s.conn.Run(in, s)
	if s.pool != nil {
		s.pool.Close()
	}
	if errors.Is(err, errExit) || errors.Is(err, io.EOF) || ctx.Err() != nil {
		return nil
	}
	return err
}

type server struct {
	version string
	log     *log.Logger
	conn    *rpc.Conn
	ctx     context.Context // ends at shutdown
	stop    context.CancelFunc
	phase   phase // used by the message handler alone

	// These are set by initialize, and never change.
	client  *client.Client
	initial settings.Settings
	pool    *solve.Pool
	trusted bool

	history history.Store

	// mu is held while a message is taken in, and while results are published.
	// Nothing slow happens under it.
	mu        sync.Mutex
	snapshot  workspace.Snapshot
	settings  settings.Settings
	documents map[uri.URI]*document // by canonical URI
	board     *diagnostics.Board
}
