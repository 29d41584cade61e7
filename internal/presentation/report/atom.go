package report

import (
	"context"
	"slices"
	"strings"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
)

// Atom gives an atom's rank, what typically holds of it, and what it does not inherit.
func Atom(ctx context.Context, r *analysis.Ranking, name string) []Block {
	const mostExamined = 200
	if !r.Consistent {
		return []Block{{Text: "The base is inconsistent, so " + quoteName(name) + " has no rank."}}
	}
	atom := &grammar.Formula{Op: grammar.Atom, Name: name}
	traits, err := r.Traits(ctx, atom, mostExamined)
	if err != nil {
		return unfinished(err)
	}
	blocks := []Block{{Heading: quote(atom) + " has rank " + traits.Rank.String()}}
	if traits.Rank == analysis.Infinite {
		return append(blocks, whyRank(ctx, r, atom, traits.Rank)...)
	}
	if typical := conclusions(traits.Typical, name); typical != "" {
		blocks = append(blocks, Block{Text: "Typically: " + typical + "."})
	}
	if lost := conclusions(traits.Overridden, name); lost != "" {
		blocks = append(blocks, Listing("", "Loses "+lost+", which it overrides:", traits.Overridden, fewListed))
	}
	if lost := conclusions(traits.Undecided, name); lost != "" {
		blocks = append(blocks, Listing("", "Loses "+lost+", which Rational Closure leaves open:", traits.Undecided, fewListed))
	}
	return blocks
}

// conclusions lists what some statements conclude, but for the atom that they are about.
func conclusions(statements []*analysis.Statement, about string) string {
	var texts []string
	for _, s := range statements {
		_, conclusion := s.Claim.Sides()
		if text := quote(conclusion); conclusion.Name != about && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return enumerate(texts, 2*fewListed)
}

func enumerate(texts []string, most int) string {
	if len(texts) > most {
		texts = append(texts[:most:most], "…")
	}
	return strings.Join(texts, ", ")
}
