package analysis

import (
	"context"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// foundation is the statements that several files import.
type foundation struct {
	*logic.Prefix
	statements []*Statement
	links      *logic.Links
	sound      *bool // nil until it is needed
}

func newFoundation(statements []*Statement) *foundation {
	compiled := compile(claimsOf(statements))
	return &foundation{Prefix: compiled.AsPrefix(), statements: statements, links: compiled.Links()}
}

func (f *foundation) is(statements []*Statement) bool {
	return slices.EqualFunc(f.statements, statements, func(a, b *Statement) bool { return a.Statement == b.Statement })
}

// bears reports whether a base with these imports is known to be sound, and its answers to need no finding.
// It ranks only what the root's own statements and questions have to do with.
func (f *foundation) bears(ctx context.Context, base *Base) bool {
	if f.sound == nil {
		f.sound = new(bare(f.Base).isSound(ctx))
	}
	if !*f.sound {
		return false
	}
	excerpt, small := f.excerpt(base)
	return small && excerpt.isSound(ctx) && !slices.ContainsFunc(base.Questions, func(s *Statement) bool {
		return !s.Claim.IsOpen() && !s.needsNoFinding((&Ranking{Base: excerpt}).Answer(ctx, s.Question(base.Closure)))
	})
}

func (f *foundation) excerpt(base *Base) (excerpt *Base, small bool) {
	statements, extended := base.Statements, base.logic()
	if own := slices.IndexFunc(statements, func(s *Statement) bool { return s.Document == base.Root }); own >= 0 && own < len(f.statements) {
		rest := slices.DeleteFunc(slices.Clone(statements), func(s *Statement) bool { return s.Document != base.Root })
		statements, extended = slices.Concat(f.statements, rest), f.Extend(claimsOf(rest))
	}
	var asked []logic.Atom
	for _, s := range base.Questions {
		for atom := range s.Claim.Atoms() {
			if number, known := extended.Number(atom.Name); known {
				asked = append(asked, number)
			}
		}
	}
	rules, small := f.links.Excerpt(extended, asked)
	return bare(compile(each(rules, func(rule int) grammar.Claim { return statements[extended.FirstClaim[rule]].Claim }))), small
}

// needsNoFinding is false of a "no" that may be a bare fact's doing, since that takes the whole base to tell.
func (s *Statement) needsNoFinding(a Answer) bool {
	premise, conclusion := s.Claim.Sides()
	plain := a.Verdict == Entailed || a.Verdict == Vacuous && conclusion.Op == grammar.False || a.Verdict == NotEntailed && premise != nil
	return plain && (s.Kind == grammar.Query || s.asksFor(a))
}

// bare gives a base that has no documents, and serves only for solving.
func bare(compiled *logic.Base) *Base { return &Base{logic: func() *logic.Base { return compiled }} }

// isSound reports whether the base is known to be consistent, and to have no left side that is impossible unless that is meant.
func (b *Base) isSound(ctx context.Context) bool {
	solved, err := b.solve(ctx, nil)
	if err != nil || !solved.theory.Consistent {
		return false
	}
	var premises []*logic.Formula
	for _, rule := range b.logic().Rules {
		if premise, conclusion := rule.Sides(); premise != nil && conclusion.Op != grammar.False {
			premises = append(premises, premise)
		}
	}
	impossible, err := solved.reasoner.Impossible(ctx, premises)
	return err == nil && len(impossible) == 0
}
