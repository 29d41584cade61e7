package report

import (
	"context"
	"strings"
	"time"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
)

// AtomUnder gives an atom's rank, and under a closure what typically holds of it and what it does not inherit.
func AtomUnder(ctx context.Context, r *analysis.Ranking, name, closure string) []Block {
	// A hard atom elsewhere in the base must not keep the rest waiting.
	const limit = time.Second
	if !r.Consistent {
		return []Block{{Text: "The base is inconsistent, so " + quoteName(name) + " has no rank."}}
	}
	atom := &grammar.Formula{Op: grammar.Atom, Name: name}
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	c := r.Conclude(limited, analysis.Question{Claim: grammar.Claim{Antecedent: atom}, Closure: closure})
	blocks := OpenBlocks(ctx, r, c)
	if c.Verdict == analysis.Unknown {
		return blocks
	}
	return append([]Block{{Heading: quote(atom) + " has rank " + c.Rank.String() + " · " + c.Closure}}, blocks...)
}

func enumerate(texts []string, most int) string {
	if len(texts) > most {
		texts = append(texts[:most:most], "…")
	}
	return strings.Join(texts, ", ")
}
