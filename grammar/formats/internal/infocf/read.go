// Package infocf reads and writes the files of InfOCF and CLKR, and reads those of TweetyProject.
package infocf

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/infix"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
)

// Reading is a file with the conditionals of all its bases, as assertions, and what tells its kind.
type Reading struct {
	File   *grammar.File
	Bases  []Base
	Headed bool // it starts with a heading or a named base, rather than being a bare list
	Commas bool // commas part its conditionals
}

// Base is a named base.
type Base struct {
	Name string // unique in its file
	Span grammar.Span
}

type reader struct {
	*infix.Scanner
	out     *source.Builder
	dialect *infix.Dialect
	reading Reading
	named   map[string]int // how many bases have each name
}

func newReader(out *source.Builder) *reader {
	return &reader{Scanner: infix.NewScanner(out), out: out, dialect: infix.InfOCF, named: map[string]int{}}
}

// Read reads bases with a header, or a bare list of conditionals.
func Read(text string) Reading {
	if refused := source.Refusal(text, "(\n\r"+infix.CommentSigns, skim); refused != nil {
		return Reading{File: refused, Headed: true}
	}
	r := newReader(source.NewBuilder(text))
	r.readTitle()
	if r.reading.Headed = r.atHeading() || r.atBase(); r.reading.Headed {
		r.readSections()
	} else {
		r.readList()
	}
	r.reading.File = r.out.File()
	return r.reading
}

// skim counts each outermost pair of parentheses as a conditional.
func skim(counter *source.Builder) {
	for r, depth := newReader(counter), 0; r.more(); r.Next() {
		if r.Token.Kind == infix.Open {
			depth++
		} else if r.Token.Kind == infix.Close && depth > 0 {
			if depth--; depth == 0 {
				counter.Count(r.Token.Span.Start)
			}
		}
	}
}

// Only returns the file without the other bases.
func (r Reading) Only(base Base) *grammar.File {
	elsewhere := func(span grammar.Span) bool {
		next, _ := slices.BinarySearchFunc(r.Bases, span.Start+1, func(b Base, start int) int { return b.Span.Start - start })
		return next > 0 && r.Bases[next-1] != base && span.End <= r.Bases[next-1].Span.End
	}
	file := *r.File
	file.Statements = slices.DeleteFunc(slices.Clone(file.Statements), func(s grammar.Statement) bool { return elsewhere(s.Span) })
	file.Comments = slices.DeleteFunc(slices.Clone(file.Comments), func(c grammar.Comment) bool { return elsewhere(c.Span) })
	// An error past a limit stays, since it may have hidden the rest of the file.
	file.Errors = slices.DeleteFunc(slices.Clone(file.Errors), func(e grammar.Error) bool { return !e.Limit && elsewhere(e.Statement) })
	return &file
}

func (r *reader) more() bool { return r.Token.Kind != infix.End && !r.out.Stopped() }

func (r *reader) atWord(words []string) bool {
	return r.Token.Kind == infix.Name && isAmong(r.TextOf(r.Token), words)
}

func isAmong(name string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(word, name) })
}

var (
	signatureHeadings    = []string{"signature", "signatur"}
	conditionalsHeadings = []string{"conditionals", "konditionale"}
)

func (r *reader) atHeading() bool {
	return (r.atWord(signatureHeadings) || r.atWord(conditionalsHeadings)) && r.Peek().Kind != infix.Comma
}

func (r *reader) atBase() bool {
	return r.Token.Kind == infix.OpenBrace || r.Token.Kind == infix.Name && r.Peek().Kind == infix.OpenBrace
}

// readTitle keeps a first line of plain words as a comment.
func (r *reader) readTitle() {
	previous, first := r.Previous, r.Token
	if first.Kind != infix.Name || r.atHeading() {
		return
	}
	r.SkipLine()
	span := r.Since(first)
	isPlain := !strings.ContainsAny(r.out.Text()[span.Start:span.End], "|∣│{}~∼&=>!¬")
	if isPlain && (r.Token.Kind == infix.Open || r.atHeading()) {
		r.out.Comment(span, "")
		return
	}
	r.Rewind(previous, first)
}

func (r *reader) readList() {
	previous, first := r.Previous, r.Token
	for r.more() && r.Token.Kind != infix.Comma && r.Token.Kind != infix.Semicolon {
		r.Next()
	}
	if r.Token.Kind == infix.End {
		r.dialect = infix.Tweety
	}
	for r.Rewind(previous, first); r.more(); {
		r.readConditional()
	}
}

func (r *reader) readSections() {
	for r.more() {
		first := r.Token
		switch {
		case r.atBase():
			r.readBase()
		case r.atHeading() && r.atWord(signatureHeadings):
			r.readSignature()
		case r.atHeading():
			if r.Next(); !r.atBase() && r.more() {
				r.skipLine("a base's name and `{`")
			}
		case first.Kind == infix.Comma && r.Previous.Kind == infix.CloseBrace:
			r.Next()
		default:
			r.skipLine("`conditionals`, or a base's name and `{`")
		}
	}
	if last := r.Previous.Span; len(r.reading.Bases) == 0 && len(r.out.File().Errors) == 0 {
		r.out.Fail(source.Fault(last, "the file ends before any base; expected `conditionals`, a name and `{`"), last)
	}
}

// skipLine reports that the current token is not what was wanted, and leaves out the rest of its line.
func (r *reader) skipLine(wanted string) {
	first, parser := r.Token, infix.NewParser(r.Scanner, r.dialect)
	fault := parser.Expected(wanted)
	for r.Next(); !r.AtLineEnd() && !r.atBase(); {
		r.Next()
	}
	r.out.Fail(fault, r.Since(first))
}

// readSignature checks the list of atoms. It need not hold them all, so it tells nothing.
func (r *reader) readSignature() {
	for r.Next(); r.more() && !r.atHeading() && !r.atBase(); {
		if r.Token.Kind != infix.Name {
			r.skipLine("an atom's name or `conditionals`")
			continue
		}
		atom := r.Token
		if r.Next(); r.Token.Kind == infix.Comma {
			r.Next()
		}
		if atom.StartsLine && r.AtLineEnd() {
			r.out.Label(atom.Span)
		}
	}
}

func (r *reader) readBase() {
	first, name := r.Token, "unnamed"
	if first.Kind == infix.Name {
		if !r.atHeading() {
			name = r.TextOf(first)
		}
		r.Next()
	}
	open := r.Token
	for r.Next(); r.more() && r.Token.Kind != infix.CloseBrace && !r.atHeading() && !r.atBase(); {
		r.readConditional()
	}
	if r.Token.Kind == infix.CloseBrace {
		r.Next()
	} else {
		r.out.Fail(source.Fault(open.Span, "this `{` is never closed; expected `}`"), open.Span)
	}
	name = norm.NFC.String(name)
	if r.named[name]++; r.named[name] > 1 {
		name = fmt.Sprintf("%s#%d", name, r.named[name])
	}
	r.reading.Bases = append(r.reading.Bases, Base{name, r.Since(first)})
}
