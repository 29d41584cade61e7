package asp

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
)

// term is a ground term. Where the text has a pool, there is a term for each choice.
type term struct {
	name    string
	args    []term
	negated bool
	size    int          // about the length of its text, which pools can make far more than the source's
	span    grammar.Span // without the sign
	sign    int          // the offset of the sign
}

// tuple is a list of arguments.
type tuple struct {
	args []term
	size int
	span grammar.Span
}

// atom gives the term's text without its sign or any spaces, as a .klm file would name it.
func (t term) atom() string {
	var out strings.Builder
	t.print(&out)
	return norm.NFC.String(out.String())
}

func (t term) print(out *strings.Builder) {
	out.WriteString(t.name)
	before := "("
	for _, arg := range t.args {
		out.WriteString(before)
		if before = ","; arg.negated {
			out.WriteByte('-')
		}
		arg.print(out)
	}
	if len(t.args) > 0 {
		out.WriteByte(')')
	}
}

// termParser reads terms, and expands their pools.
type termParser struct {
	scanner
	constants map[string]bool // the names that #const defines
	terms     int             // in this statement
	expanded  int             // the size of all that pools have added to this file
}

func (p *termParser) term(depth int) ([]term, *grammar.Error) {
	if depth > grammar.MaxDepth {
		return nil, source.TooDeep(p.previous.span)
	}
	if p.terms++; p.terms > grammar.MaxTokens {
		return nil, source.TooLong(p.previous.span)
	}
	first := p.token
	switch {
	case p.take("-"):
		choices, fault := p.term(depth + 1)
		for i, choice := range choices {
			if choice.name == "0" {
				return nil, source.Fault(p.since(first), "to clingo, `-0` is the same as `0`; give this atom a name, such as `a0`")
			}
			choices[i].negated, choices[i].sign = !choice.negated, first.span.Start
		}
		if fault == nil {
			fault = p.spend(len(choices)-1, first.span)
		}
		return choices, fault
	case p.take("("):
		return p.parenthesised(first, depth)
	case first.kind == quoted:
		p.next()
		return []term{{name: first.text, size: len(first.text), span: first.span}}, nil
	case first.kind == word, first.text == "#sup":
		return p.function(depth)
	default:
		return nil, p.expected("an atom")
	}
}

func (p *termParser) parenthesised(open token, depth int) ([]term, *grammar.Error) {
	tuples, fault := p.arguments(open, depth)
	choices := make([]term, len(tuples))
	for i, tuple := range tuples {
		if len(tuple.args) > 1 {
			return nil, source.Fault(tuple.span, "a tuple is not an atom; give it a name, as in `pair(a,b)`")
		}
		choices[i] = tuple.args[0]
	}
	return choices, fault
}

func (p *termParser) function(depth int) ([]term, *grammar.Error) {
	name := p.token
	initial, _ := utf8.DecodeRuneInString(strings.TrimLeft(name.text, "_"))
	switch {
	case unicode.IsUpper(initial) || initial == utf8.RuneError:
		return nil, source.Fault(name.span, "%s is a variable, and only facts are read; an atom starts with a small letter", source.Quote(name.text))
	case name.text == "not":
		return nil, source.Fault(name.span, "`not` cannot stand in a fact; write `-` for \"not\"")
	}
	p.next()
	open := p.token
	if !p.take("(") {
		if p.constants[name.text] {
			return nil, source.Fault(name.span, "%s is defined by `#const`, which is not evaluated; write its value here", source.Quote(name.text))
		}
		return []term{{name: name.text, size: len(name.text), span: name.span}}, nil
	}
	tuples, fault := p.arguments(open, depth)
	if fault != nil {
		return nil, fault
	}
	choices := make([]term, len(tuples))
	for i, tuple := range tuples {
		choices[i] = term{name: name.text, args: tuple.args, size: len(name.text) + tuple.size, span: p.since(name)}
		if depth == 0 && tuples[0].span != tuples[len(tuples)-1].span {
			choices[i].span = tuple.span // so that each fact of a pool has a place of its own
		}
	}
	return choices, p.spend((len(tuples)-1)*len(name.text), name.span)
}

// arguments reads what follows an opening parenthesis: tuples parted by `;`.
func (p *termParser) arguments(open token, depth int) ([]tuple, *grammar.Error) {
	var all []tuple
	for more := true; more; more = p.take(";") {
		tuples, fault := p.tuples(depth)
		if fault != nil {
			return nil, fault
		}
		all = append(all, tuples...)
	}
	switch {
	case p.take(")"):
		return all, nil
	case p.token.kind == end || p.token.text == ".":
		return nil, source.Fault(open.span, "this `(` is never closed; expected `)`")
	default:
		return nil, p.expected("`,` or `)`")
	}
}

// tuples reads terms parted by `,`, and returns every way to choose one from each.
func (p *termParser) tuples(depth int) ([]tuple, *grammar.Error) {
	first, tuples := p.token, []tuple{{}}
	for more := true; more; more = p.take(",") {
		choices, fault := p.term(depth + 1)
		if fault != nil {
			return nil, fault
		}
		if tuples, fault = p.extend(tuples, choices); fault != nil {
			return nil, fault
		}
	}
	for i := range tuples {
		tuples[i].span = p.since(first)
	}
	return tuples, nil
}

func (p *termParser) extend(tuples []tuple, choices []term) ([]tuple, *grammar.Error) {
	if len(tuples) == 1 && len(choices) == 1 {
		tuples[0].args = append(tuples[0].args, choices[0])
		tuples[0].size += choices[0].size + 1
		return tuples, nil
	}
	var longer []tuple
	for _, start := range tuples {
		for _, choice := range choices {
			size := start.size + choice.size + 1
			if fault := p.spend(size, choice.span); fault != nil {
				return nil, fault
			}
			longer = append(longer, tuple{args: append(slices.Clip(start.args), choice), size: size})
		}
	}
	return longer, nil
}

// maxExpansion bounds what pools add to a file, as nested ones multiply.
const maxExpansion = 4 << 20

func (p *termParser) spend(size int, at grammar.Span) *grammar.Error {
	if p.expanded += size; size > 0 && p.expanded > maxExpansion {
		return source.PastLimit(at, "the pools of a file may expand to at most %d MiB; write the facts out", maxExpansion>>20)
	}
	return nil
}

var hints = map[string]string{
	"..": "; intervals are not expanded, so write each fact",
	"-":  "; a name cannot hold `-`, and arithmetic is not evaluated",
	"!":  "; write `-` for \"not\"",
	"~":  "; write `-` for \"not\"",
}

// expected describes the current token, which is not what was wanted.
func (p *termParser) expected(wanted string) *grammar.Error {
	switch p.token.kind {
	case end:
		return source.Fault(p.previous.span, "expected %s after %s", wanted, source.Quote(p.previous.text))
	case unclosedComment:
		opening := grammar.Span{Start: p.token.span.Start, End: p.token.span.Start + len("%*")}
		hint := ""
		if strings.Contains(p.token.text[len("%*"):], "*%") {
			hint = "; each `%*` needs its own, and one that follows a `%` on its line does not count"
		}
		return source.Fault(opening, "this comment is never closed; expected `*%%`%s", hint)
	default:
		return source.Fault(p.token.span, "expected %s, found %s%s", wanted, source.Quote(p.token.text), hints[p.token.text])
	}
}
