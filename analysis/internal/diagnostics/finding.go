package diagnostics

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/plain"
)

// Severity tells how bad a finding is.
type Severity uint8

// The severities.
const (
	Error Severity = iota
	Warning
)

// Finding is a problem at a place in a document.
type Finding struct {
	Document *Document
	Span     grammar.Span
	Severity Severity
	Code     string
	Message  string
	Related  []*Statement
	Fixes    func(context.Context) []Fix // may be nil

	misread *misreading // nil unless it casts doubt on answers
}

func (s *Statement) finding(severity Severity, code, format string, args ...any) Finding {
	return Finding{Document: s.Document, Span: s.Span, Severity: severity, Code: code, Message: fmt.Sprintf(format, args...)}
}

const longestQuote = 60

// Quote puts a user's text between backticks, short enough for a message.
func Quote(text string) string { return plain.Quote(text, longestQuote) }

// quoteWhole is for text to be copied, which is cut only where nobody would copy it.
func quoteWhole(text string) string { return plain.Quote(text, 5*longestQuote) }

func quote(text fmt.Stringer) string { return Quote(text.String()) }

// place tells where a statement stands, as seen from a document.
func (s *Statement) place(from *Document) string {
	line := s.Document.Line(s.Span.Start)
	if s.Document == from {
		return fmt.Sprintf("line %d", line)
	}
	return fmt.Sprintf("line %d of %s", line, Quote(filepath.Base(s.Document.Path)))
}
