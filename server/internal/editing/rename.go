package editing

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/plain"
	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/workspace"
)

var errNoAtom = errors.New("only an atom can be renamed")

// PrepareRename gives the atom under the cursor.
func PrepareRename(_ context.Context, v *request.View, params *protocol.PrepareRenameParams) (*protocol.PrepareRenamePlaceholder, error) {
	atom, ok := v.File.AtomAt(v.Offset(params.Position))
	if !ok {
		return nil, errNoAtom
	}
	return &protocol.PrepareRenamePlaceholder{Range: v.Range(atom.Span), Placeholder: atom.Name}, nil
}

// Rename changes an atom in every base that it is part of, or refuses if that could change a meaning.
func Rename(ctx context.Context, v *request.View, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	atom, ok := v.File.AtomAt(v.Offset(params.Position))
	if !ok {
		return nil, errNoAtom
	}
	name, ok := grammar.AtomName(strings.TrimFunc(params.NewName, grammar.IsSpace))
	if !ok {
		return nil, fmt.Errorf("%s is not a name for an atom: use letters, digits and `_`, with `-` or `.` between them, and no operator or constant", quote(params.NewName))
	}
	users, sharers, complete := v.Snapshot.Neighbours(ctx, v.File, atom.Name)
	if !complete {
		return nil, fmt.Errorf("%w, so not every use can be found", errSearchLimit)
	}
	for _, file := range sharers {
		if slices.ContainsFunc(file.Syntax().Errors, func(e grammar.Error) bool { return e.Limit }) {
			return nil, fmt.Errorf("part of %s is past a limit and was not read, so not every use can be found", file.Name())
		} else if name != atom.Name && len(file.Occurrences(name)) > 0 {
			return nil, fmt.Errorf("%s is an atom of %s already, and renaming would merge the two", quote(name), file.Name())
		}
	}
	changes := changeSet{}
	for _, file := range users {
		uses := file.Occurrences(atom.Name)
		if !file.Native {
			return nil, fmt.Errorf("%s is also in %s, which is in another tool's format; convert that to .klm first", quote(atom.Name), file.Name())
		} else if !sameTokens(file.Text, renamed(file.Text, uses, name)) {
			return nil, fmt.Errorf("%s would not be read as an atom everywhere in %s", quote(name), file.Name())
		}
		for _, use := range uses {
			changes.add(file, use.Span, name)
		}
	}
	return changes.edit(v.Client), nil
}

func renamed(text string, uses []workspace.Atom, name string) string {
	var result strings.Builder
	copied := 0
	for _, use := range uses {
		result.WriteString(text[copied:use.Span.Start] + name)
		copied = use.Span.End
	}
	return result.String() + text[copied:]
}

// sameTokens reports whether two texts have the same kinds of token. A name like
// `expect` is a keyword in some places, and `f(x)` may join the word before it.
func sameTokens(before, after string) bool {
	next, stop := iter.Pull(grammar.Tokens(after))
	defer stop()
	for token := range grammar.Tokens(before) {
		if other, ok := next(); !ok || other.Kind != token.Kind {
			return false
		}
	}
	_, more := next()
	return !more
}

func quote(text string) string {
	const maxLength = 60
	return plain.Printable(plain.Quote(text, maxLength))
}
