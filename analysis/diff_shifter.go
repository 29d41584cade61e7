package analysis

import (
	"cmp"
	"context"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// shifter compares what follows from antecedents, under one closure on each side.
type shifter struct {
	*differ
	surveys  [2]*survey
	placers  [2]placer
	byRank   bool                     // both closures are rational
	unshared map[Rank][2][]*Statement // by rank: what only one side has at that rank or above
}

func (c *differ) newShifter(ctx context.Context, closures [2]string) (s *shifter, err error) {
	s = &shifter{differ: c, byRank: closures == rationalOnly, unshared: map[Rank][2][]*Statement{}}
	for n, side := range c.sides {
		if s.surveys[n], err = side.Ranking.newSurvey(ctx, closures[n]); err != nil {
			return nil, err
		}
		s.placers[n] = newPlacer(c, side.Ranking.Base.logic().Names)
	}
	return s, nil
}

func (s *shifter) compare(ctx context.Context, antecedent *grammar.Formula) shift {
	result := shift{antecedent: antecedent}
	if s.unaffected(ctx, antecedent) {
		return result
	}
	var found [2]*findings
	for n, survey := range s.surveys {
		if found[n], result.err = survey.of(ctx, antecedent); result.err != nil {
			return result
		}
	}
	result.possible = [2]bool{found[0].Rank != logic.Infinite, found[1].Rank != logic.Infinite}
	if result.possible != [2]bool{true, true} {
		return result
	}
	var sure, upper [2]logic.Literals
	for n, f := range found {
		result.err = cmp.Or(result.err, f.settle(ctx, f.Doubtful))
		sure[n] = s.placers[n].placed(f, f.Sure)
		if upper[n] = sure[n]; len(f.Doubtful) > 0 {
			upper[n] = s.placers[n].placed(f, f.Upper())
		}
	}
	result.gained, result.lost = sure[1].Without(upper[0]), sure[0].Without(upper[1])
	return result
}

// unaffected is a quick test that Rational Closure leaves an antecedent the same worlds in both bases.
func (s *shifter) unaffected(ctx context.Context, antecedent *grammar.Formula) bool {
	const mostTried = 64
	if !s.byRank {
		return false
	}
	rank, err := s.Old.Ranking.RankOf(ctx, antecedent)
	unshared := s.unsharedFrom(rank)
	if err != nil || rank == Infinite || len(unshared[0])+len(unshared[1]) > mostTried {
		return false
	}
	for n, statements := range unshared {
		for _, statement := range statements {
			broken, err := s.sides[1-n].Ranking.RankOf(ctx, joined(grammar.And, antecedent, breach(statement.Claim)))
			if err != nil || broken <= rank {
				return false
			}
		}
	}
	after, err := s.New.Ranking.RankOf(ctx, antecedent)
	return err == nil && after == rank
}

func (s *shifter) unsharedFrom(rank Rank) [2][]*Statement {
	unshared, known := s.unshared[rank]
	if known {
		return unshared
	}
	for n, own := range s.sides {
		other := s.sides[1-n]
		for rule, statement := range own.stating {
			if twin := other.stating[rule]; statement != nil && own.Ranking.Of(statement) >= rank && (twin == nil || other.Ranking.Of(twin) < rank) {
				unshared[n] = append(unshared[n], statement)
			}
		}
	}
	s.unshared[rank] = unshared
	return unshared
}

// placer renumbers one side's literals by their place.
type placer struct {
	*differ
	places []int32           // by atom
	last   map[int32]placing // by rank
}

type placing struct{ literals, placed logic.Literals }

func newPlacer(c *differ, names []string) placer {
	p := placer{c, make([]int32, len(names)), map[int32]placing{}}
	for atom, name := range names {
		p.places[atom] = c.placeOf(name)
	}
	return p
}

// placed starts from the last set of that rank, which differs from the next in few literals.
func (p placer) placed(f *findings, literals logic.Literals) logic.Literals {
	last := p.last[f.Rank]
	placed := last.placed.Without(p.renumbered(f, last.literals.Without(literals))).With(p.renumbered(f, literals.Without(last.literals)))
	// The atoms that only an antecedent has are numbered anew for each.
	if !f.hasStrangers() {
		p.last[f.Rank] = placing{literals, placed}
	}
	return placed
}

func (f *findings) hasStrangers() (found bool) {
	f.asked.Antecedent.EachAtom(func(atom logic.Atom) { found = found || int(atom) >= len(f.ranking.Base.logic().Names) })
	return found
}

func (p placer) renumbered(f *findings, literals logic.Literals) (placed logic.Literals) {
	for l := range literals.All() {
		var place int32
		if atom := l.Atom(); int(atom) < len(p.places) {
			place = p.places[atom]
		} else {
			place = p.placeOf(f.asked.Name(atom))
		}
		placed.Add(logic.Positive(logic.Atom(place)) | l&1)
	}
	return placed
}
