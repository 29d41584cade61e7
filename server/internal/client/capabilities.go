package client

import (
	"slices"

	"go.lsp.dev/protocol"
)

// Capabilities are those of a client that change what it is sent. They are plain
// values, so that whatever a client leaves out reads as unsupported.
type Capabilities struct {
	General struct {
		PositionEncodings []protocol.PositionEncodingKind
	}
	Window    struct{ WorkDoneProgress bool }
	Workspace struct {
		ApplyEdit, Configuration                      bool
		WorkspaceEdit                                 struct{ DocumentChanges bool }
		DidChangeConfiguration, DidChangeWatchedFiles struct{ DynamicRegistration bool }
		CodeLens, InlayHint                           struct{ RefreshSupport bool }
	}
	TextDocument struct {
		Synchronization    struct{ DynamicRegistration bool }
		Hover              struct{ ContentFormat Formats }
		PublishDiagnostics DiagnosticSupport
		CodeAction         struct{ CodeActionLiteralSupport *struct{} }
		Rename             struct{ PrepareSupport bool }
		DocumentSymbol     struct{ HierarchicalDocumentSymbolSupport bool }
		FoldingRange       struct{ RangeLimit int }
		SemanticTokens     struct{ TokenTypes []string }
		Completion         struct {
			CompletionItem     struct{ DocumentationFormat Formats }
			CompletionItemKind struct{ ValueSet []protocol.CompletionItemKind }
		}
	}
}

// DiagnosticSupport tells which parts of a diagnostic a client can show.
type DiagnosticSupport struct {
	RelatedInformation, CodeDescriptionSupport, VersionSupport bool
	TagSupport                                                 struct{ ValueSet []protocol.DiagnosticTag }
}

// Formats lists the kinds of markup that a client shows, its favourite first.
type Formats []protocol.MarkupKind

// Markdown reports whether Markdown is preferred to plain text.
func (f Formats) Markdown() bool {
	at := slices.Index(f, protocol.MarkupKindMarkdown)
	return at >= 0 && !slices.Contains(f[:at], protocol.MarkupKindPlainText)
}
