package diagnostics

import (
	"context"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/notation"
	"github.com/klm-lang/klm/grammar"
)

// Base is what the checks see of a base. It is used by pointer, and safe for concurrent use.
type Base struct {
	Documents  []*Document // the root first
	Imports    []Import
	Statements []*Statement // the rules and classical statements, in source order
	Questions  []*Statement
	Via        map[*Document]*Statement // the root's import line that leads to a document
	Misnamed   []Misnamed
	Logic      func() *logic.Base // numbers the Statements, when first asked
	Engine     Engine

	linted     once[[]Finding]
	doubts     once[doubts]
	facts      once[*influence[*Statement]]
	terms      once[*terms]
	friends    once[friends]
	used       once[[]int]
	bySkeleton once[map[string]string]
	unread     once[map[string]bool]
	speller    speller
}

// Document is one parsed file.
type Document struct {
	Path     string
	Syntax   *grammar.File
	Encoding grammar.Encoding
	Line     func(offset int) int
	Origin   any // the caller's own value for it
	// AmongConditionals is set for a question that was typed for a base in InfOCF's format.
	AmongConditionals bool

	slipped once[[]notation.Slip]
	clean   atomic.Bool // no local check finds fault with its statements, so the next base that has it can skip them
}

// Statement is a statement together with the document it stands in.
type Statement struct {
	*grammar.Statement
	Document *Document
	Index    int // in Base.Statements, if it is one of them
	Origin   any // the caller's own value for it
}

// Import is an import line, and what came of it.
type Import struct {
	Statement *Statement
	Document  *Document // nil when Err is set
	Err       error
	PastLimit bool // Err is about size or depth
	Unclear   bool // Err asks for a format or a base to be named
}

// Misnamed is a statement whose closure cannot be used.
type Misnamed struct {
	Statement *Statement
	Err       error
}

// Ranking is a ranked base.
type Ranking struct {
	*Base
	Consistent bool
	Of         func(*Statement) int // a rank, or logic.Infinite
}

// Engine reasons for the checks.
type Engine interface {
	// Reasoner gives nil for an inconsistent base.
	Reasoner(ctx context.Context) (*builtin.Reasoner, error)
	// Conflict gives a minimal set of statements that are inconsistent by themselves.
	Conflict(ctx context.Context) ([]*Statement, error)
	// Entails reports whether a claim is known to be entailed, and not just vacuously.
	Entails(ctx context.Context, claim grammar.Claim, closure string) bool
	// Possible reports whether some other claims, as a base, are known to leave a formula possible.
	Possible(ctx context.Context, claims []grammar.Claim, wanted *grammar.Formula) bool
	// Admits reports whether a further claim over the base's atoms is known to make no left side impossible.
	Admits(ctx context.Context, added grammar.Claim) bool
}

// Answer is what became of a question.
type Answer struct {
	Holds, Vacuous bool
	Refuted        bool // it is known not to hold
	Fails          bool // the question is a test, and asks for another answer
	Closure        string
	Err            error // why it is not known
	// Grounds gives the support of a "yes", or the rules that were set aside for a "no".
	Grounds func() (set []*Statement, explained bool)
}

func (b *Base) root() *Document { return b.Documents[0] }

// claims yields the statements, and then the questions.
func (b *Base) claims() iter.Seq[*Statement] {
	return func(yield func(*Statement) bool) {
		for _, statements := range [][]*Statement{b.Statements, b.Questions} {
			for _, s := range statements {
				if !yield(s) {
					return
				}
			}
		}
	}
}

func (b *Base) ruleOf(s *Statement) int { return b.Logic().RuleOf[s.Index] }

func (b *Base) statementOf(rule int) *Statement { return b.Statements[b.Logic().FirstClaim[rule]] }

// statementsOf returns where each rule first stands, in source order.
func (b *Base) statementsOf(rules []int) []*Statement {
	statements := make([]*Statement, len(rules))
	for i, rule := range slices.Sorted(slices.Values(rules)) {
		statements[i] = b.statementOf(rule)
	}
	return statements
}

func (s *Statement) text() string { return s.Document.textAt(s.Span) }

func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// once keeps a value that is worked out when first needed.
type once[T any] struct {
	done  sync.Once
	value T
}

func (o *once[T]) get(work func() T) T {
	o.done.Do(func() { o.value = work() })
	return o.value
}
