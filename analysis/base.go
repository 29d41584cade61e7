// Package analysis gives meaning to parsed files: ranks, answers, explanations
// and findings. Load a Base from a Document, rank it, and ask the Ranking.
package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/filename"
)

const (
	maxImportDepth = 100
	maxBaseSize    = 4 * grammar.MaxFileSize
)

var (
	errImportDepth = fmt.Errorf("imports may nest at most %d deep", maxImportDepth)
	errBaseSize    = fmt.Errorf("a base and its imports may hold at most %d MiB", maxBaseSize>>20)
)

// Statement is a statement together with the document it stands in.
type Statement struct {
	*grammar.Statement
	Document *Document

	base  *Base // that loaded it
	index int   // in Base.Statements
}

// Line returns the line that the statement starts on, counting from 1.
func (s *Statement) Line() int { return s.Document.line(s.Span.Start) }

// Import is an import line, and what came of it.
type Import struct {
	Statement *Statement
	Path      string
	Document  *Document // nil when Err is set
	Err       error
}

// Base is a document with all that it imports. It is never changed, and safe for concurrent use.
type Base struct {
	Root       *Document
	Documents  []*Document  // the root first
	Imports    []Import     // of all documents
	Statements []*Statement // the rules and classical statements of all documents, in source order
	Questions  []*Statement // the root's, but for those under an unknown closure
	Closure    string       // from the root's closure line, if it has one

	partial  bool
	misnamed []misnamed               // closure names that cannot be used
	via      map[*Document]*Statement // the root's import line that leads to a document
	logic    func() *logic.Base       // the base in numbers, as the engines take it
	checks   func() *checks
	solved   lazy[*solution]
	conflict lazy[[]*Statement]

	foundation *foundation // if a Batch has met its imports before
}

type misnamed struct {
	statement *Statement
	err       error
}

// Load gathers a document's statements and those of its imports. It does no solving.
func Load(root *Document, files Files) *Base { return load(root, files, absolute) }

func load(root *Document, files Files, absolute func(path string) string) *Base {
	base := &Base{Root: root, via: map[*Document]*Statement{}}
	base.logic, base.checks = sync.OnceValue(base.compile), sync.OnceValue(base.newChecks)
	l := loader{base: base, files: files, absolute: absolute, known: map[string]*Document{}}
	l.add(root, 0)
	base.partial = len(base.misnamed) > 0 ||
		slices.ContainsFunc(base.Imports, func(i Import) bool { return i.Err != nil }) ||
		slices.ContainsFunc(base.Documents, func(d *Document) bool { return len(d.Syntax.Errors) > 0 })
	return base
}

// Partial reports whether some statement or import could not be read, so that
// results are for the rest.
func (b *Base) Partial() bool { return b.partial }

func (b *Base) compile() *logic.Base {
	return logic.Compile(len(b.Statements), func(i int) grammar.Claim { return b.Statements[i].Claim })
}

func compile(claims []grammar.Claim) *logic.Base {
	return logic.Compile(len(claims), func(i int) grammar.Claim { return claims[i] })
}

func claimsOf(statements []*Statement) []grammar.Claim {
	return each(statements, func(s *Statement) grammar.Claim { return s.Claim })
}

// statementsOf returns where each rule first stands, in source order.
func (b *Base) statementsOf(rules []int) []*Statement {
	statements := make([]*Statement, len(rules))
	for i, rule := range slices.Sorted(slices.Values(rules)) {
		statements[i] = b.Statements[b.logic().FirstClaim[rule]]
	}
	return statements
}

func (b *Base) ruleOf(s *Statement) int { return b.logic().RuleOf[s.index] }

type loader struct {
	base     *Base
	files    Files
	absolute func(path string) string
	known    map[string]*Document
	size     int
	rootLine *Statement // the root's import that is being followed
}

func (l *loader) add(document *Document, depth int) {
	base := l.base
	base.Documents = append(base.Documents, document)
	base.via[document] = l.rootLine
	l.size += len(document.Syntax.Text)
	if document.Path != "" {
		l.known[l.absolute(document.Path)] = document
	}
	if document.realPath != "" {
		l.known[document.realPath] = document
	}
	statements := make([]Statement, len(document.Syntax.Statements))
	base.Statements = slices.Grow(base.Statements, len(statements))
	for i := range statements {
		s := &statements[i]
		*s = Statement{Statement: &document.Syntax.Statements[i], Document: document, base: base, index: len(base.Statements)}
		switch {
		case s.Kind == grammar.Assertion:
			base.Statements = append(base.Statements, s)
		case s.Kind == grammar.Import:
			l.follow(s, depth)
		case depth == 0:
			base.addQuestionOrClosure(s)
		}
	}
}

func (l *loader) follow(line *Statement, depth int) {
	if depth == 0 {
		l.rootLine = line
	}
	path, located := filename.Imported(line.Document.Path, line.Name)
	found := Import{Statement: line, Path: path}
	isNew := false
	switch {
	case line.Name == "":
		found.Err = errors.New("the path is empty")
	case !located:
		found.Err = errors.New("a relative path needs this file to be saved first")
	default:
		found.Document, isNew, found.Err = l.open(filepath.Clean(found.Path), depth)
	}
	l.base.Imports = append(l.base.Imports, found)
	if isNew {
		l.add(found.Document, depth+1)
	}
}

func (l *loader) open(path string, depth int) (document *Document, isNew bool, err error) {
	if earlier := l.known[l.absolute(path)]; earlier != nil {
		return earlier, false, nil
	}
	if depth == maxImportDepth {
		return nil, false, errImportDepth
	}
	if l.size > maxBaseSize {
		return nil, false, errBaseSize
	}
	if document, err = l.files.Open(path); err != nil {
		return nil, false, err
	}
	// A symbolic link can lead to a known file, or to the editor's buffer of it.
	if earlier := cmp.Or(l.known[document.realPath], l.known[l.absolute(document.Path)]); earlier != nil {
		return earlier, false, nil
	}
	return document, true, nil
}

func (b *Base) addQuestionOrClosure(s *Statement) {
	name, err := ClosureNamed(s.Name)
	if err == nil && s.Kind == grammar.Closure && b.Closure != "" && b.Closure != name {
		err = fmt.Errorf("an earlier line already chose the closure `%s`; write `under %s` after a question instead", b.Closure, name)
	}
	switch {
	case err != nil:
		b.misnamed = append(b.misnamed, misnamed{s, err})
	case s.Kind == grammar.Closure:
		b.Closure = name
	default:
		b.Questions = append(b.Questions, s)
	}
}

func (s *Statement) inPartialBase() bool { return s.base != nil && s.base.partial }
