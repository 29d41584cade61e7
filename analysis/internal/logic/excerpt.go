package logic

import (
	"maps"
	"slices"
)

// Links tells which rules of a base the rules of an extension can have to do with. It is never changed.
//
// A rule that holds where all atoms are false keeps holding while its triggers are: the atoms of its premise if
// that is false there, and else all its atoms. Take a set of rules that has each other rule, and each with a trigger
// among the set's atoms. Any world of those atoms extends to one that breaks no rule outside, so on them the set
// has the ranks and, under every closure, the answers of the whole base.
type Links struct {
	base             *Base
	active           []int   // the rules that fail where all atoms are false
	triggered, users [][]int // by atom
}

// Links indexes a base.
func (b *Base) Links() *Links {
	l := &Links{base: b, triggered: make([][]int, len(b.Names)), users: make([][]int, len(b.Names))}
	for i, rule := range b.Rules {
		rule.EachAtom(func(atom Atom) { l.users[atom] = append(l.users[atom], i) })
		if !rule.eachTrigger(func(atom Atom) { l.triggered[atom] = append(l.triggered[atom], i) }) {
			l.active = append(l.active, i)
		}
	}
	return l
}

// eachTrigger reports false for a rule that needs none.
func (r Rule) eachTrigger(visit func(Atom)) bool {
	nothing := World(nil).Value
	switch premise, _ := r.Sides(); {
	case !r.Holds(nothing):
		return false
	case premise != nil && !premise.Holds(nothing):
		premise.EachAtom(visit)
	default:
		r.EachAtom(visit)
	}
	return true
}

// Excerpt returns such a set for an extension of the base, in order. It has the added rules, all whose left side
// they could give another rank, and the given atoms. It reports false if that takes a large part of the base.
func (l *Links) Excerpt(extended *Base, atoms []Atom) (rules []int, small bool) {
	w := walk{rules: extended.Rules, taken: map[int]bool{}, most: len(extended.Rules) / 2}
	var added []int
	for i := len(l.base.Rules); i < len(extended.Rules); i++ {
		added = append(added, i)
	}
	// Backwards, to the rules that lead to an added one. All lead to a rule that needs no trigger.
	if !w.spread(added, nil, l.users, Rule.eachTrigger) {
		return nil, false
	}
	start := slices.AppendSeq(slices.Clone(l.active), maps.Keys(w.taken))
	clear(w.taken)
	if !w.spread(start, atoms, l.triggered, func(r Rule, visit func(Atom)) bool { r.EachAtom(visit); return true }) {
		return nil, false
	}
	return slices.Sorted(maps.Keys(w.taken)), true
}

// walk gathers a bounded number of rules.
type walk struct {
	rules []Rule
	taken map[int]bool
	most  int
}

// spread goes from rules to atoms, and from atoms to the next rules, and reports whether it came to an end.
func (w *walk) spread(queue []int, atoms []Atom, next [][]int, eachAtom func(Rule, func(Atom)) bool) bool {
	seen := map[Atom]bool{}
	visit := func(atom Atom) {
		if int(atom) < len(next) && !seen[atom] {
			seen[atom], queue = true, append(queue, next[atom]...)
		}
	}
	for _, atom := range atoms {
		visit(atom)
	}
	for i := 0; i < len(queue); i++ {
		if rule := queue[i]; !w.taken[rule] {
			if w.taken[rule] = true; len(w.taken) > w.most || !eachAtom(w.rules[rule], visit) {
				return false
			}
		}
	}
	return true
}
