package diagnostics

import (
	"fmt"

	"github.com/klm-lang/klm/internal/text/plain"
)

const codeImport = "import"

func failedImports(b *Base) []Finding {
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
		var problem string
		switch name := Quote(line.Name); {
		case found.Err != nil:
			problem = fmt.Sprintf("cannot import %s: %v", name, found.Err)
			if found.Unclear {
				problem += "; an import takes no flags, so first make it a .klm file with `klm convert`"
			}
		case found.Document != b.root() && len(found.Document.Syntax.Errors) > 0:
			faults := found.Document.Syntax.Errors
			problem = fmt.Sprintf("%s has %s, the first on line %d: %s",
				name, plain.Count(len(faults), "error"), found.Document.Line(faults[0].Span.Start), faults[0].Message)
		default:
			continue
		}
		flag(line, limitOr(codeImport, found.PastLimit), problem)
		flag(b.Via[line.Document], codeImport, "in the files that this imports: "+problem)
	}
	return findings
}
