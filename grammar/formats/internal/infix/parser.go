package infix

import (
	"golang.org/x/text/unicode/norm"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
)

// Parser reads the formulas of one statement.
type Parser struct {
	scanner *Scanner
	dialect *Dialect
	start   int // of the statement
	taken   int
	depth   int
}

// NewParser starts a statement at the scanner's current token.
func NewParser(scanner *Scanner, dialect *Dialect) Parser {
	return Parser{scanner: scanner, dialect: dialect, start: scanner.Token.Span.Start}
}

// Ahead returns the kind of the current token, or End if the statement has no more.
func (p *Parser) Ahead() Kind {
	if p.dialect.lineBound && p.taken > 0 && p.scanner.Token.StartsLine {
		return End
	}
	return p.scanner.Token.Kind
}

// Take steps past the current token if it is of the given kind.
func (p *Parser) Take(kind Kind) bool {
	if p.Ahead() != kind {
		return false
	}
	p.taken++
	p.scanner.Next()
	return true
}

// Formula reads one side of a rule, or a classical statement.
func (p *Parser) Formula() (*grammar.Formula, *grammar.Error) {
	formula, fault := p.binary(0)
	if fault == nil {
		formula.Grouped = false
	}
	return formula, fault
}

// binary reads a run of one connective into one node, so that long runs need no recursion.
func (p *Parser) binary(index int) (*grammar.Formula, *grammar.Error) {
	if index == len(p.dialect.levels) {
		return p.operand()
	}
	level, first := p.dialect.levels[index], p.scanner.Token
	left, fault := p.binary(index + 1)
	if fault != nil || !p.takeConnective(level) {
		return left, fault
	}
	formula := &grammar.Formula{Op: level.op, Args: append(make([]*grammar.Formula, 0, 2), left)}
	for more := true; more; more = p.takeConnective(level) {
		var next *grammar.Formula
		if level.op == grammar.Implies {
			next, fault = p.nested(index)
		} else {
			next, fault = p.binary(index + 1)
		}
		if fault != nil {
			return nil, fault
		}
		formula.Args = append(formula.Args, next)
	}
	formula.Span = p.since(first)
	// A chain of `<->` is the exclusive or of an odd number of operands, and its negation for an even one.
	if level.spelling == xor && len(formula.Args)%2 == 0 {
		formula = &grammar.Formula{Op: grammar.Not, Args: []*grammar.Formula{formula}, Span: formula.Span}
	}
	return formula, nil
}

func (p *Parser) takeConnective(level level) bool {
	return p.Take(level.spelling) || p.Take(level.symbol)
}

func (p *Parser) nested(index int) (*grammar.Formula, *grammar.Error) {
	if p.depth == grammar.MaxDepth {
		return nil, source.TooDeep(p.scanner.Previous.Span)
	}
	p.depth++
	formula, fault := p.binary(index)
	p.depth--
	return formula, fault
}

func (p *Parser) operand() (*grammar.Formula, *grammar.Error) {
	token := p.scanner.Token
	switch {
	case p.taken >= grammar.MaxTokens:
		return nil, source.TooLong(p.scanner.Previous.Span)
	case p.Take(Name):
		name := p.scanner.TextOf(token)
		if op, ok := p.dialect.words[name]; ok {
			return &grammar.Formula{Op: op, Span: p.since(token)}, nil
		}
		return &grammar.Formula{Op: grammar.Atom, Name: norm.NFC.String(name), Span: p.since(token)}, nil
	case p.Take(not):
		negated, fault := p.nested(len(p.dialect.levels))
		return &grammar.Formula{Op: grammar.Not, Args: []*grammar.Formula{negated}, Span: p.since(token)}, fault
	case p.Take(Open):
		inner, fault := p.nested(0)
		if fault != nil {
			return nil, fault
		}
		// Generators put parentheses round everything, even a single literal.
		inner.Grouped = inner.Op > grammar.Not
		return inner, p.Close(token)
	}
	if op, ok := p.dialect.constants[token.Kind]; ok && p.Take(token.Kind) {
		return &grammar.Formula{Op: op, Span: p.since(token)}, nil
	}
	return nil, p.Expected("an atom, `!` or `(`")
}

// Close takes the parenthesis that closes the given one.
func (p *Parser) Close(open Token) *grammar.Error {
	switch {
	case p.Take(Close):
		return nil
	case p.Ahead() == End || p.Ahead() == CloseBrace:
		return Unclosed(open)
	default:
		return p.Expected("an operator or `)`")
	}
}

func (p *Parser) since(first Token) grammar.Span { return p.scanner.Since(first).Shift(-p.start) }
