package server

import (
	"context"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"

	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/rpc"
	"github.com/klm-lang/klm/server/internal/workspace"
)

// handler takes what a request needs under the lock, and returns the work of serving it.
type handler func(s *server, params []byte) (rpc.Work, error)

// onFile serves a request about a file, as that is when the request arrives.
func onFile[Params, Result any](serve func(context.Context, *request.View, *Params) (Result, error)) handler {
	return func(s *server, raw []byte) (rpc.Work, error) {
		subject, err := rpc.Decode[inDocument](raw)
		if err != nil {
			return nil, err
		}
		params, err := rpc.Decode[Params](raw)
		if err != nil {
			return nil, err
		}
		return s.work(subject.TextDocument.URI, func(ctx context.Context, v *request.View) (any, error) { return serve(ctx, v, params) })
	}
}

// onWorkspace serves a request about no open file in particular.
func onWorkspace[Params, Result any](serve func(context.Context, *request.Workspace, *Params) (Result, error)) handler {
	return func(s *server, raw []byte) (rpc.Work, error) {
		params, err := rpc.Decode[Params](raw)
		if err != nil {
			return nil, err
		}
		now := s.workspace()
		return func(ctx context.Context) (any, error) { return serve(ctx, now, params) }, nil
	}
}

func onEvent[Params any](handle func(*server, *Params)) func(*server, []byte) error {
	return func(s *server, raw []byte) error {
		params, err := rpc.Decode[Params](raw)
		if err == nil {
			handle(s, params)
		}
		return err
	}
}

func (s *server) workspace() *request.Workspace {
	return &request.Workspace{Client: s.client, Style: s.board.Style, Snapshot: s.snapshot, History: &s.history, Trusted: s.trusted}
}

// work takes a view of a file now, and returns the work of serving it.
func (s *server) work(address string, serve func(context.Context, *request.View) (any, error)) (rpc.Work, error) {
	if address == "" {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, "invalid params: the document's URI is missing")
	}
	d := s.documents[workspace.Canonical(uri.URI(address))]
	if d == nil {
		d = &document{settings: s.settingsFor(uri.URI(address))}
	}
	now, chosen, run := s.workspace(), d.settings, d.run
	return func(ctx context.Context) (any, error) {
		v, err := now.View(s, uri.URI(address), chosen, run)
		if err != nil {
			return nil, err
		}
		return serve(ctx, v)
	}, nil
}
