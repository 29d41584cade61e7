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
	if RankOf(question.Antecedent, claims) == Infinite {
		return true
	}
	definition, known := definitions[closure]
	if !known {
		panic("truthtable.definitions lacks the closure " + closure)
	}
	return definition(newTable(claims, ranks, question))
}

// definitions tells, for each closure by name, when it entails a question whose antecedent is possible.
var definitions = map[string]func(table) bool{
	"rational": func(t table) bool {
		a, b := t.question.Antecedent, t.question.Consequent
		return !Satisfiable(And(a, Not(b)), From(t.claims, t.ranks, RankOf(a, t.claims)))
	},
	"preferential": func(t table) bool {
		denial := grammar.Claim{Antecedent: t.question.Antecedent, Consequent: Not(t.question.Consequent)}
		return RankOf(denial.Antecedent, append(t.claims, denial)) == Infinite
	},
	"lexicographic": func(t table) bool {
		return t.everyFalsifierLoses(func(v, f ruleSet) bool { return slices.Compare(t.counts(v), t.counts(f)) < 0 })
	},
	"system-w":         func(t table) bool { return t.everyFalsifierLoses(t.breaksProperSubset) },
	"basic-relevant":   func(t table) bool { return t.relevantEntails(false) },
	"minimal-relevant": func(t table) bool { return t.relevantEntails(true) },
	"c-inference":      table.allImpactsAccept,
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
	claims                []grammar.Claim
	ranks                 []int
	question              grammar.Claim
	layers                []ruleSet // lowest rank first
	verifiers, falsifiers []ruleSet
}

func newTable(claims []grammar.Claim, ranks []int, question grammar.Claim) table {
	t := table{claims: claims, ranks: ranks, question: question, layers: make([]ruleSet, len(claims))}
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
