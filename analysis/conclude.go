package analysis

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/klm-lang/klm/analysis/internal/builtin/closures"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// Literal is an atom, such as "flies", or its negation, such as "!flies".
type Literal string

// Formula returns the literal as a formula.
func (l Literal) Formula() *grammar.Formula {
	name, negated := strings.CutPrefix(string(l), "!")
	atom := &grammar.Formula{Op: grammar.Atom, Name: name}
	if negated {
		return joined(grammar.Not, atom)
	}
	return atom
}

func spell(l logic.Literal, name string) Literal {
	if l.Negated() {
		return Literal("!" + name)
	}
	return Literal(name)
}

// Conclusions answers the open question "A |~ ?".
type Conclusions struct {
	// The verdict is Entailed if A is possible, and Unknown if no literal could be settled.
	// Err is set whenever some of the work did not finish.
	Answer
	Antecedent *grammar.Formula
	Rank       Rank
	// Follows has each literal over the atoms of the base and of A that the closure entails, in the
	// order of the atoms' first use. It is empty if A is impossible.
	Follows []Literal
	// Stated is those of them that A entails by logic alone, and General those of the rest that follow from
	// true as well. Particular is all others, the nearest to A first.
	Particular, Stated, General []Literal
	// Direct counts the first of Particular. The others are negations that no statement about A gives: they only rule out other kinds.
	Direct int
	// Lost has the traits of A's superclasses that do not follow for A.
	Lost []Loss
	// Unknown has the atoms that were not settled in time.
	Unknown []string
}

// Loss is a trait that is not inherited.
type Loss struct {
	Statement *Statement // that gives the trait
	Question  Question   // whether A has the trait
	No        No
}

// Ask returns the ordinary question whether a literal follows.
func (c *Conclusions) Ask(l Literal) Question {
	return Question{grammar.Claim{Antecedent: c.Antecedent, Consequent: l.Formula()}, c.Closure}
}

// Conclude tells what typically follows from the antecedent of a question, or from true if it has none.
// If ctx ends first, it tells what was settled by then.
func (r *Ranking) Conclude(ctx context.Context, q Question) *Conclusions {
	c := &Conclusions{
		Answer: Answer{Closure: q.Closure, Engine: EngineBuiltin}, Antecedent: cmp.Or(q.Claim.Antecedent, truth),
		Rank: Infinite, Follows: []Literal{}, Unknown: []string{},
	}
	survey, err := r.newSurvey(ctx, q.Closure)
	var found *findings
	if err == nil {
		c.Closure = survey.closure.Name
		found, err = survey.of(ctx, c.Antecedent)
	}
	switch {
	case err != nil:
		c.Err, c.Unknown = err, r.Base.atomsWith(c.Antecedent)
	case !r.Consistent:
		c.Verdict = Inconsistent
	case found.Rank == logic.Infinite:
		c.Verdict = Vacuous
	default:
		c.Verdict, c.Rank = Entailed, Rank(found.Rank)
		c.fill(ctx, found)
	}
	if err == nil {
		c.Engine = r.engineOf(q, c)
	}
	return c
}

var truth, falsehood = &grammar.Formula{Op: grammar.True}, &grammar.Formula{Op: grammar.False}

// atomsWith lists the atoms of the base, and then those that only the formula has.
func (b *Base) atomsWith(f *grammar.Formula) []string {
	names, seen := append([]string{}, b.logic().Names...), map[string]bool{}
	for atom := range f.Atoms() {
		if _, known := b.logic().Number(atom.Name); !known && !seen[atom.Name] {
			names, seen[atom.Name] = append(names, atom.Name), true
		}
	}
	return names
}

// fill gives each step a share of the time, so that a hard atom spoils only what depends on it.
func (c *Conclusions) fill(ctx context.Context, found *findings) {
	var stated closures.Finding
	var errs [4]error
	inShare(ctx, 4, func(ctx context.Context) { stated, errs[0] = found.surveyor.Stated(ctx, found.asked.Antecedent) })
	inShare(ctx, 3, func(ctx context.Context) { c.Lost, errs[1] = found.losses(ctx) })
	inShare(ctx, 1.25, func(ctx context.Context) { errs[2] = found.settleParticularFirst(ctx) })
	rest := found.Sure.Without(stated.Sure)
	var general logic.Literals
	// For true itself, folding would leave nothing.
	if c.Antecedent.Op != grammar.True {
		general, errs[3] = found.fromTrue(ctx, rest)
	}
	c.Err = cmp.Or(errs[:]...)
	c.Follows, c.Stated, c.General = found.spelt(found.Sure), found.spelt(stated.Sure.Within(found.Sure)), found.spelt(general)
	direct, excluded := found.nearestFirst(rest.Without(general))
	for _, l := range slices.AppendSeq(direct, excluded.All()) {
		c.Particular = append(c.Particular, found.spell(l))
	}
	c.Direct = len(direct)
	for l := range found.Doubtful.All() {
		c.Unknown = append(c.Unknown, found.asked.Name(l.Atom()))
	}
	c.Unknown = slices.Compact(c.Unknown)
}

// inShare runs work for at most the time that is left, divided by parts.
func inShare(ctx context.Context, parts float64, work func(context.Context)) {
	var limit time.Duration
	if deadline, limited := ctx.Deadline(); limited {
		limit = time.Duration(float64(time.Until(deadline)) / parts)
	}
	within(ctx, limit, work)
}

// losses lists each lost trait once, those that are overridden first.
func (f *findings) losses(ctx context.Context) ([]Loss, error) {
	// A kind can cost as much as the base is large, and nobody reads more.
	const mostClassified = 200
	traits, err := f.closure.Traits(ctx, f.surveyor.Reasoner, f.asked.Antecedent, math.MaxInt, &f.Bounds)
	var lost []Loss
	listed := map[string]bool{}
	for i, s := range slices.Concat(f.ranking.Base.statementsOf(traits.Overridden), f.ranking.Base.statementsOf(traits.Undecided)) {
		_, trait := s.Claim.Sides()
		if listed[trait.String()] {
			continue
		}
		listed[trait.String()] = true
		loss := Loss{s, Question{grammar.Claim{Antecedent: f.antecedent, Consequent: trait}, f.closure.Name}, No{Kind: Opposite}}
		switch open := i - len(traits.Overridden); {
		case open >= mostClassified:
			loss.No = No{}
		case open >= 0:
			loss.No = f.ranking.classify(ctx, loss.Question, false).No
		}
		lost = append(lost, loss)
	}
	return lost, err
}

// settleParticularFirst leaves for last what follows from true too, which in a large base is most, and is folded away.
func (f *findings) settleParticularFirst(ctx context.Context) error {
	if len(f.Doubtful) == 0 {
		return nil
	}
	general, err := f.of(ctx, truth)
	if err != nil {
		return err
	}
	return f.settle(ctx, f.Doubtful.Without(general.Upper()), f.Doubtful.Within(general.Upper()))
}

// fromTrue returns those of some literals that are known to follow from true.
func (f *findings) fromTrue(ctx context.Context, literals logic.Literals) (logic.Literals, error) {
	general, err := f.of(ctx, truth)
	if err != nil {
		return nil, err
	}
	err = general.settle(ctx, general.Doubtful.Within(literals))
	return general.Sure.Within(literals), err
}
