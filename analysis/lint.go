package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/plain"
)

// Lint returns the findings that need no solving, for each document in turn.
func (b *Base) Lint() []Finding { return slices.Clone(b.linted()) }

func (b *Base) lint() []Finding {
	findings := slices.Concat(b.Unread(), b.duplicates(), b.splitOperators(), b.atomFindings())
	order := make(map[*Document]int, len(b.Documents))
	for i, document := range b.Documents {
		order[document] = i
	}
	slices.SortStableFunc(findings, func(x, y Finding) int {
		return cmp.Or(cmp.Compare(order[x.Document], order[y.Document]), cmp.Compare(x.Span.Start, y.Span.Start))
	})
	return findings
}

// Unread returns the part of Lint that tells what could not be read, or only by guessing.
func (b *Base) Unread() []Finding {
	var findings []Finding
	for _, document := range b.Documents {
		if document.Encoding.Guessed() {
			findings = append(findings, Finding{
				Document: document, Severity: Warning, Code: codeEncoding,
				Message: "the file is not UTF-8, and was read as Windows-1252; check its accented letters, and save it as UTF-8",
			})
		}
		for _, fault := range document.Syntax.Errors {
			code := codeSyntax
			if fault.Limit {
				code = codeLimit
			}
			findings = append(findings, Finding{Document: document, Span: fault.Span, Code: code, Message: fault.Message})
		}
	}
	return slices.Concat(findings, b.misnamed, b.importFindings())
}

func (b *Base) importFindings() []Finding {
	var findings []Finding
	flagged := map[*Statement]bool{nil: true}
	flag := func(line *Statement, code, message string) {
		if !flagged[line] {
			flagged[line] = true
			findings = append(findings, line.finding(Error, code, "%s", message))
		}
	}
	for _, found := range b.Imports {
		line := found.Statement
		code, problem := codeImport, ""
		switch name := quoteName(line.Name); {
		case found.Err != nil:
			problem = fmt.Sprintf("cannot import %s: %v", name, found.Err)
			if _, unclear := errors.AsType[needsOptions](found.Err); unclear {
				problem += "; an import takes no flags, so first make it a .klm file with `klm convert`"
			}
			if errors.Is(found.Err, errImportDepth) || errors.Is(found.Err, errBaseSize) || errors.Is(found.Err, grammar.ErrTooLarge) {
				code = codeLimit
			}
		case found.Document != b.Root && len(found.Document.Syntax.Errors) > 0:
			faults := found.Document.Syntax.Errors
			problem = fmt.Sprintf("%s has %s, the first on line %d: %s",
				name, plain.Count(len(faults), "error"), found.Document.line(faults[0].Span.Start), faults[0].Message)
		default:
			continue
		}
		flag(line, code, problem)
		flag(b.via[line.Document], codeImport, "in the files that this imports: "+problem)
	}
	return findings
}

func (b *Base) duplicates() []Finding {
	var findings []Finding
	flag := func(copied, original *Statement) {
		finding := copied.finding(Warning, codeDuplicate, "the same statement stands on %s", original.place(copied.Document))
		finding.Related = []*Statement{original}
		finding.fixes = b.fixedBy("Remove the duplicate", copied.removal)
		findings = append(findings, finding)
	}
	moved := map[*Statement]bool{}
	for _, s := range b.Statements {
		switch first := b.Statements[b.logic().FirstClaim[b.ruleOf(s)]]; {
		case first == s:
		case first.Document == b.Root && s.Document != b.Root && !moved[first]:
			// The imported file may need its own copy, so the importing one gives way.
			moved[first] = true
			flag(first, s)
		default:
			flag(s, first)
		}
	}
	asked := map[string]*Statement{}
	for _, s := range b.Questions {
		text := s.String()
		if first := asked[text]; first != nil {
			flag(s, first)
		} else {
			asked[text] = s
		}
	}
	return findings
}

func (b *Base) splitOperators() []Finding {
	var findings []Finding
	for _, statements := range [][]*Statement{b.Statements, b.Questions} {
		for _, s := range statements {
			if span, split := s.Document.Syntax.SplitArrow(s.Statement); split {
				finding := s.finding(Warning, codeSplitOperator, "`| ~` with a space means \"or not\"; for \"typically\", write `|~`")
				finding.Span = span
				finding.fixes = b.fixedBy("Join `| ~` into `|~`", func() []Edit { return []Edit{{s.Document, span, "|~"}} })
				findings = append(findings, finding)
			}
		}
	}
	return findings
}

// fixedBy gives one fix that needs no checking, unless it would edit a file in another format.
func (b *Base) fixedBy(title string, edits func() []Edit) func(context.Context) []Fix {
	return func(context.Context) []Fix {
		if fix := (Fix{title, edits()}); b.canApply(fix) {
			return []Fix{fix}
		}
		return nil
	}
}
