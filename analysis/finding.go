package analysis

import (
	"context"
	"fmt"

	"github.com/klm-lang/klm/analysis/internal/diagnostics"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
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
func (b *Base) Lint() []Finding { return each(diagnostics.Lint(b.checks().view), findingOf) }

// Unread returns the part of Lint that tells what could not be read, or only by guessing.
func (b *Base) Unread() []Finding { return each(diagnostics.Unread(b.checks().view), findingOf) }

// Findings returns the base's Lint and its conflicts, a root cause before its effects.
// If ctx ends, it returns those found so far with the error.
func (r *Ranking) Findings(ctx context.Context) ([]Finding, error) {
	conflicts, err := diagnostics.Conflicts(ctx, r.view())
	return append(r.Base.Lint(), each(conflicts, findingOf)...), err
}

// Judge returns the findings for one of the base's Questions, given its answer.
// If ctx ends, they lack their related statements, and the one that a classical question holds typically is left out.
func (r *Ranking) Judge(ctx context.Context, s *Statement, a Answer) []Finding {
	if a.Verdict == Inconsistent {
		return nil
	}
	return each(diagnostics.Judge(ctx, r.Base.checks().view, mirror(s)[0], r.answerView(ctx, s, a)), findingOf)
}

// Doubts returns the warnings that cast doubt on the base's answer to a question: those on the
// question, and then at most ten on statements that bear on it, the nearest first. The question
// is one of the base's, or of another file. With no answer, pass the zero Answer.
//
// Only a classical question that is NotEntailed takes any solving, to see if it holds typically.
func (b *Base) Doubts(ctx context.Context, question *Statement, a Answer) []Finding {
	return each(diagnostics.Doubts(ctx, b.checks().view, mirror(question)[0], a.view()), findingOf)
}

// DoubtsOfText is Doubts for a question as ParseQuestion takes it. The warnings on the
// question itself stand in a Document with no path. A text that cannot be read gets one if it is in another format.
func (b *Base) DoubtsOfText(ctx context.Context, text string, a Answer) []Finding {
	typed := &Document{Syntax: parseTyped(text)}
	typed.view().AmongConditionals = b.Root.Syntax.Dialect == string(formats.InfOCF)
	if len(typed.Syntax.Statements) != 1 {
		return each(diagnostics.Pasted(b.checks().view, typed.view()), findingOf)
	}
	return b.Doubts(ctx, &Statement{Statement: &typed.Syntax.Statements[0], Document: typed}, a)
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

// asksFor reports whether an expect or a reject asks for an answer, be it for part of the base only.
func (s *Statement) asksFor(a Answer) bool {
	if s.Kind == grammar.Reject {
		return a.Verdict == NotEntailed
	}
	return a.Verdict == Entailed || a.Verdict == Vacuous
}
