package analysis

import (
	"context"
	"fmt"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/diagnostics"
	"github.com/klm-lang/klm/grammar"
)

// Severity tells how bad a finding is.
type Severity uint8

// The severities.
const (
	Error Severity = iota
	Warning
)

func (s Severity) String() string { return [...]string{"error", "warning"}[s] }

// Finding is a problem at a place in a document.
type Finding struct {
	Document *Document
	Span     grammar.Span
	Severity Severity
	Code     string
	Message  string       // plain text, with users' text between backticks
	Related  []*Statement // the set that explains it, which may hold its own statement

	fixes func(context.Context) []diagnostics.Fix
}

// Fixes returns changes that remove the finding. Each repair of a conflict has been
// tried, so this can take as long as ranking several times. It gives what it has when ctx ends.
func (f Finding) Fixes(ctx context.Context) []Fix {
	if f.fixes == nil {
		return nil
	}
	return each(f.fixes(ctx), fixOf)
}

// Lint returns the findings that need no solving, for each document in turn.
func (b *Base) Lint() []Finding { return slices.Clone(b.linted()) }

func (b *Base) lint() []Finding { return each(diagnostics.Lint(b.checks().view), findingOf) }

// Unread returns the part of Lint that tells what could not be read, or only by guessing.
func (b *Base) Unread() []Finding { return each(diagnostics.Unread(b.checks().view), findingOf) }

// Findings returns the base's Lint and its conflicts, a root cause before its effects.
// If ctx ends, it returns those found so far with the error.
func (r *Ranking) Findings(ctx context.Context) ([]Finding, error) {
	conflicts, err := diagnostics.Conflicts(ctx, r.view())
	return append(r.Base.Lint(), each(conflicts, findingOf)...), err
}

// Judge returns the findings for one of the base's Questions, given its answer.
// If ctx ends, they lack their related statements.
func (r *Ranking) Judge(ctx context.Context, s *Statement, a Answer) []Finding {
	if a.Verdict == Inconsistent {
		return nil
	}
	c := r.Base.checks()
	return each(diagnostics.Judge(ctx, c.view, c.question(s), r.answerView(ctx, s, a)), findingOf)
}

// Unranked is the finding for a base whose analysis ran out of time.
func Unranked(b *Base) Finding { return findingOf(diagnostics.Unranked(b.checks().view)) }

func findingOf(f diagnostics.Finding) Finding {
	return Finding{
		Document: f.Document.Origin.(*Document), Span: f.Span, Severity: Severity(f.Severity), Code: f.Code, Message: f.Message,
		Related: each(f.Related, func(s *diagnostics.Statement) *Statement { return s.Origin.(*Statement) }), fixes: f.Fixes,
	}
}

func quote(text fmt.Stringer) string { return quoteName(text.String()) }

func quoteName(name string) string { return diagnostics.Quote(name) }
