// Package asp reads and writes bases of literals as facts for clingo. It never runs them.
package asp

import (
	"strings"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
)

const knownFacts = "`defeasible(A,B)`, `classical(A,B)`, `query(A,B)` or `rank(m_implication(A,B),N)`"

type reader struct{ termParser }

// Read reads the facts of a file.
func Read(text string) *grammar.File {
	if refused := source.Refusal(text, ".;%\n\r", skim); refused != nil {
		return refused
	}
	r := reader{termParser{scanner: newScanner(source.NewBuilder(text)), constants: constantsOf(text)}}
	for r.token.kind != end && !r.out.Stopped() {
		if r.token.kind == directive {
			r.readDirective()
		} else {
			r.readFact()
		}
	}
	return r.out.File()
}

// skim counts each full stop as a fact, and each `;` of a pool as one more.
func skim(counter *source.Builder) {
	for s := newScanner(counter); s.token.kind != end && !counter.Stopped(); s.next() {
		if s.token.text == "." || s.token.text == ";" {
			counter.Count(s.token.span.Start)
		}
	}
}

// constantsOf looks ahead, since a #const also holds for the facts above it.
func constantsOf(text string) map[string]bool {
	constants := map[string]bool{}
	if strings.Contains(text, "#const") {
		for s := newScanner(source.NewCounter(text)); s.token.kind != end; s.next() {
			if s.previous.text == "#const" {
				constants[s.token.text] = true
			}
		}
	}
	return constants
}

func (r *reader) readDirective() {
	first := r.token
	r.next()
	if first.text == "#script" {
		for r.token.kind != end && !r.take("#end") {
			r.next()
		}
	}
	r.skipStatement()
	switch {
	case !isHarmless(first.text):
		r.out.Fail(source.Fault(first.span, "%s is not supported: the file is never run, and only facts are read", source.Quote(first.text)), r.since(first))
	case r.previous.text != ".":
		r.out.Fail(source.Fault(r.previous.span, "expected `.` at the end of the `%s` line", first.text), r.since(first))
	default:
		r.out.Comment(r.since(first), "")
	}
}

// isHarmless reports whether a directive leaves the facts as they are.
func isHarmless(directive string) bool {
	return directive == "#const" || directive == "#show" || directive == "#defined"
}

// skipStatement steps past the next full stop. Outside a rule it also stops at a
// line that starts a fact, so that a missing full stop swallows nothing.
func (r *reader) skipStatement() (isRule bool) {
	for r.token.kind != end && !r.take(".") {
		if r.token.startsLine && isPredicate(r.token.text) && !isRule && r.previous.text != ":" && r.previous.text != "," {
			break
		}
		isRule = isRule || r.token.text == ":-" || r.token.text == ":~"
		r.next()
	}
	return isRule
}

func isPredicate(name string) bool {
	return name == "defeasible" || name == "classical" || name == "query" || name == "rank"
}

func (r *reader) readFact() {
	first := r.token
	facts, fault := r.parseFact()
	if fault == nil {
		for _, fact := range facts {
			if kind, claim, ok := meaning(fact); ok {
				r.out.Add(kind, fact.span, claim)
			} else {
				r.out.Fail(source.Fault(fact.span, "expected %s, found %s", knownFacts, source.Quote(fact.atom())), fact.span)
			}
		}
		return
	}
	if r.skipStatement() || first.text == "{" {
		fault = source.Fault(r.since(first), "this is a rule; the file is never run, and only facts are read")
	}
	r.out.Fail(fault, r.since(first))
}

// parseFact takes at least one token, unless skipStatement will.
func (r *reader) parseFact() ([]term, *grammar.Error) {
	if !isPredicate(r.token.text) {
		return nil, r.expected(knownFacts)
	}
	r.terms = 0
	facts, fault := r.term(0)
	switch {
	case fault != nil || r.take("."):
		return facts, fault
	case r.token.startsLine && r.token.kind == word:
		return nil, source.Fault(r.previous.span, "expected `.` at the end of the fact")
	default:
		return nil, r.expected("`.`")
	}
}

func meaning(fact term) (kind grammar.Kind, claim grammar.Claim, ok bool) {
	sides, classical := fact.args, fact.name == "classical"
	switch fact.name {
	case "query":
		if kind = grammar.Query; len(sides) == 1 {
			sides = []term{{name: "top", span: grammar.Span{Start: fact.span.Start, End: fact.span.Start}}, sides[0]}
		}
	case "rank":
		if len(sides) != 2 || sides[0].name != "m_implication" || sides[0].negated {
			return kind, claim, false
		}
		rank := sides[1].atom()
		classical = rank == "inf" || rank == "#sup"
		if sides[1].negated || !classical && strings.Trim(rank, "0123456789") != "" {
			return kind, claim, false
		}
		sides = sides[0].args
	}
	if len(sides) != 2 {
		return kind, claim, false
	}
	left, right := literal(sides[0], fact.span.Start), literal(sides[1], fact.span.Start)
	if classical {
		span := grammar.Span{Start: left.Span.Start, End: right.Span.End}
		return kind, grammar.Claim{Consequent: &grammar.Formula{Op: grammar.Implies, Args: []*grammar.Formula{left, right}, Span: span}}, true
	}
	return kind, grammar.Claim{Antecedent: left, Consequent: right}, true
}

func literal(t term, statementStart int) *grammar.Formula {
	span := t.span.Shift(-statementStart)
	signed := grammar.Span{Start: t.sign - statementStart, End: span.End}
	switch name := t.atom(); {
	case name == "top" && t.negated:
		return &grammar.Formula{Op: grammar.False, Span: signed}
	case name == "top":
		return &grammar.Formula{Op: grammar.True, Span: span}
	case t.negated:
		return &grammar.Formula{Op: grammar.Not, Args: []*grammar.Formula{{Name: name, Span: span}}, Span: signed}
	default:
		return &grammar.Formula{Name: name, Span: span}
	}
}
