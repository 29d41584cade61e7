// Package formats reads and writes the knowledge bases of other tools.
package formats

import (
	"fmt"
	"strings"

	"github.com/klm-lang/klm/grammar"
)

// Format is a syntax for knowledge bases.
type Format string

// The formats.
const (
	KLM    Format = "klm"
	InfOCF Format = "infocf"
	UCT    Format = "uct"
	ASP    Format = "asp"
)

// Options tell how to read a file.
type Options struct {
	Format    Format // if empty, it is told from the extension and the content
	Base      string // the one to read, in a file that has several named bases
	Questions bool   // every claim in the file is a question
}

// SeveralBasesError reports a file with several named bases, of which Options.Base picks none.
type SeveralBasesError struct{ Names []string }

func (e *SeveralBasesError) Error() string {
	return "the file holds several bases; pick one with --base: " + strings.Join(e.Names, ", ")
}

// Parse reads a file's text. It fails only when the format or the base has to be
// named; all other faults are in the file's Errors.
func Parse(_, text string, options Options) (*grammar.File, error) {
	if options.Format != "" && options.Format != KLM {
		return nil, fmt.Errorf("cannot read the format %q", options.Format)
	}
	return grammar.Parse(text), nil
}

// Convert writes a file in a format. The notes tell of renamed atoms.
func Convert(file *grammar.File, to Format) (text string, notes []string, err error) {
	if to != KLM {
		return "", nil, fmt.Errorf("cannot write the format %q", to)
	}
	return file.Format(), nil, nil
}
