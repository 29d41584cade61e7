package server

import (
	"context"
	"errors"
	"fmt"
	"sort"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/server/internal/client"
	"github.com/klm-lang/klm/server/internal/markup"
	"github.com/klm-lang/klm/server/internal/rpc"
	"github.com/klm-lang/klm/server/internal/settings"
	"github.com/klm-lang/klm/server/internal/solve"
	"github.com/klm-lang/klm/server/internal/workspace"
)

// view is a file as one request sees it. Later edits do not change it.
type view struct {
	server   *server
	client   *client.Client
	snapshot workspace.Snapshot
	file     *workspace.File
	settings func() settings.Settings
	run      *solve.Run // nil for a file that is not open, until results are asked for
}

// work takes a view of a file now, and returns the work of serving it.
func (s *server) work(address string, serve func(context.Context, *view) (any, error)) (rpc.Work, error) {
	if address == "" {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, "invalid params: the document's URI is missing")
	}
	v := &view{server: s, client: s.client, snapshot: s.snapshot}
	if d := s.documents[workspace.Canonical(uri.URI(address))]; d != nil {
		v.settings, v.run = d.settings, d.run
	} else {
		v.settings = s.settingsFor(uri.URI(address))
	}
	return func(ctx context.Context) (_ any, err error) {
		if v.file, err = v.snapshot.File(uri.URI(address)); err != nil {
			return nil, err
		}
		if !v.file.Native {
			return nil, fmt.Errorf("%s is not a .klm file", v.file.Name())
		}
		return serve(ctx, v)
	}, nil
}

// base returns the file with its imports, without solving.
func (v *view) base() *workspace.Base {
	if v.run == nil {
		return v.snapshot.Load(v.file)
	}
	return v.run.Base()
}

// results waits for the file's analysis to reach the stages. It goes on to a later
// run of the same text, and fails once the text has changed.
func (v *view) results(ctx context.Context, stages ...solve.Stage) (*solve.State, error) {
	if v.run == nil {
		v.run = solve.Start(ctx, v.server.job(v.snapshot, v.file, v.settings))
	}
	for {
		state, err := v.run.Wait(ctx, stages...)
		if !errors.Is(err, solve.ErrStopped) {
			return &state, err
		}
		later := v.server.current(v.file.URI)
		if later == v.run {
			return nil, err
		} else if later == nil || later.File() != v.file {
			return nil, protocol.ErrContentModified
		}
		v.run = later
	}
}

func (v *view) offset(at protocol.Position) int { return v.file.Mapper().Offset(at) }

func (v *view) rangeOf(span grammar.Span) protocol.Range { return v.file.Mapper().Range(span) }

// statementNear returns the statement at an offset, or else the one on its line.
func (v *view) statementNear(offset int) *grammar.Statement {
	statements, line := v.file.Syntax().Statements, v.file.Mapper().Line(offset)
	i := sort.Search(len(statements), func(i int) bool { return statements[i].Span.End >= line.Start })
	if i == len(statements) || statements[i].Span.Start > line.End {
		return nil
	}
	return &statements[i]
}

// memberOf finds an assertion of the root among the base's statements.
func memberOf(base *workspace.Base, assertion *grammar.Statement) *analysis.Statement {
	for _, s := range base.Statements {
		if s.Statement == assertion {
			return s
		}
	}
	return nil
}

// outcomeOf finds a question of the root. It gives nil for one under an unknown closure.
func outcomeOf(state *solve.State, question *grammar.Statement) *solve.Outcome {
	for i := range state.Outcomes {
		if state.Outcomes[i].Statement.Statement == question {
			return &state.Outcomes[i]
		}
	}
	return nil
}

func render(formats client.Formats, blocks []report.Block, base *workspace.Base) *protocol.MarkupContent {
	if formats.Markdown() {
		return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: markup.Markdown(blocks, base)}
	}
	return &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: markup.Text(blocks, base)}
}

func touches(a, b grammar.Span) bool { return a.Start <= b.End && b.Start <= a.End }
