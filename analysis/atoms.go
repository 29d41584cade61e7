package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/spelling"
	"github.com/klm-lang/klm/grammar"
)

// mostSuggestions bounds the searches through all names for an unknown atom's neighbour.
const mostSuggestions = 100

func (b *Base) atomFindings() []Finding {
	compiled := b.logic()
	uses := make([]int, len(compiled.Names))
	count := func(atom logic.Atom) { uses[atom]++ }
	for _, rule := range compiled.Rules {
		rule.EachAtom(count)
	}
	for _, s := range b.Questions {
		for atom := range s.Claim.Atoms() {
			if number, known := compiled.Number(atom.Name); known {
				count(number)
			}
		}
	}
	return append(b.similarAtoms(spelling.NearMisses(compiled.Names, uses)), b.unknownAtoms()...)
}

// similarAtoms flags the first use of each near miss.
func (b *Base) similarAtoms(meant map[string]string) []Finding {
	var findings []Finding
	for _, s := range b.Statements {
		if len(meant) == 0 {
			break
		}
		for atom := range s.Claim.Atoms() {
			if other, missed := meant[atom.Name]; missed {
				delete(meant, atom.Name)
				finding := s.finding(Warning, codeSimilarAtom, "%s and %s are different atoms; did you mean %[2]s?", quoteName(atom.Name), quoteName(other))
				findings = append(findings, b.suggest(finding, s, atom, other))
			}
		}
	}
	return findings
}

func (b *Base) unknownAtoms() []Finding {
	if slices.ContainsFunc(b.Imports, func(i Import) bool { return i.Err != nil }) {
		return nil
	}
	var findings []Finding
	var unread map[string]bool
	for _, s := range b.Questions {
		flagged := map[string]bool{}
		for atom := range s.Claim.Atoms() {
			if _, known := b.logic().Number(atom.Name); known || flagged[atom.Name] {
				continue
			}
			if unread == nil {
				unread = b.unreadAtoms()
			}
			if flagged[atom.Name] = true; unread[atom.Name] {
				continue
			}
			finding := s.finding(Warning, codeUnknownAtom, "no statement uses %s", quoteName(atom.Name))
			finding.Span = atom.Span.Shift(s.Span.Start)
			if len(findings) < mostSuggestions {
				if other, found := spelling.Nearest(atom.Name, b.logic().Names); found {
					finding.Message += fmt.Sprintf("; did you mean %s?", quoteName(other))
					finding = b.suggest(finding, s, atom, other)
				}
			}
			findings = append(findings, finding)
		}
	}
	return findings
}

// unreadAtoms returns the atoms of statements that do not parse, as while they are being typed.
func (b *Base) unreadAtoms() map[string]bool {
	names := map[string]bool{}
	for _, document := range b.Documents {
		for _, fault := range document.Syntax.Errors {
			text := document.Syntax.Text[fault.Statement.Start:fault.Statement.End]
			if fault.Limit || strings.HasPrefix(text, "?") {
				continue
			}
			for token := range grammar.Tokens(text) {
				if name, isAtom := grammar.AtomName(text[token.Span.Start:token.Span.End]); isAtom {
					names[name] = true
				}
			}
		}
	}
	return names
}

// suggest puts a finding on an atom, with the fix that changes each use of it to the other name.
func (b *Base) suggest(finding Finding, s *Statement, atom *grammar.Formula, other string) Finding {
	finding.Span = atom.Span.Shift(s.Span.Start)
	finding.fixes = b.fixedBy(fmt.Sprintf("Change %s to %s", quoteName(atom.Name), quoteName(other)), func() []Edit {
		if _, spellable := grammar.AtomName(other); !spellable {
			return nil
		}
		var edits []Edit
		for _, user := range slices.Concat(b.Statements, b.Questions) {
			for use := range user.Claim.Atoms() {
				if use.Name == atom.Name {
					edits = append(edits, Edit{user.Document, use.Span.Shift(user.Span.Start), other})
				}
			}
		}
		return edits
	})
	return finding
}
