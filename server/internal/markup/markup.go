// Package markup lays out the blocks of a report as Markdown or as plain text.
// Whatever users wrote stays text.
package markup

import (
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/internal/text/plain"
	"github.com/klm-lang/klm/server/internal/workspace"
)

// maxLineLength is the number of characters shown of a statement.
const maxLineLength = 200

// Line makes a text one line of bounded length.
func Line(text string) string { return plain.Printable(plain.Shorten(text, maxLineLength)) }

// Statement gives a statement as a Line. A huge one is cut from its source, since
// printing it would take time for every place that it is shown in.
func Statement(syntax *grammar.File, s *grammar.Statement) string {
	const mostPrinted = 20 * maxLineLength
	if source := syntax.Text[s.Span.Start:s.Span.End]; len(source) > mostPrinted {
		return Line(strings.Join(strings.Fields(strings.ToValidUTF8(source[:mostPrinted], "")), " ") + "…")
	}
	return Line(s.String())
}

// style is what differs between Markdown and plain text.
type style struct {
	heading   func(string) string
	text      func(string) string
	statement func(*workspace.Base, *analysis.Statement) string
	table     func([][]string) string
}

func (s style) render(blocks []report.Block, base *workspace.Base) string {
	var paragraphs []string
	for _, block := range blocks {
		if block.Heading != "" {
			paragraphs = append(paragraphs, s.heading(block.Heading))
		}
		if block.Text != "" {
			paragraphs = append(paragraphs, s.text(block.Text))
		}
		var items []string
		for _, statement := range block.Statements {
			items = append(items, "- "+s.statement(base, statement))
		}
		if block.More > 0 {
			items = append(items, fmt.Sprintf("- and %d more", block.More))
		}
		if len(items) > 0 {
			paragraphs = append(paragraphs, strings.Join(items, "\n"))
		}
		if len(block.Rows) > 0 {
			paragraphs = append(paragraphs, s.table(block.Rows))
		}
	}
	return strings.Join(paragraphs, "\n\n")
}

// Markdown lays out blocks, with a link to each statement.
func Markdown(blocks []report.Block, base *workspace.Base) string {
	return style{
		heading:   func(text string) string { return "**" + markdownText(text) + "**" },
		text:      markdownText,
		statement: markdownStatement,
		table:     markdownTable,
	}.render(blocks, base)
}

// Text lays out blocks as plain text.
func Text(blocks []report.Block, base *workspace.Base) string {
	return style{
		heading:   printableLines,
		text:      printableLines,
		statement: textStatement,
		table:     textTable,
	}.render(blocks, base)
}

func printableLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = plain.Printable(strings.TrimSpace(line))
	}
	return strings.Join(lines, "\n")
}

// active matches up to each character that Markdown would obey, bare links
// included. Escaping no more than that keeps the text readable in editors that
// show Markdown as it is. The last branch passes over the underscores of a name
// like has_wings, which cannot open emphasis.
var active = regexp.MustCompile("(?im)[\\\\`*_\\[\\]<>&|~#$@]|^[-+=]|^\\d+[.)]|www\\.|:/|[\\pL\\pN]_+")

func escape(text string) string {
	return active.ReplaceAllStringFunc(text, func(match string) string {
		if len(match) > 1 && strings.Contains(match, "_") {
			return match
		}
		return match[:len(match)-1] + `\` + match[len(match)-1:]
	})
}

// quoted matches what a report puts between backticks.
var quoted = regexp.MustCompile("`[^`\n]+`")

// markdownText turns quotes into code spans, in which nothing is obeyed, and
// escapes the rest. So a backtick in a user's text can only move a span's ends.
func markdownText(text string) string {
	var out strings.Builder
	text = printableLines(text)
	done := 0
	for _, at := range quoted.FindAllStringIndex(text, -1) {
		out.WriteString(escape(text[done:at[0]]) + text[at[0]:at[1]])
		done = at[1]
	}
	return out.String() + escape(text[done:])
}

func markdownStatement(base *workspace.Base, s *analysis.Statement) string {
	text := Statement(s.Document.Syntax, s.Statement)
	code := "`" + text + "`"
	if strings.ContainsAny(text, "`]") {
		code = escape(text)
	}
	// The canonical spelling escapes all that could end a link.
	if file := base.File(s.Document); file.Path != "" {
		code = fmt.Sprintf("[%s](%s#L%d)", code, workspace.Canonical(file.URI), s.Line())
	}
	return code + " (" + escape(plain.Printable(base.Label(s))) + ")"
}

func textStatement(base *workspace.Base, s *analysis.Statement) string {
	return Statement(s.Document.Syntax, s.Statement) + "  (" + plain.Printable(base.Label(s)) + ")"
}

func markdownTable(rows [][]string) string {
	var lines []string
	for i, row := range rows {
		line := "|"
		for _, cell := range row {
			line += " " + escape(plain.Printable(cell)) + " |"
		}
		if lines = append(lines, line); i == 0 {
			lines = append(lines, "|"+strings.Repeat("---|", len(row)))
		}
	}
	return strings.Join(lines, "\n")
}

func textTable(rows [][]string) string {
	return strings.Join(plain.Table(rows, math.MaxInt, func(cell string) string { return cell }), "\n")
}
