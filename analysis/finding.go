package analysis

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

func (s Severity) String() string { return [...]string{"error", "warning"}[s] }

// Each code has a section in docs/diagnostics.md.
const (
	codeSyntax        = "syntax"
	codeInconsistent  = "inconsistent"
	codeImpossible    = "impossible"
	codeExpectation   = "expectation"
	codeImport        = "import"
	codeLimit         = "limit"
	codeDuplicate     = "duplicate"
	codeSimilarAtom   = "similar-atom"
	codeUnknownAtom   = "unknown-atom"
	codeSplitOperator = "split-operator"
	codeEncoding      = "encoding"
)

// Finding is a problem at a place in a document.
type Finding struct {
	Document *Document
	Span     grammar.Span
	Severity Severity
	Code     string
	Message  string       // plain text, with users' text between backticks
	Related  []*Statement // the set that explains it, which may hold its own statement

	fixes func(context.Context) []Fix
}

// Fixes returns changes that remove the finding. Each repair of a conflict has been
// tried, so this can take as long as ranking several times. It gives what it has when ctx ends.
func (f Finding) Fixes(ctx context.Context) []Fix {
	if f.fixes == nil {
		return nil
	}
	return f.fixes(ctx)
}

// Findings returns the base's Lint and its conflicts, a root cause before its effects.
// If ctx ends, it returns those found so far with the error.
func (r *Ranking) Findings(ctx context.Context) ([]Finding, error) {
	find := r.impossibleFindings
	if !r.Consistent {
		find = r.inconsistentFindings
	}
	conflicts, err := find(ctx)
	return append(r.Base.Lint(), conflicts...), err
}

// Unranked is the finding for a base whose analysis ran out of time.
func Unranked(b *Base) Finding {
	finding := Finding{
		Document: b.Root, Code: codeLimit,
		Message: "the base could not be analysed within the time limit, so its ranks, conflicts and answers may be unknown; raise the limit or simplify the base",
	}
	if statements := b.Root.Syntax.Statements; len(statements) > 0 {
		finding.Span = statements[0].Span
	}
	return finding
}

func (s *Statement) finding(severity Severity, code, format string, args ...any) Finding {
	return Finding{Document: s.Document, Span: s.Span, Severity: severity, Code: code, Message: fmt.Sprintf(format, args...)}
}

const longestQuote = 60

func quote(text fmt.Stringer) string { return quoteName(text.String()) }

func quoteName(name string) string { return plain.Quote(name, longestQuote) }

// place tells where a statement stands, as seen from a document.
func (s *Statement) place(from *Document) string {
	if s.Document == from {
		return fmt.Sprintf("line %d", s.Line())
	}
	return fmt.Sprintf("line %d of %s", s.Line(), quoteName(filepath.Base(s.Document.Path)))
}
