package markup

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/presentation/report"
)

// Format is a language that a document is written in.
type Format string

// The formats of a document.
const (
	FormatMarkdown Format = "markdown"
	FormatLaTeX    Format = "latex"
)

// Document writes sections about a base as a text that stands by itself.
func Document(format Format, base *analysis.Base, sections []report.Section) (string, error) {
	place := func(s *analysis.Statement) (label, link string) {
		if s.Document == base.Root {
			return fmt.Sprintf("line %d", s.Line()), ""
		}
		return fmt.Sprintf("%s, line %d", filepath.Base(s.Document.Path), s.Line()), ""
	}
	switch format {
	case FormatMarkdown:
		return markdown.sections(sections, place), nil
	case FormatLaTeX:
		return latexDocument(latex.sections(sections, place)), nil
	default:
		return "", fmt.Errorf("there is no format %q; the formats are markdown and latex", format)
	}
}

func (s style) sections(sections []report.Section, place Place) string {
	parts := make([]string, len(sections))
	for i, section := range sections {
		parts[i] = s.title(section.Title) + "\n\n" + s.blocks(section.Blocks, place) + "\n"
	}
	return strings.Join(parts, "\n")
}
