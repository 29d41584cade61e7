// Package source holds what the readers of all formats share: the file under
// construction, its limits, and the scanning of spaces and names.
package source

import (
	"fmt"
	"slices"
	"strings"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/chars"
)

// Builder collects a file's statements, comments and errors, up to the limits of package grammar.
type Builder struct {
	file    grammar.File
	stopped bool
	count   int  // of statements and comments
	keep    bool // it is not only counting
}

// NewBuilder starts the file with the given text.
func NewBuilder(text string) *Builder { return &Builder{file: grammar.File{Text: text}, keep: true} }

// NewCounter returns a builder that only counts, for a look ahead that should cost no memory.
func NewCounter(text string) *Builder { return &Builder{file: grammar.File{Text: text}} }

// Refusal returns the file with just the error for too many statements and comments, or nil if they are
// few enough. It spares reading a million of them first. Each is told by one of the given characters,
// and skim calls Count for each statement, until the builder has stopped.
func Refusal(text, signs string, skim func(counter *Builder)) *grammar.File {
	atMost := 1
	for _, sign := range signs {
		atMost += strings.Count(text, string(sign))
	}
	if atMost <= grammar.MaxStatements {
		return nil
	}
	counter := NewCounter(text)
	if skim(counter); !counter.stopped {
		return nil
	}
	refused := NewBuilder(text)
	refused.Stop(0, tooMany)
	return refused.File()
}

var tooMany = fmt.Sprintf("a file may hold at most %d statements and comments", grammar.MaxStatements)

// Count counts a statement or comment at an offset, and reports whether it is to be kept.
func (b *Builder) Count(offset int) bool {
	if !b.hasRoom(offset) {
		return false
	}
	b.count++
	return b.keep
}

// Text returns the text being read.
func (b *Builder) Text() string { return b.file.Text }

// Stopped reports whether a limit has ended the reading.
func (b *Builder) Stopped() bool { return b.stopped }

// File returns what was collected.
func (b *Builder) File() *grammar.File {
	slices.SortStableFunc(b.file.Errors, func(x, y grammar.Error) int { return x.Statement.Start - y.Statement.Start })
	slices.SortStableFunc(b.file.Comments, func(x, y grammar.Comment) int { return x.Span.Start - y.Span.Start })
	return &b.file
}

// Add adds a statement.
func (b *Builder) Add(kind grammar.Kind, span grammar.Span, claim grammar.Claim) {
	if b.Count(span.Start) {
		b.file.Statements = append(b.file.Statements, grammar.Statement{Kind: kind, Span: span, Claim: claim})
	}
}

// Fail adds a fault, and the text that is left out because of it.
func (b *Builder) Fail(fault *grammar.Error, leftOut grammar.Span) {
	if b.hasRoom(leftOut.Start) {
		fault.Statement = leftOut
		b.file.Errors = append(b.file.Errors, *fault)
	}
}

// Comment adds the text at span as comment, line by line, without the characters of its markers.
func (b *Builder) Comment(span grammar.Span, markers string) {
	text := b.file.Text[:span.End]
	for start := span.Start; start < span.End && b.hasRoom(start); {
		end := chars.LineEnd(text, start)
		line := strings.TrimRightFunc(text[start:end], grammar.IsSpace)
		body := strings.TrimLeft(line, markers)
		if end == span.End && len(markers) > 1 {
			body = strings.TrimRight(body, markers)
		}
		if body = strings.TrimFunc(body, grammar.IsSpace); (body != "" || len(markers) == 1) && b.Count(start) {
			b.file.Comments = append(b.file.Comments, grammar.Comment{Span: grammar.Span{Start: start, End: start + len(line)}, Text: body})
		}
		start, _ = SkipSpace(text, end)
	}
}

// Label puts the name at span before the comment that ends its line, which would make no sense alone.
func (b *Builder) Label(name grammar.Span) {
	for i, comment := range slices.Backward(b.file.Comments) {
		if comment.Span.Start < name.End {
			return
		}
		if chars.LineEnd(b.file.Text[:comment.Span.Start], name.End) == comment.Span.Start {
			b.file.Comments[i].Text = strings.TrimSuffix(b.file.Text[name.Start:name.End]+": "+comment.Text, " ")
			return
		}
	}
}

// Stop ends the reading at a limit, and leaves out the text from offset on.
func (b *Builder) Stop(offset int, message string) {
	if !b.stopped {
		b.stopped = true
		b.file.Errors = append(b.file.Errors, grammar.Error{
			Span: grammar.Span{Start: offset, End: offset}, Statement: grammar.Span{Start: offset, End: len(b.file.Text)},
			Message: message, Limit: true,
		})
	}
}

func (b *Builder) hasRoom(offset int) bool {
	switch {
	case b.stopped:
	case len(b.file.Errors) == grammar.MaxErrors:
		b.Stop(offset, fmt.Sprintf("reading stops here, after %d syntax errors", grammar.MaxErrors))
	case b.count == grammar.MaxStatements:
		b.Stop(offset, "reading stops here: "+tooMany)
	}
	return !b.stopped
}
