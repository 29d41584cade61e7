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
				Claim: grammar.Claim{Antecedent: found.antecedent, Consequent: consequent},
				Old:   Answer{Verdict: before, Closure: q.closures[0], Engine: EngineBuiltin},
				New:   Answer{Verdict: after, Closure: q.closures[1], Engine: EngineBuiltin},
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
