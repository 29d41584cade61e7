package server

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/plain"
	"github.com/klm-lang/klm/server/internal/client"
	"github.com/klm-lang/klm/server/internal/solve"
	"github.com/klm-lang/klm/server/internal/workspace"
)

// maxRepaired bounds the findings that one request tries to repair, for "Select All".
const maxRepaired = 10

// codeActions offers the checked repairs of the findings in a range, and what can be done with a question there.
func (v *view) codeActions(ctx context.Context, params *protocol.CodeActionParams) ([]protocol.CommandOrCodeAction, error) {
	if only := params.Context.Only; len(only) > 0 && !slices.Contains(only, protocol.CodeActionKindQuickFix) && !slices.Contains(only, "") {
		return nil, nil
	}
	// Once an editor shows a finding it is in the state, so there is no need to wait for all.
	state, err := v.results(ctx, solve.Prompt)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, state.Settings.TimeLimit)
	defer cancel()
	selection := v.file.Mapper().Span(params.Range)
	var actions []*protocol.CodeAction
	for _, seen := range append([]*solve.State{state}, v.server.importerStates(v.file)...) {
		actions = v.addRepairs(ctx, actions, seen, selection)
	}
	outcome := outcomeOf(state, v.statementNear(selection.Start))
	if outcome != nil && !state.Base.Partial() {
		if fix, ok := outcome.Statement.Pin(outcome.Answer); ok {
			actions = append(actions, v.quickFix(state.Base, fix))
		}
	}
	offered := v.offer(actions)
	// Some editors show no lenses, and this is their way to the reasoning.
	if outcome != nil && !v.server.rich && len(params.Context.Only) == 0 {
		offered = append(offered, new(v.explanationCommand("Explain: "+verdictLabel(outcome), outcome.Statement.Span)))
	}
	return offered, nil
}

func (v *view) addRepairs(ctx context.Context, actions []*protocol.CodeAction, state *solve.State, selection grammar.Span) []*protocol.CodeAction {
	tried := 0
	for _, finding := range state.Findings() {
		if state.Base.File(finding.Document) != v.file || !touches(finding.Span, selection) {
			continue
		}
		if tried++; tried > maxRepaired {
			break
		}
		for _, fix := range finding.Fixes(ctx) {
			action := v.quickFix(state.Base, fix)
			action.Diagnostics = []protocol.Diagnostic{v.server.board.Diagnostic(state.Base, &finding)}
			if !slices.ContainsFunc(actions, func(earlier *protocol.CodeAction) bool { return earlier.Title == action.Title }) {
				actions = append(actions, action)
			}
		}
	}
	return actions
}

func (v *view) quickFix(base *workspace.Base, fix analysis.Fix) *protocol.CodeAction {
	changes := changeSet{}
	for _, edit := range fix.Edits {
		changes.add(base.File(edit.Document), edit.Span, edit.Text)
	}
	return &protocol.CodeAction{Title: plain.Printable(fix.Title), Kind: new(protocol.CodeActionKindQuickFix), Edit: changes.edit(v.client)}
}

// offer gives actions in the form that the client knows.
func (v *view) offer(actions []*protocol.CodeAction) []protocol.CommandOrCodeAction {
	offered := []protocol.CommandOrCodeAction{}
	for _, action := range actions {
		if v.client.TextDocument.CodeAction.CodeActionLiteralSupport != nil {
			offered = append(offered, action)
		} else if v.client.Workspace.ApplyEdit {
			offered = append(offered, &protocol.Command{
				Title: action.Title, Command: applyEditCommand, Arguments: []protocol.LSPAny{client.Any(action.Edit)},
			})
		}
	}
	return offered
}
