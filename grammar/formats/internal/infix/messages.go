package infix

import (
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
)

// Unclosed describes a parenthesis that is never closed.
func Unclosed(open Token) *grammar.Error {
	return source.Fault(open.Span, "this `(` is never closed; expected `)`")
}

// Expected describes the current token, which is not what was wanted.
func (p *Parser) Expected(wanted string) *grammar.Error {
	previous, token := p.scanner.Previous, p.scanner.Token
	quote := func(token Token) string { return source.Quote(p.scanner.TextOf(token)) }
	hint := p.dialect.hints[token.Kind]
	switch {
	case p.Ahead() == End:
		return source.Fault(previous.Span, "expected %s after %s", wanted, quote(previous))
	case token.Kind == unclosedComment:
		opening := grammar.Span{Start: token.Span.Start, End: token.Span.Start + len("/*")}
		return source.Fault(opening, "this comment is never closed; expected `*/`")
	case p.taken > 0 && previous.Kind == minus && (token.Kind == Name || token.Kind == Open):
		return source.Fault(previous.Span, "a lone `-` means false; %s", negationHint)
	case p.taken > 0 && previous.Kind == Name && token.Kind == Name && !token.StartsLine:
		hint = "a name cannot hold a space"
	}
	if hint != "" {
		hint = "; " + hint
	}
	return source.Fault(token.Span, "expected %s, found %s%s", wanted, quote(token), hint)
}
