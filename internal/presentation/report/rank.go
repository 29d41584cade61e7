package report

import (
	"context"
	"fmt"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
)

// Rank gives a statement's rank, and what that means. It does no solving.
func Rank(r *analysis.Ranking, s *analysis.Statement) Block {
	rank := r.Of(s)
	block := Block{Heading: "Rank " + rank.String()}
	switch antecedent := s.Claim.Antecedent; {
	case !r.Consistent:
		block.Text = "The base is inconsistent, so every statement has rank ∞."
	case antecedent == nil:
		block.Text = "A classical statement: it holds in every possible world, with no exceptions."
	case rank == analysis.Infinite:
		block.Text = quote(antecedent) + " is impossible, so this rule is never set aside."
	case rank == 0:
		block.Text = "The most general rank: " + quote(antecedent) + " needs no rule to be set aside. Rules of higher rank override this one."
	default:
		block.Text = fmt.Sprintf("An exception: %s is possible only once %s set aside. This rule overrides those of lower rank.",
			quote(antecedent), ranksAre(0, rank-1))
	}
	return block
}

func ranksAre(low, high analysis.Rank) string {
	switch high {
	case low:
		return fmt.Sprintf("rank %v is", low)
	case low + 1:
		return fmt.Sprintf("ranks %v and %v are", low, high)
	default:
		return fmt.Sprintf("ranks %v to %v are", low, high)
	}
}

// WhyRank tells why a rule is above rank 0. For other statements it gives nothing.
func WhyRank(ctx context.Context, r *analysis.Ranking, s *analysis.Statement) []Block {
	if !s.Claim.Defeasible() || !r.Consistent {
		return nil
	}
	return whyRank(ctx, r, s.Claim.Antecedent, r.Of(s))
}

func whyRank(ctx context.Context, r *analysis.Ranking, f *grammar.Formula, rank analysis.Rank) []Block {
	state, from := "exceptional", rank-1
	switch rank {
	case 0:
		return nil
	case analysis.Infinite:
		state, from = "impossible", rank
	}
	set, err := r.Excluding(ctx, f, from)
	switch {
	case err != nil:
		return unfinished(err)
	case len(set) == 0:
		return []Block{{Text: quote(f) + " contradicts itself."}}
	default:
		return []Block{Listing("", quote(f)+" is "+state+", because of:", set, fewListed)}
	}
}

// setAside tells, from the lowest rank up, why each rank below a formula's has to go.
func setAside(ctx context.Context, r *analysis.Ranking, f *grammar.Formula, rank analysis.Rank) []Block {
	const mostSteps = 8
	var blocks []Block
	for low := analysis.Rank(0); low < rank; {
		from := low
		if len(blocks) == mostSteps-1 {
			from = rank - 1
		}
		set, err := r.Excluding(ctx, f, from)
		if err != nil {
			return append(blocks, unfinished(err)...)
		}
		// The conflict stands until its lowest member goes, and the ranks below go before that.
		high := rank - 1
		for _, s := range set {
			high = min(high, r.Of(s))
		}
		high = max(high, from)
		heading := "R" + ranksAre(low, high)[1:] + " set aside"
		blocks = append(blocks, Listing(heading, quote(f)+" is exceptional, because of:", set, manyListed))
		low = high + 1
	}
	return blocks
}
