package server

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/server/internal/client"
	"github.com/klm-lang/klm/server/internal/solve"
)

const maxLenses = 1000

// codeLenses puts a summary at the top of the file, and an answer above each question.
func (v *view) codeLenses(ctx context.Context, _ *protocol.CodeLensParams) ([]protocol.CodeLens, error) {
	// A client that cannot be told to ask again must get final answers.
	stage := solve.Finished
	if v.client.Workspace.CodeLens.RefreshSupport {
		stage = solve.Prompt
	}
	state, err := v.results(ctx, stage)
	if err != nil {
		return nil, err
	}
	title, outcomes := summary(state), state.Outcomes
	if len(outcomes) > maxLenses {
		title += fmt.Sprintf(" · only the first %d of %d questions have lenses", maxLenses, len(outcomes))
		outcomes = outcomes[:maxLenses]
	}
	lenses := []protocol.CodeLens{{Command: v.rankingCommand(title)}}
	partial := state.Base.Partial()
	for i := range outcomes {
		span := outcomes[i].Statement.Span
		// A lens belongs to one line.
		span.End = min(span.End, v.file.Mapper().Line(span.Start).End)
		lenses = append(lenses, protocol.CodeLens{Range: v.rangeOf(span), Command: v.explanationCommand(lensTitle(&outcomes[i], partial), span)})
	}
	return lenses, nil
}

func (v *view) rankingCommand(title string) protocol.Command {
	command := protocol.Command{Title: title, Command: explainCommand, Arguments: []protocol.LSPAny{client.Any(v.file.URI)}}
	if v.server.rich {
		command.Command = "klm.showRanking"
	}
	return command
}

func (v *view) explanationCommand(title string, question grammar.Span) protocol.Command {
	arguments := []protocol.LSPAny{client.Any(v.file.URI), client.Any(v.rangeOf(question).Start)}
	command := protocol.Command{Title: title, Command: explainCommand, Arguments: arguments}
	if v.server.rich {
		command.Command = "klm.showExplanation"
	}
	return command
}
