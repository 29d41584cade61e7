package server

import (
	"context"
	"errors"
	"maps"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/server/internal/markup"
	"github.com/klm-lang/klm/server/internal/rpc"
)

// The commands serve editors that do not have our extension.
const (
	explainCommand   = "klm.explain"
	applyEditCommand = "klm.applyEdit"
)

func (s *server) executeCommand(params *protocol.ExecuteCommandParams) (rpc.Work, error) {
	switch count := len(params.Arguments); {
	case params.Command == explainCommand && (count == 1 || count == 2):
		return s.showExplanation(params.Arguments)
	case params.Command == applyEditCommand && count == 1 && s.client.Workspace.ApplyEdit:
		edit, err := rpc.Decode[protocol.WorkspaceEdit](params.Arguments[0])
		return func(ctx context.Context) (any, error) {
			return nil, s.conn.Call(ctx, protocol.MethodWorkspaceApplyEdit, &protocol.ApplyWorkspaceEditParams{Edit: *edit}, nil)
		}, err
	default:
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the commands are %s(uri, position or question) and %s(edit)", explainCommand, applyEditCommand)
	}
}

// showExplanation takes a URI, and a position or the text of a question. Without either, it shows the ranks.
func (s *server) showExplanation(arguments []protocol.LSPAny) (rpc.Work, error) {
	address, err := rpc.Decode[string](arguments[0])
	if err != nil {
		return nil, err
	}
	describe := (*view).rankingText
	if len(arguments) == 2 {
		var subject explainParams
		if protocol.Unmarshal(arguments[1], &subject.Question) != nil && protocol.Unmarshal(arguments[1], &subject.Position) != nil {
			return nil, errors.New("the second argument must be a position or a question")
		}
		describe = func(v *view, ctx context.Context) (string, error) { return v.explanationText(ctx, &subject) }
	}
	return s.work(*address, func(ctx context.Context, v *view) (any, error) {
		text, err := describe(v, ctx)
		if err == nil && ctx.Err() == nil {
			s.client.Show(protocol.MessageTypeInfo, text)
		}
		return text, err
	})
}

func (v *view) explanationText(ctx context.Context, subject *explainParams) (string, error) {
	r, err := v.reason(ctx, subject)
	if err != nil {
		return "", err
	}
	title := report.Block{Heading: markup.Line(r.question.Claim.String()) + ": " + report.Verdict(r.question, r.Answer)}
	return markup.Text(slices.Insert(r.blocks, 0, title), r.state.Base), nil
}

func (v *view) rankingText(ctx context.Context) (string, error) {
	const maxRanks, maxPerRank = 20, 20
	state, err := v.ranked(ctx)
	if err != nil {
		return "", err
	}
	layers := map[analysis.Rank][]*analysis.Statement{}
	for _, s := range state.Base.Statements {
		layers[state.Ranking.Of(s)] = append(layers[state.Ranking.Of(s)], s)
	}
	blocks := []report.Block{{Heading: summary(state)}}
	for _, rank := range slices.Backward(slices.Sorted(maps.Keys(layers))) {
		if len(blocks) > maxRanks {
			blocks = append(blocks, report.Block{Text: "`klm rank` lists the lower ranks too."})
			break
		}
		blocks = append(blocks, report.Listing("Rank "+rank.String(), "", layers[rank], maxPerRank))
	}
	return markup.Text(blocks, state.Base), nil
}
