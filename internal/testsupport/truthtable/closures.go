package truthtable

import (
	"math/bits"
	"slices"

	"github.com/klm-lang/klm/grammar"
)

// ruleSet has a bit for each claim, so a base may have at most 64.
type ruleSet uint64

// Entails reports whether the claims entail a question under the closure with that canonical name.
func Entails(claims []grammar.Claim, question grammar.Claim, closure string) bool {
	claims = distinct(claims)
	ranks := Ranks(claims)
	if !question.Defeasible() {
		return !Satisfiable(Not(question.Consequent), From(claims, ranks, Infinite))
	}
	rank := RankOf(question.Antecedent, claims)
	if rank == Infinite {
		return true
	}
	t := newTable(claims, ranks, question)
	switch closure {
	case "rational":
		return !Satisfiable(And(question.Antecedent, Not(question.Consequent)), From(claims, ranks, rank))
	case "preferential":
		denial := grammar.Claim{Antecedent: question.Antecedent, Consequent: Not(question.Consequent)}
		return RankOf(question.Antecedent, append(claims, denial)) == Infinite
	case "lexicographic":
		return t.everyFalsifierLoses(func(v, f ruleSet) bool { return slices.Compare(t.counts(v), t.counts(f)) < 0 })
	case "system-w":
		return t.everyFalsifierLoses(t.breaksProperSubset)
	case "basic-relevant", "minimal-relevant":
		return t.relevantEntails(closure == "minimal-relevant")
	default:
		panic("no closure " + closure)
	}
}

func distinct(claims []grammar.Claim) []grammar.Claim {
	var kept []grammar.Claim
	for _, c := range claims {
		if !slices.ContainsFunc(kept, func(k grammar.Claim) bool {
			return key(k.Antecedent) == key(c.Antecedent) && key(k.Consequent) == key(c.Consequent)
		}) {
			kept = append(kept, c)
		}
	}
	return kept
}

// key spells a formula as the tree of binary connectives that it stands for.
func key(f *grammar.Formula) string {
	if f == nil {
		return ""
	}
	op := string(rune('A' + f.Op))
	if len(f.Args) == 0 {
		return op + f.Name
	}
	text := key(f.Args[0])
	if f.Op == grammar.Not {
		return "!" + text
	}
	for _, arg := range f.Args[1:] {
		text = "(" + text + " " + op + " " + key(arg) + ")"
	}
	return text
}

// table holds the rules broken by each possible world of the question's antecedent.
type table struct {
	layers                []ruleSet // lowest rank first
	verifiers, falsifiers []ruleSet
}

func newTable(claims []grammar.Claim, ranks []int, question grammar.Claim) table {
	t := table{layers: make([]ruleSet, len(claims))}
	var finite ruleSet
	for i, rank := range ranks {
		if rank != Infinite {
			t.layers[rank] |= 1 << i
			finite |= 1 << i
		}
	}
	for _, w := range Worlds(append(slices.Clone(claims), question)...) {
		var broken ruleSet
		for i, claim := range claims {
			if !w.Keeps(claim) {
				broken |= 1 << i
			}
		}
		switch {
		case broken&^finite != 0 || !w.Holds(question.Antecedent):
		case w.Holds(question.Consequent):
			t.verifiers = append(t.verifiers, broken)
		default:
			t.falsifiers = append(t.falsifiers, broken)
		}
	}
	return t
}

func (t table) everyFalsifierLoses(beats func(verifier, falsifier ruleSet) bool) bool {
	for _, f := range t.falsifiers {
		if !slices.ContainsFunc(t.verifiers, func(v ruleSet) bool { return beats(v, f) }) {
			return false
		}
	}
	return true
}

func (t table) counts(broken ruleSet) []int {
	var counts []int
	for _, layer := range slices.Backward(t.layers) {
		counts = append(counts, bits.OnesCount64(uint64(broken&layer)))
	}
	return counts
}

func (t table) breaksProperSubset(v, f ruleSet) bool {
	for _, layer := range slices.Backward(t.layers) {
		if v&layer != f&layer {
			return v&layer&^f == 0
		}
	}
	return false
}

func someKeeps(worlds []ruleSet, rules ruleSet) bool {
	return slices.ContainsFunc(worlds, func(broken ruleSet) bool { return broken&rules == 0 })
}

func (t table) relevantEntails(lowestOnly bool) bool {
	var finite, relevant ruleSet
	for _, layer := range t.layers {
		finite |= layer
	}
	antecedent := slices.Concat(t.verifiers, t.falsifiers)
	for set := finite; set != 0; set = (set - 1) & finite {
		minimal := !someKeeps(antecedent, set)
		for rest := set; rest != 0 && minimal; rest &= rest - 1 {
			minimal = someKeeps(antecedent, set&^(rest&-rest))
		}
		for _, layer := range t.layers {
			if minimal && set&layer != 0 {
				relevant |= set & layer
				minimal = !lowestOnly
			}
		}
	}
	kept := finite
	for _, layer := range t.layers {
		if !someKeeps(antecedent, kept) {
			kept &^= layer & relevant
		}
	}
	return !someKeeps(t.falsifiers, kept)
}
