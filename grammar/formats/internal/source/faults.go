package source

import (
	"fmt"
	"unicode"
	"unicode/utf8"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/plain"
)

// Fault describes malformed text.
func Fault(at grammar.Span, format string, args ...any) *grammar.Error {
	return &grammar.Error{Span: at, Message: fmt.Sprintf(format, args...)}
}

// PastLimit describes text that is past a limit.
func PastLimit(at grammar.Span, format string, args ...any) *grammar.Error {
	fault := Fault(at, format, args...)
	fault.Limit = true
	return fault
}

// TooDeep describes a formula that nests past grammar.MaxDepth.
func TooDeep(at grammar.Span) *grammar.Error {
	return PastLimit(at, "a formula may nest at most %d deep", grammar.MaxDepth)
}

// TooLong describes a statement of more than grammar.MaxTokens tokens.
func TooLong(at grammar.Span) *grammar.Error {
	return PastLimit(at, "a statement may hold at most %d atoms and operators", grammar.MaxTokens)
}

// Quote shows a piece of the user's text in a message.
func Quote(text string) string {
	if r, size := utf8.DecodeRuneInString(text); size == len(text) && (!unicode.IsGraphic(r) || r == utf8.RuneError) {
		return fmt.Sprintf("the invisible or unreadable character %U", r)
	}
	return plain.Printable(plain.Quote(text, 60))
}
