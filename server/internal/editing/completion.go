package editing

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/server/internal/fuzzy"
	"github.com/klm-lang/klm/server/internal/request"
)

// maxCompletions bounds a list. A longer one is marked incomplete, so the editor asks again on each key.
const maxCompletions = 100

// Complete offers what may stand at the cursor. Each item replaces the whole name there.
func Complete(ctx context.Context, v *request.View, params *protocol.CompletionParams) (*protocol.CompletionList, error) {
	offset := v.Offset(params.Position)
	switch at, ok := siteAt(v.File.Text, v.File.Mapper().Line(offset), offset); {
	case at.path != nil:
		return completePath(v, *at.path, offset), nil
	case !ok || params.Context.TriggerKind == protocol.CompletionTriggerKindTriggerCharacter:
		return nil, nil
	default:
		return completeAt(ctx, v, at), nil
	}
}

func completeAt(ctx context.Context, v *request.View, at site) *protocol.CompletionList {
	list := &protocol.CompletionList{}
	offer := func(kind protocol.CompletionItemKind, words ...string) {
		for _, word := range words {
			if fuzzy.New(at.typed).Match(word) != fuzzy.None {
				list.Items = append(list.Items, completionItem(v, word, word, kind, at.word))
			}
		}
	}
	const keyword = protocol.CompletionItemKindKeyword
	// A keyword with nothing after it is still an atom to the scanner.
	first, asks := "", false
	if len(at.before) > 0 {
		first = strings.ToLower(v.File.Text[at.before[0].Span.Start:at.before[0].Span.End])
		s := v.File.StatementAt(at.before[0].Span.Start)
		asks = first == "?" || first == "expect" || first == "reject" || s != nil && s.Kind.IsQuestion()
	}
	alone := len(at.before) == 1
	switch {
	case at.follows(grammar.TokenUnder) || alone && first == "closure":
		offer(protocol.CompletionItemKindEnum, analysis.Closures()...)
	case alone && first == "import":
		return pathsIn(v, "", at.typed, at.word, at.word, `"`)
	case alone && (first == "?" || first == "expect" || first == "reject"):
		list = completeAtoms(ctx, v, at)
		offer(keyword, "true", "false", "one of", "at most one of")
	case at.follows(grammar.TokenAtom, grammar.TokenTrue, grammar.TokenFalse, grammar.TokenClose, grammar.TokenQuery):
		if asks {
			offer(keyword, "under")
		}
	case at.follows(grammar.TokenClosureName, grammar.TokenPath, grammar.TokenStop):
	default:
		list = completeAtoms(ctx, v, at)
		if offer(keyword, "true", "false"); len(at.before) == 0 {
			offer(keyword, "expect", "reject", "closure", "import", "one of", "at most one of")
		} else if first == "?" && at.follows(grammar.TokenTypically) && at.typed == "" {
			open := completionItem(v, "?", "?", keyword, at.word)
			open.Detail.Set("what typically follows")
			list.Items = append(list.Items, open)
		}
	}
	return list
}

func completionItem(v *request.View, label, text string, kind protocol.CompletionItemKind, replaced grammar.Span) protocol.CompletionItem {
	// Every client knows the kinds up to Reference.
	if kind > protocol.CompletionItemKindReference && !slices.Contains(v.Client.TextDocument.Completion.CompletionItemKind.ValueSet, kind) {
		kind = protocol.CompletionItemKindFile
	}
	return protocol.CompletionItem{Label: label, Kind: kind, TextEdit: &protocol.TextEdit{Range: v.Range(replaced), NewText: text}}
}
