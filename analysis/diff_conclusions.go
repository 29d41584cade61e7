package analysis

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// shift is a Shift with its literals numbered by their place.
type shift struct {
	antecedent   *grammar.Formula
	possible     [2]bool
	gained, lost logic.Literals
	err          error // if set, there may be more to it
}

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

// compareConclusions also takes the open questions.
func (c *differ) compareConclusions(ctx context.Context) {
	own := [2]string{c.Old.Closure, c.New.Closure}
	listed := map[string]bool{}
	open := c.questions(true)
	if c.mayDiffer(own) {
		antecedents := c.antecedents()
		for _, found := range c.shifts(ctx, own, antecedents) {
			c.Conclusions = append(c.Conclusions, c.spelt(found))
		}
		for i := 0; i < len(antecedents) && len(open) > 0; i++ {
			listed[antecedents[i].String()] = true
		}
	}
	for _, q := range open {
		if c.mayDiffer(q.closures) && (q.closures != own || !listed[q.claim.Antecedent.String()]) {
			c.compareOpen(ctx, q)
		}
	}
}

// mayDiffer is false where the proof has shown that nothing does.
func (c *differ) mayDiffer(closures [2]string) bool {
	return !c.Same || closures != rationalOnly
}

var rationalOnly = [2]string{"rational", "rational"}

// antecedents lists true, and then the left sides of both bases.
func (c *differ) antecedents() []*grammar.Formula {
	var antecedents []*grammar.Formula
	seen := make([]bool, len(c.joint.Rules))
	for _, side := range slices.Backward(c.sides[:]) {
		for i, s := range side.Ranking.Base.Statements {
			if premise := premiseOf(s); premise.Op != grammar.True && !seen[side.premises[i]] {
				seen[side.premises[i]], antecedents = true, append(antecedents, premise)
			}
		}
	}
	nearestFirst(c, antecedents, func(f *grammar.Formula) *grammar.Formula { return f })
	return slices.Insert(antecedents, 0, truth)
}

// shifts takes antecedents of which the first is true, and returns those that have changed.
func (c *differ) shifts(ctx context.Context, closures [2]string, antecedents []*grammar.Formula) []shift {
	// A first round of short tries keeps a hard antecedent from using up the time of all others.
	const firstTry = time.Second
	s, err := c.newShifter(ctx, closures)
	shifts := make([]shift, len(antecedents))
	for i, antecedent := range antecedents {
		shifts[i] = shift{antecedent: antecedent, err: cmp.Or(err, ctx.Err())}
		if shifts[i].err == nil {
			within(ctx, firstTry, func(ctx context.Context) { shifts[i] = s.compare(ctx, antecedent).beyond(shifts[:min(i, 1)]) })
		}
	}
	for i, found := range shifts {
		if found.err != nil && err == nil && ctx.Err() == nil {
			again := s.compare(ctx, found.antecedent)
			// Both tries tell only what is so, but the second may have been cut shorter.
			again.gained, again.lost = again.gained.With(found.gained), again.lost.With(found.lost)
			shifts[i] = again
		}
	}
	var changed []shift
	for i, found := range shifts {
		if found.err != nil {
			open := grammar.Claim{Antecedent: found.antecedent, Consequent: &grammar.Formula{Op: grammar.Open}}
			c.Unsettled, c.Err = append(c.Unsettled, open), cmp.Or(c.Err, found.err)
		}
		if found = found.beyond(shifts[:min(i, 1)]); found.possible[0] != found.possible[1] || len(found.gained)+len(found.lost) > 0 {
			changed = append(changed, found)
		}
	}
	return changed
}

// beyond leaves out what other shifts have too.
func (s shift) beyond(others []shift) shift {
	for _, other := range others {
		if s.gained, s.lost = s.gained.Without(other.gained), s.lost.Without(other.lost); other.possible[0] != other.possible[1] {
			s.possible = [2]bool{}
		}
	}
	return s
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
	places []int32 // by atom
}

func newPlacer(c *differ, names []string) placer {
	p := placer{c, make([]int32, len(names))}
	for atom, name := range names {
		p.places[atom] = c.placeOf(name)
	}
	return p
}

func (p placer) placed(f *findings, literals logic.Literals) logic.Literals {
	placed := make(logic.Literals, len(p.atoms)/32+1)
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

func (c *differ) spelt(s shift) Shift {
	return Shift{
		Antecedent: s.antecedent, Gained: c.literals(s.gained), Lost: c.literals(s.lost),
		BecameImpossible: s.possible[0] && !s.possible[1], BecamePossible: s.possible[1] && !s.possible[0],
	}
}

func (c *differ) literals(placed logic.Literals) []Literal {
	if c.spellings == nil {
		c.spellings = make([]Literal, 2*len(c.atoms))
		for l := range logic.Literal(len(c.spellings)) {
			c.spellings[l] = spell(l, c.atoms[l.Atom()])
		}
	}
	literals := make([]Literal, 0, placed.Len())
	for l := range placed.All() {
		literals = append(literals, c.spellings[l])
	}
	return literals
}

// compareOpen adds an answer for each literal that an open question has gained or lost.
func (c *differ) compareOpen(ctx context.Context, q asked) {
	antecedents := []*grammar.Formula{truth, q.claim.Antecedent}
	if q.claim.Antecedent.Op == grammar.True {
		antecedents = antecedents[1:]
	}
	for _, found := range c.shifts(ctx, q.closures, antecedents) {
		flip := func(consequent *grammar.Formula, before, after Verdict) {
			c.Answers = append(c.Answers, Flip{
				grammar.Claim{Antecedent: found.antecedent, Consequent: consequent},
				Answer{before, q.closures[0], EngineBuiltin, nil}, Answer{after, q.closures[1], EngineBuiltin, nil},
			})
		}
		if found.antecedent != q.claim.Antecedent {
			continue
		}
		shift := c.spelt(found)
		switch {
		case shift.BecameImpossible:
			flip(falsehood, NotEntailed, Vacuous)
		case shift.BecamePossible:
			flip(falsehood, Vacuous, NotEntailed)
		}
		for _, l := range shift.Gained {
			flip(l.Formula(), NotEntailed, Entailed)
		}
		for _, l := range shift.Lost {
			flip(l.Formula(), Entailed, NotEntailed)
		}
	}
}
