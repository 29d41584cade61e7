package editing

import (
	"context"
	"errors"
	"fmt"

	"go.lsp.dev/uri"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/server/internal/request"
	"github.com/klm-lang/klm/server/internal/workspace"
)

const maxNotes = 5

// ConvertParams are the params of klm/convert.
type ConvertParams struct {
	URI  uri.URI `json:"uri"`
	Text *string `json:"text"`
	Base string  `json:"base"`
}

// Convert gives another tool's file in .klm syntax, or the names of its bases if one has to be picked.
func Convert(_ context.Context, _ *request.Workspace, params *ConvertParams) (map[string]any, error) {
	text, notes, err := params.convert()
	if several, ok := errors.AsType[*formats.SeveralBasesError](err); ok {
		return map[string]any{"bases": several.Names}, nil
	} else if err != nil {
		return nil, fmt.Errorf("cannot convert %s: %w", uri.Basename(params.URI), err)
	}
	if len(notes) > maxNotes {
		notes = append(notes[:maxNotes], fmt.Sprintf("and %d more; `klm convert` lists them", len(notes)-maxNotes))
	}
	return map[string]any{"text": text, "notes": notes}, nil
}

func (p *ConvertParams) convert() (text string, notes []string, err error) {
	syntax, err := p.read()
	if err != nil {
		return "", nil, err
	}
	return formats.Convert(syntax, formats.KLM)
}

func (p *ConvertParams) read() (*grammar.File, error) {
	options := formats.Options{Base: p.Base}
	if p.Text != nil {
		return formats.Parse(uri.Basename(p.URI), *p.Text, options)
	}
	path := workspace.PathOf(p.URI)
	if path == "" {
		return nil, errors.New("it is not a file on disk, and its text was not sent")
	}
	document, err := analysis.Disk{Options: options}.Open(path)
	if err != nil {
		return nil, err
	}
	return document.Syntax, nil
}
