package closures

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/analysis/internal/linear"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
	"github.com/klm-lang/klm/grammar"
)

// contest is one thing that impacts must bring about: some world of a goal, its champion, is a cheapest
// world of the antecedent. To accept a rule, a verifier must cost less than each falsifier. To reject a
// question, a falsifier must cost no more than each verifier.
type contest struct {
	*neighbourhood
	rules                  []int // those of the neighbourhood that have a finite rank
	ranks                  logic.Ranks
	antecedent, consequent *logic.Formula
	goal, rival            *logic.Formula
	mustWin                bool // a tie will not do

	champion logic.World
	broken   []int      // by the champion
	unbeaten []*big.Int // the impacts of the rules when no rival last beat the champion
	demands  []*demand
	choices  *sat.Solver // the search's
}

// demand is an inequality that the impacts must meet if the champion is one of certain worlds.
type demand struct {
	linear.Inequality
	worlds  *logic.Formula
	applies bool    // to the champion
	avoided sat.Lit // in the contest's solver: the world is none of them
	allowed sat.Lit // in the search's solver: the champion may be one of them
}

func (in *inquiry) rejection(choices *sat.Solver) *contest {
	near := in.neighbourhood()
	return &contest{
		neighbourhood: near, rules: slices.Concat(near.layers...), ranks: in.Ranks, choices: choices,
		antecedent: in.Antecedent, consequent: in.Consequent, goal: in.Falsifier, rival: in.Verifier,
	}
}

func acceptance(s builtin.Session, rule logic.Rule, choices *sat.Solver) *contest {
	a, b := rule.Antecedent, rule.Consequent
	asked := &logic.Question{Antecedent: a, Consequent: b, Verifier: logic.And(a, b), Falsifier: logic.And(a, logic.Not(b))}
	c := (&inquiry{Session: s, Question: asked}).rejection(choices)
	c.goal, c.rival, c.mustWin = c.rival, c.goal, true
	return c
}

// nominate finds a champion to which none of the given demands applies, or else returns those of them that stand in the way.
func (c *contest) nominate(avoid []*demand) (inTheWay []*demand, found bool) {
	required := []sat.Lit{c.Goal(c.goal)}
	for _, d := range avoid {
		required = append(required, d.avoided)
	}
	for kept := slices.Clone(c.rules); !c.Solve(c.AppendKeepers(slices.Clip(required), kept)...); {
		blamed := c.AppendCore(nil)
		if len(blamed) == 0 {
			return slices.DeleteFunc(avoid, func(d *demand) bool { return !slices.Contains(c.Solver.Core(), d.avoided) }), false
		}
		lowest := slices.MinFunc(blamed, func(a, b int) int { return cmp.Compare(c.ranks[a], c.ranks[b]) })
		kept = slices.DeleteFunc(kept, func(rule int) bool { return rule == lowest })
	}
	world, once := c.World(), c.Solver.NewVar()
	for _, l := range required {
		c.Solver.Add(once.Not(), l)
	}
	c.champion, _ = c.improve(once, world, [][]int{c.rules})
	c.Solver.Add(once.Not())
	_, c.broken = c.Split(c.champion, c.rules)
	c.unbeaten = nil
	for _, d := range c.demands {
		d.applies = d.worlds.Holds(c.champion.Value)
	}
	return nil, true
}

// challenge reports whether a rival beats the champion. It learns from one that does, or that ties.
func (c *contest) challenge(m impacts) (beaten bool) {
	prices := make([]*big.Int, len(c.rules))
	for i, rule := range c.rules {
		prices[i] = m[rule]
	}
	if slices.EqualFunc(prices, c.unbeaten, func(a, b *big.Int) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 }) {
		return false
	}
	cost := m.cost(c.broken)
	c.StayNear(c.champion)
	if rival := c.cheapest(c.rival, m, cost); rival != nil {
		for _, p := range c.independentParts(patchBetween(c.champion, rival)) {
			c.learn(p)
		}
		if _, broken := c.Split(rival, c.rules); c.mustWin || m.cost(broken).Cmp(cost) < 0 {
			return true
		}
	}
	c.unbeaten = prices
	return false
}

// patchPart is a patch, and the rules that it touches.
type patchPart struct {
	patch
	rules []int
}

// independentParts splits a patch between two worlds of the antecedent into parts that share no statement and no
// conjunct of the question. Each leads to a world of the antecedent by itself, and their costs add up. Learning
// from them one by one spares trying every combination of conflicts that have nothing to do with each other.
func (c *contest) independentParts(whole patch) []*patchPart {
	leaders := map[logic.Atom]logic.Atom{}
	leader := func(atom logic.Atom) logic.Atom {
		for next, led := leaders[atom]; led; next, led = leaders[atom] {
			atom = next
		}
		return atom
	}
	join := func(eachAtom func(func(logic.Atom))) (first logic.Atom, touched bool) {
		eachAtom(func(atom logic.Atom) {
			if _, flipped := whole[atom]; !flipped {
				return
			}
			if atom = leader(atom); !touched {
				first, touched = atom, true
			} else if atom != first {
				leaders[atom] = first
			}
		})
		return first, touched
	}
	for _, f := range appendConjuncts([]*logic.Formula{c.consequent}, c.antecedent) {
		join(f.EachAtom)
	}
	touching := map[logic.Atom][]int{}
	for _, rule := range slices.Concat(c.strict, c.rules) {
		if atom, touched := join(c.Rules[rule].EachAtom); touched {
			touching[atom] = append(touching[atom], rule)
		}
	}
	var parts []*patchPart
	byLeader := map[logic.Atom]*patchPart{}
	for _, atom := range slices.Sorted(maps.Keys(whole)) {
		part := byLeader[leader(atom)]
		if part == nil {
			part = &patchPart{patch: patch{}}
			parts, byLeader[leader(atom)] = append(parts, part), part
		}
		part.patch[atom], part.rules = whole[atom], append(part.rules, touching[atom]...)
	}
	return parts
}

func appendConjuncts(conjuncts []*logic.Formula, f *logic.Formula) []*logic.Formula {
	if f.Op != grammar.And {
		return append(conjuncts, f)
	}
	for _, arg := range f.Args {
		conjuncts = appendConjuncts(conjuncts, arg)
	}
	return conjuncts
}

// learn demands that what a patch breaks in the champion outweighs what it mends. That goes for each
// world in which the patch does as well, and for each that breaks all that the champion does.
func (c *contest) learn(p *patchPart) {
	patched := func(atom logic.Atom) bool {
		_, flipped := p.patch[atom]
		return c.champion.Value(atom) != flipped
	}
	in, target := linear.Inequality{Strict: c.mustWin && c.rival.Holds(patched)}, c.antecedent
	if in.Strict {
		target = c.rival
	}
	var unchanged []int
	for _, rule := range slices.Sorted(slices.Values(p.rules)) {
		switch before := c.Rules[rule].Holds(c.champion.Value); {
		case before == c.Rules[rule].Holds(patched):
			unchanged = append(unchanged, rule)
		case before:
			in.More = append(in.More, rule)
		default:
			in.Less = append(in.Less, rule)
		}
	}
	if len(in.Less) == 0 && !in.Strict {
		return
	}
	d := c.demandOf(in)
	if d.applies {
		return
	}
	breaks, _ := c.effects(p.patch, unchanged)
	_, mends := c.effects(p.patch, in.Less)
	kept := make([]*logic.Formula, len(c.broken))
	for i, rule := range c.broken {
		kept[i] = c.Rules[rule].Material()
	}
	worlds := logic.Or(logic.And(target.Fix(p.patch), logic.And(mends...), logic.Not(logic.Or(breaks...))), logic.Not(logic.Or(kept...)))
	c.Require(d.avoided, logic.Not(worlds))
	d.worlds, d.applies = logic.Or(worlds, d.worlds), true
}

// demandOf returns the one demand with that inequality.
func (c *contest) demandOf(in linear.Inequality) *demand {
	for _, d := range c.demands {
		if d.Strict == in.Strict && slices.Equal(d.More, in.More) && slices.Equal(d.Less, in.Less) {
			return d
		}
	}
	d := &demand{Inequality: in, worlds: logic.False, avoided: c.Solver.NewVar(), allowed: c.choices.NewVar()}
	c.demands = append(c.demands, d)
	return d
}
