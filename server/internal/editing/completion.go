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

// site is the place in a line at which completion was asked for.
type site struct {
	before []grammar.Token // the statement's earlier tokens on this line
	word   grammar.Span    // the name around the cursor, which may be empty
	typed  string          // its part before the cursor
}

// Complete offers what may stand at the cursor. It goes by tokens, since the line rarely parses.
func Complete(ctx context.Context, v *request.View, params *protocol.CompletionParams) (*protocol.CompletionList, error) {
	offset := v.Offset(params.Position)
	line := v.File.Mapper().Line(offset)
	at := site{word: grammar.Span{Start: offset, End: offset}}
	for token := range grammar.Tokens(v.File.Text[line.Start:line.End]) {
		token.Span = token.Span.Shift(line.Start)
		if token.Span.Start >= offset {
			break
		}
		switch last := len(at.before) - 1; {
		case token.Kind == grammar.TokenComment:
			return nil, nil
		case at.follows(grammar.TokenImport):
			return completePath(v, token, offset), nil
		case token.Span.End >= offset && isWord(v.File.Text[token.Span.Start:token.Span.End]):
			at.word = token.Span
		case token.Span.End == offset && last >= 0 && isWord(v.File.Text[at.before[last].Span.Start:offset]):
			// A name like has-wings is typed as far as its dash.
			at.word.Start, at.before = at.before[last].Span.Start, at.before[:last]
		default:
			at.before = append(at.before, token)
		}
	}
	if params.Context.TriggerKind == protocol.CompletionTriggerKindTriggerCharacter {
		return nil, nil
	}
	at.typed = v.File.Text[at.word.Start:offset]
	return completeAt(ctx, v, at, grammar.Span{Start: at.word.Start, End: offset}), nil
}

func completeAt(ctx context.Context, v *request.View, at site, replaced grammar.Span) *protocol.CompletionList {
	list := &protocol.CompletionList{}
	offer := func(kind protocol.CompletionItemKind, words ...string) {
		for _, word := range words {
			if fuzzy.New(at.typed).Match(word) != fuzzy.None {
				list.Items = append(list.Items, completionItem(v, word, word, kind, replaced))
			}
		}
	}
	// A keyword with nothing after it is still an atom to the scanner.
	first := ""
	if len(at.before) > 0 {
		first = strings.ToLower(v.File.Text[at.before[0].Span.Start:at.before[0].Span.End])
	}
	alone := len(at.before) == 1
	switch {
	case at.follows(grammar.TokenUnder) || alone && first == "closure":
		offer(protocol.CompletionItemKindEnum, analysis.Closures()...)
	case alone && first == "import":
		return pathsIn(v, "", replaced, `"`)
	case alone && (first == "expect" || first == "reject"):
		list = completeAtoms(ctx, v, at, replaced)
		offer(protocol.CompletionItemKindKeyword, "true", "false")
	case at.follows(grammar.TokenAtom, grammar.TokenTrue, grammar.TokenFalse, grammar.TokenClose):
		if s := v.File.StatementAt(at.before[0].Span.Start); first == "?" || first == "expect" || first == "reject" || s != nil && s.Kind.IsQuestion() {
			offer(protocol.CompletionItemKindKeyword, "under")
		}
	case at.follows(grammar.TokenClosureName, grammar.TokenPath, grammar.TokenStop):
	default:
		list = completeAtoms(ctx, v, at, replaced)
		if offer(protocol.CompletionItemKindKeyword, "true", "false"); len(at.before) == 0 {
			offer(protocol.CompletionItemKindKeyword, "expect", "reject", "closure", "import")
		}
	}
	return list
}

func (s site) follows(kinds ...grammar.TokenKind) bool {
	return len(s.before) > 0 && slices.Contains(kinds, s.before[len(s.before)-1].Kind)
}

// isWord reports whether a token could be the start of a name, as `not` is of `notable`.
func isWord(token string) bool {
	_, isAtom := grammar.AtomName(token)
	_, startsAtom := grammar.AtomName(token + "_")
	return isAtom || startsAtom
}

func completionItem(v *request.View, label, text string, kind protocol.CompletionItemKind, replaced grammar.Span) protocol.CompletionItem {
	// Every client knows the kinds up to Reference.
	if kind > protocol.CompletionItemKindReference && !slices.Contains(v.Client.TextDocument.Completion.CompletionItemKind.ValueSet, kind) {
		kind = protocol.CompletionItemKindFile
	}
	return protocol.CompletionItem{Label: label, Kind: kind, TextEdit: &protocol.TextEdit{Range: v.Range(replaced), NewText: text}}
}
