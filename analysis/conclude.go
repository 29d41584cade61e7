package analysis

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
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
		return &grammar.Formula{Op: grammar.Not, Args: []*grammar.Formula{atom}}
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
	inShare(ctx, 1.25, func(ctx context.Context) { errs[2] = found.settle(ctx, found.Doubtful) })
	rest := found.Sure.Without(stated.Sure)
	var general logic.Literals
	// For true itself, folding would leave nothing.
	if c.Antecedent.Op != grammar.True {
		general, errs[3] = found.fromTrue(ctx, rest)
	}
	c.Err = cmp.Or(errs[:]...)
	c.Follows, c.Stated, c.General = found.spelt(found.Sure), found.spelt(stated.Sure.Within(found.Sure)), found.spelt(general)
	for _, l := range found.nearestFirst(rest.Without(general)) {
		c.Particular = append(c.Particular, found.spell(l))
	}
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
		if i >= len(traits.Overridden) {
			loss.No = f.ranking.classify(ctx, loss.Question, false).No
		}
		lost = append(lost, loss)
	}
	return lost, err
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

// nearestFirst orders literals by how many statements lead from the antecedent to their atoms, each
// from a left side that follows. The literals that none lead to come last.
func (f *findings) nearestFirst(literals logic.Literals) []logic.Literal {
	leadsTo := make([][]logic.Atom, len(f.ranking.Base.logic().Names))
	for _, rule := range f.ranking.Base.logic().Rules {
		if premise, conclusion := rule.Sides(); premise != nil && premise.Holds(func(a logic.Atom) bool { return f.Sure.Has(logic.Positive(a)) }) {
			link(leadsTo, premise, conclusion)
		}
	}
	var start []logic.Atom
	f.asked.Antecedent.EachAtom(func(a logic.Atom) { start = append(start, a) })
	var ordered []logic.Literal
	var placed logic.Literals
	for _, atom := range breadthFirst(start, leadsTo) {
		for _, l := range []logic.Literal{logic.Positive(atom), logic.Positive(atom).Not()} {
			if placed.Add(l); literals.Has(l) {
				ordered = append(ordered, l)
			}
		}
	}
	return slices.AppendSeq(ordered, literals.Without(placed).All())
}

// link leads from each atom of one formula to each of another, by way of the first so that the size stays linear.
func link(leadsTo [][]logic.Atom, from, to *logic.Formula) {
	first := logic.Atom(-1)
	from.EachAtom(func(a logic.Atom) {
		if first < 0 {
			first = a
		}
		leadsTo[a] = append(leadsTo[a], first)
	})
	if first >= 0 {
		to.EachAtom(func(a logic.Atom) { leadsTo[first] = append(leadsTo[first], a) })
	}
}

// breadthFirst lists, once each and the nearest first, the atoms that can be reached from the start.
func breadthFirst(start []logic.Atom, leadsTo [][]logic.Atom) (order []logic.Atom) {
	var seen logic.Literals
	visit := func(atoms []logic.Atom) {
		for _, atom := range atoms {
			if !seen.Has(logic.Positive(atom)) {
				seen.Add(logic.Positive(atom))
				order = append(order, atom)
			}
		}
	}
	visit(start)
	for i := 0; i < len(order); i++ {
		if int(order[i]) < len(leadsTo) {
			visit(leadsTo[order[i]])
		}
	}
	return order
}

// PinAll turns an open question into tests that its answer passes: an expect for each literal
// that is particular to the antecedent, and a reject for each lost trait that is left open.
func (s *Statement) PinAll(c *Conclusions) (Fix, bool) {
	const most = 200
	if !s.Claim.IsOpen() || c.Verdict != Entailed {
		return Fix{}, false
	}
	var lines []string
	add := func(kind grammar.Kind, claim grammar.Claim) {
		test := grammar.Statement{Kind: kind, Claim: claim, Name: s.Name}
		// Before some formulas, the keyword would be read as an atom.
		if read := grammar.Parse(test.String()).Statements; len(read) != 1 || read[0].Kind != kind {
			grouped := *claim.Antecedent
			grouped.Grouped = true
			test.Claim.Antecedent = &grouped
		}
		lines = append(lines, test.String())
	}
	for _, l := range c.Particular[:min(len(c.Particular), most)] {
		add(grammar.Expect, c.Ask(l).Claim)
	}
	for _, loss := range c.Lost[:min(len(c.Lost), most)] {
		if loss.No.Kind != Opposite {
			add(grammar.Reject, loss.Question.Claim)
		}
	}
	lineBreak := "\n"
	if strings.Contains(s.Document.Syntax.Text, "\r\n") {
		lineBreak = "\r\n"
	}
	title := "Turn the answer into `expect` lines"
	if max(len(c.Particular), len(c.Lost)) > most {
		title = "Turn the nearest " + strconv.Itoa(len(lines)) + " conclusions into `expect` lines"
	}
	return Fix{title, []Edit{{s.Document, s.Span, strings.Join(lines, lineBreak)}}}, len(lines) > 0
}
