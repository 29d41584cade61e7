package server

import (
	"context"
	"errors"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/server/internal/rpc"
)

var requests = map[string]func(*server, []byte) (any, error){
	protocol.MethodTextDocumentHover:               onFile((*view).hover),
	protocol.MethodTextDocumentCodeLens:            onFile((*view).codeLenses),
	protocol.MethodTextDocumentInlayHint:           onFile((*view).inlayHints),
	protocol.MethodTextDocumentCodeAction:          onFile((*view).codeActions),
	protocol.MethodTextDocumentCompletion:          onFile((*view).complete),
	protocol.MethodTextDocumentDefinition:          onFile((*view).definitions),
	protocol.MethodTextDocumentReferences:          onFile((*view).references),
	protocol.MethodTextDocumentDocumentHighlight:   onFile((*view).highlights),
	protocol.MethodTextDocumentPrepareRename:       onFile((*view).prepareRename),
	protocol.MethodTextDocumentRename:              onFile((*view).rename),
	protocol.MethodTextDocumentDocumentSymbol:      onFile((*view).outline),
	protocol.MethodTextDocumentFoldingRange:        onFile((*view).foldingRanges),
	protocol.MethodTextDocumentDocumentLink:        onFile((*view).links),
	protocol.MethodTextDocumentSemanticTokensFull:  onFile((*view).allTokens),
	protocol.MethodTextDocumentSemanticTokensRange: onFile((*view).tokensInRange),
	protocol.MethodTextDocumentFormatting:          onFile((*view).format),
	protocol.MethodWorkspaceSymbol:                 onWorkspace((*server).workspaceSymbols),
	protocol.MethodWorkspaceExecuteCommand:         onWorkspace((*server).executeCommand),
	"klm/ranking":                                  onFile((*view).ranking),
	"klm/questions":                                onFile((*view).questions),
	"klm/explain":                                  onFile((*view).explain),
	"klm/convert":                                  onWorkspace((*server).convert),
}

var notifications = map[string]func(*server, []byte) error{
	protocol.MethodInitialized:                        onEvent((*server).initialized),
	protocol.MethodTextDocumentDidOpen:                onEvent((*server).didOpen),
	protocol.MethodTextDocumentDidChange:              (*server).didChange,
	protocol.MethodTextDocumentDidSave:                onEvent((*server).didSave),
	protocol.MethodTextDocumentDidClose:               onEvent((*server).didClose),
	protocol.MethodWorkspaceDidChangeConfiguration:    onEvent((*server).didChangeConfiguration),
	protocol.MethodWorkspaceDidChangeWatchedFiles:     onEvent((*server).didChangeWatchedFiles),
	protocol.MethodWorkspaceDidChangeWorkspaceFolders: onEvent((*server).didChangeFolders),
}

// Request implements rpc.Handler.
func (s *server) Request(method string, params []byte) (any, error) {
	switch {
	case s.phase == starting && method == protocol.MethodInitialize:
		return s.initialize(params)
	case s.phase == starting:
		return nil, jsonrpc2.NewError(notInitialized, "the first request must be initialize")
	case s.phase == stopping:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has shut down")
	case method == protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is initialized already")
	case method == protocol.MethodShutdown:
		s.shutdown()
		return nil, nil
	case requests[method] == nil:
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "unknown method %q", method)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return requests[method](s, params)
}

// Notification implements rpc.Handler.
func (s *server) Notification(method string, params []byte) error {
	switch {
	case method == protocol.MethodExit:
		s.exit()
		return nil
	case s.phase != serving || strings.HasPrefix(method, "$/"):
		return nil
	case notifications[method] == nil:
		return errors.New("unknown notification")
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return notifications[method](s, params)
}

// onFile serves a request about a file, as that is when the request arrives.
func onFile[Params, Result any](serve func(*view, context.Context, *Params) (Result, error)) func(*server, []byte) (any, error) {
	return func(s *server, raw []byte) (any, error) {
		subject, err := rpc.Decode[inDocument](raw)
		if err != nil {
			return nil, err
		}
		params, err := rpc.Decode[Params](raw)
		if err != nil {
			return nil, err
		}
		return s.work(subject.TextDocument.URI, func(ctx context.Context, v *view) (any, error) { return serve(v, ctx, params) })
	}
}

// onWorkspace serves a request that takes what it needs under the lock, and returns its work.
func onWorkspace[Params any](serve func(*server, *Params) (rpc.Work, error)) func(*server, []byte) (any, error) {
	return func(s *server, raw []byte) (any, error) {
		params, err := rpc.Decode[Params](raw)
		if err != nil {
			return nil, err
		}
		return serve(s, params)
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
