// Package editing has the features that plain LSP carries, with a file for each.
// A feature is a function of a request.View, and changes nothing.
package editing

import (
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/markup"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/server/internal/client"
	"github.com/klm-lang/klm/server/internal/workspace"
)

// The commands serve editors that do not have our extension.
const (
	ExplainCommand   = "klm.explain"
	ChangesCommand   = "klm.explainChanges"
	AuditCommand     = "klm.runAudit"
	ApplyEditCommand = "klm.applyEdit"
)

func render(formats client.Formats, blocks []report.Block, base *workspace.Base) *protocol.MarkupContent {
	if formats.Markdown() {
		return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: markup.Markdown(blocks, base.Place)}
	}
	return &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: markup.Text(blocks, base.Place)}
}

// announceCut tells that a result was cut short. Editors ask for these unbidden, so each is said once.
func announceCut(editor *client.Client, topic, format string, args ...any) {
	editor.ShowOnce("cut "+topic, protocol.MessageTypeInfo, fmt.Sprintf(format, args...))
}

func touches(a, b grammar.Span) bool { return a.Start <= b.End && b.Start <= a.End }
