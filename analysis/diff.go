package analysis

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// Version is one side of a comparison.
type Version struct {
	Ranking *Ranking
	Closure string // for its conclusions, and for questions that name none
}

// Diff tells how the meaning of two bases differs. Its lists have what is nearest to the edit first.
type Diff struct {
	Old, New Version
	// Same means that the bases are proved to have the same Rational Closure.
	// If Proved is false, neither that nor the contrary was settled in time.
	Same, Proved bool
	// Witness is a short question that Rational Closure answers differently on the two.
	Witness *Flip
	// Unspellable is an atom of the witness that .klm syntax cannot name, if no witness was found without one.
	Unspellable string
	// Removed and Added are the statements that only one has, in source order.
	Removed, Added []*Statement
	Ranks          []Move
	// Answers has the questions and tests of either file, the new one's first. Of an open question,
	// it has each literal whose change Conclusions does not tell.
	Answers     []Flip
	Conclusions []Shift
	// Unsettled has the questions that were not compared in time, and an open one for each such antecedent.
	Unsettled []grammar.Claim
	Err       error // why some of the work did not finish
}

// Flip is a claim that only one of two bases entails.
type Flip struct {
	Claim    grammar.Claim
	Old, New Answer
	Test     *Statement // an expect or a reject of the new file that asks it, if there is one
}

// Move is a rule whose rank has changed.
type Move struct{ Old, New *Statement }

// Shift is a change in what follows from an antecedent: true, or a left side in either base.
// What true gains or loses is listed for it alone.
type Shift struct {
	Antecedent                       *grammar.Formula
	Gained, Lost                     []Literal
	BecameImpossible, BecamePossible bool // then nothing is gained or lost
}

// Changed reports whether the bases are known to differ in meaning. If not, they agree only if Err is nil.
func (d *Diff) Changed() bool {
	return d.Proved && !d.Same || len(d.Ranks)+len(d.Answers)+len(d.Conclusions) > 0
}

// Compare finds what has changed between two versions. The time limit, unless it is 0,
// is for each of the proof, the witness, the conclusions and every question.
func Compare(ctx context.Context, before, after Version, limit time.Duration) *Diff {
	d := &Diff{Old: before, New: after}
	for _, version := range []*Version{&d.Old, &d.New} {
		if version.Closure, d.Err = ClosureNamed(version.Closure); d.Err != nil {
			return d
		}
	}
	c := newDiffer(d)
	if len(d.Removed)+len(d.Added) == 0 && d.Old.Closure == d.New.Closure {
		d.Same, d.Proved = true, true
		return d
	}
	var telling []grammar.Claim
	within(ctx, limit, func(ctx context.Context) { telling = c.prove(ctx) })
	c.compareAnswers(ctx, limit)
	within(ctx, limit, c.compareConclusions)
	if !d.Same {
		within(ctx, limit, func(ctx context.Context) { c.findWitness(ctx, telling) })
	}
	return d
}

// within runs work under a time limit, unless that is 0.
func within(ctx context.Context, limit time.Duration, work func(context.Context)) {
	if limit != 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	work(ctx)
}

// differ is a Diff being worked out.
type differ struct {
	*Diff
	sides [2]*side
	// joint numbers all that the two files say and ask, so that equal claims share a rule.
	joint *logic.Base
	atoms []string // of joint, the nearest to the edit first
	place []int32  // by atom of joint: its index in atoms

	spellings []Literal // by literal, with atoms numbered by place
}

// side is one version within a comparison.
type side struct {
	Version
	rules     []int        // of joint, by statement
	questions []int        // likewise
	premises  []int        // of joint, by statement: its left side, or else true
	stating   []*Statement // by rule of joint: where this version first has it
}

func newDiffer(d *Diff) *differ {
	c := &differ{Diff: d, sides: [2]*side{{Version: d.Old}, {Version: d.New}}}
	var claims []grammar.Claim
	for _, side := range c.sides {
		base := side.Ranking.Base
		claims = slices.Grow(claims, 2*len(base.Statements)+len(base.Questions))
		for _, s := range slices.Concat(base.Statements, base.Questions) {
			claims = append(claims, s.Claim)
		}
		for _, s := range base.Statements {
			claims = append(claims, grammar.Claim{Consequent: premiseOf(s)})
		}
	}
	c.joint = compile(claims)
	numbers := c.joint.RuleOf
	take := func(count int) (taken []int) {
		taken, numbers = numbers[:count], numbers[count:]
		return taken
	}
	for _, side := range c.sides {
		base := side.Ranking.Base
		side.rules, side.questions, side.premises = take(len(base.Statements)), take(len(base.Questions)), take(len(base.Statements))
		side.stating = make([]*Statement, len(c.joint.Rules))
		for i, s := range slices.Backward(base.Statements) {
			side.stating[side.rules[i]] = s
		}
	}
	d.Removed, d.Added = c.sides[0].lackingIn(c.sides[1]), c.sides[1].lackingIn(c.sides[0])
	c.placeAtoms()
	c.compareRanks()
	return c
}

func premiseOf(s *Statement) *grammar.Formula { return asRule(s.Claim).Antecedent }

func (s *side) lackingIn(other *side) (statements []*Statement) {
	for i, statement := range s.Ranking.Base.Statements {
		if rule := s.rules[i]; s.stating[rule] == statement && other.stating[rule] == nil {
			statements = append(statements, statement)
		}
	}
	return statements
}

// placeAtoms starts from the left sides of the edited statements, and goes on by way of the statements that atoms share.
func (c *differ) placeAtoms() {
	neighbours := make([][]logic.Atom, len(c.joint.Names))
	for i, rule := range c.joint.Rules {
		if c.sides[0].stating[i] == nil && c.sides[1].stating[i] == nil {
			continue
		}
		// Going by way of the first atom keeps the size linear.
		first := logic.Atom(-1)
		rule.EachAtom(func(atom logic.Atom) {
			if first < 0 {
				first = atom
			} else {
				neighbours[first], neighbours[atom] = append(neighbours[first], atom), append(neighbours[atom], first)
			}
		})
	}
	var premises, others []logic.Atom
	for _, s := range slices.Concat(c.Added, c.Removed) {
		premise, conclusion := s.Claim.Sides()
		premises, others = c.appendAtoms(premises, premise), c.appendAtoms(others, conclusion)
	}
	c.place = slices.Repeat([]int32{-1}, len(c.joint.Names))
	put := func(atom logic.Atom) {
		if c.place[atom] < 0 {
			c.place[atom], c.atoms = int32(len(c.atoms)), append(c.atoms, c.joint.Names[atom])
		}
	}
	for _, atom := range breadthFirst(neighbours, append(premises, others...)) {
		put(atom)
	}
	for atom := range c.joint.Names {
		put(logic.Atom(atom))
	}
}

func (c *differ) appendAtoms(atoms []logic.Atom, f *grammar.Formula) []logic.Atom {
	for atom := range f.Atoms() {
		number, _ := c.joint.Number(atom.Name)
		atoms = append(atoms, number)
	}
	return atoms
}

func (c *differ) placeOf(name string) int32 {
	number, _ := c.joint.Number(name)
	return c.place[number]
}

// distance is the place of a formula's farthest atom.
func (c *differ) distance(f *grammar.Formula) (farthest int32) {
	for atom := range f.Atoms() {
		farthest = max(farthest, c.placeOf(atom.Name))
	}
	return farthest
}

// nearestFirst sorts items by the distance of a formula.
func nearestFirst[T any](c *differ, items []T, formula func(T) *grammar.Formula) {
	type keyed struct {
		item     T
		distance int32
	}
	sorted := make([]keyed, len(items))
	for i, item := range items {
		sorted[i] = keyed{item, c.distance(formula(item))}
	}
	slices.SortStableFunc(sorted, func(a, b keyed) int { return cmp.Compare(a.distance, b.distance) })
	for i := range items {
		items[i] = sorted[i].item
	}
}

func (c *differ) compareRanks() {
	for rule, after := range c.sides[1].stating {
		if before := c.sides[0].stating[rule]; before != nil && after != nil && c.Old.Ranking.Of(before) != c.New.Ranking.Of(after) {
			c.Ranks = append(c.Ranks, Move{before, after})
		}
	}
	nearestFirst(c, c.Ranks, func(m Move) *grammar.Formula { return m.New.Claim.Antecedent })
}

// asked is a question with its closure on each side.
type asked struct {
	claim    grammar.Claim
	closures [2]string
	test     *Statement
}

// questions lists the open or the other questions of both files, once each.
func (c *differ) questions(open bool) (questions []asked) {
	type key struct {
		rule     int
		closures [2]string
	}
	places := map[key]int{}
	for _, side := range slices.Backward(c.sides[:]) {
		for i, s := range side.Ranking.Base.Questions {
			k := key{side.questions[i], [2]string{s.Question(c.Old.Closure).Closure, s.Question(c.New.Closure).Closure}}
			if s.Claim.IsOpen() != open {
				continue
			}
			if _, listed := places[k]; !listed {
				places[k], questions = len(questions), append(questions, asked{claim: s.Claim, closures: k.closures})
			}
			if side == c.sides[1] && s.Kind != grammar.Query {
				questions[places[k]].test = s
			}
		}
	}
	return questions
}

func (c *differ) compareAnswers(ctx context.Context, limit time.Duration) {
	all := c.questions(false)
	var answers [2][]Answer
	for n, side := range c.sides {
		questions := make([]Question, len(all))
		for i, q := range all {
			questions[i] = Question{q.claim, q.closures[n]}
		}
		answers[n] = make([]Answer, len(all))
		side.Ranking.AnswerEach(ctx, questions, limit, func(i int, a Answer) { answers[n][i] = a })
	}
	for i, q := range all {
		switch before, after := answers[0][i], answers[1][i]; {
		case before.Verdict == Unknown || after.Verdict == Unknown:
			c.Unsettled, c.Err = append(c.Unsettled, q.claim), cmp.Or(c.Err, before.Err, after.Err)
		case before.Verdict.Holds() != after.Verdict.Holds():
			c.Answers = append(c.Answers, Flip{q.claim, before, after, q.test})
		}
	}
}
