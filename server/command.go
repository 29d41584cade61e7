package server

import (
	"context"
	"errors"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/server/internal/editing"
	"github.com/klm-lang/klm/server/internal/panel"
	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/rpc"
)

func (s *server) executeCommand(raw []byte) (rpc.Work, error) {
	params, err := rpc.Decode[protocol.ExecuteCommandParams](raw)
	if err != nil {
		return nil, err
	}
	switch count := len(params.Arguments); {
	case params.Command == editing.ExplainCommand && (count == 1 || count == 2):
		return s.showExplanation(params.Arguments)
	case params.Command == editing.ChangesCommand && count == 1:
		return s.show(params.Arguments[0], panel.ChangesText)
	case params.Command == editing.AuditCommand && count == 1:
		return s.show(params.Arguments[0], panel.AuditText)
	case params.Command == editing.ApplyEditCommand && count == 1 && s.client.Workspace.ApplyEdit:
		edit, err := rpc.Decode[protocol.WorkspaceEdit](params.Arguments[0])
		return func(ctx context.Context) (any, error) {
			return nil, s.conn.Call(ctx, protocol.MethodWorkspaceApplyEdit, &protocol.ApplyWorkspaceEditParams{Edit: *edit}, nil)
		}, err
	default:
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the commands are %s(uri, position or question), %s(uri), %s(uri) and %s(edit)",
			editing.ExplainCommand, editing.ChangesCommand, editing.AuditCommand, editing.ApplyEditCommand)
	}
}

// showExplanation takes a URI, and a position or the text of a question. Without either, it shows the ranks.
func (s *server) showExplanation(arguments []protocol.LSPAny) (rpc.Work, error) {
	if len(arguments) == 1 {
		return s.show(arguments[0], panel.RankingText)
	}
	var subject panel.Subject
	if protocol.Unmarshal(arguments[1], &subject.Question) != nil && protocol.Unmarshal(arguments[1], &subject.Position) != nil {
		return nil, errors.New("the second argument must be a position or a question")
	}
	return s.show(arguments[0], func(ctx context.Context, v *request.View) (string, error) {
		return panel.ExplanationText(ctx, v, subject)
	})
}

// show puts a text about a file in a message, and returns it too.
func (s *server) show(file protocol.LSPAny, describe func(context.Context, *request.View) (string, error)) (rpc.Work, error) {
	address, err := rpc.Decode[string](file)
	if err != nil {
		return nil, err
	}
	return s.work(*address, func(ctx context.Context, v *request.View) (any, error) {
		text, err := describe(ctx, v)
		if err == nil && ctx.Err() == nil {
			s.client.Show(protocol.MessageTypeInfo, text)
		}
		return text, err
	})
}
