package generate

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
)

// Spread tells how rules are shared out between ranks.
type Spread string

// The spreads.
const (
	Flat      Spread = "flat"
	Growing   Spread = "growing"
	Shrinking Spread = "shrinking"
	Uneven    Spread = "random"
)

// Layers describes a consistent base with exactly so many distinct rules, in exactly so many finite ranks.
type Layers struct {
	Rules, Ranks         int
	Classical, Questions int
	Seed                 uint64
	Spread               Spread
	Compound             bool
}

// Layered writes such a base, or tells why there is none.
//
// Its kinds come in clans. All rules of a clan agree on each trait, so one world keeps them all.
// The head of a clan is a subkind of a kind one rank down, and denies one of its traits. So every
// kind of the clan is exceptional until that rank has gone, and no longer.
func Layered(want Layers) (string, error) {
	switch {
	case min(want.Rules, want.Ranks, want.Classical, want.Questions) < 0:
		return "", errors.New("a count cannot be negative")
	case want.Ranks > want.Rules:
		return "", fmt.Errorf("each rank needs a rule, so %d ranks need at least %[1]d rules, not %d", want.Ranks, want.Rules)
	case want.Ranks == 0 && want.Rules > 0:
		return "", errors.New("each rule needs a rank, so there must be at least 1")
	case want.Rules == 0 && want.Classical+want.Questions > 0:
		return "", errors.New("classical statements and questions are about the rules' atoms, so there must be at least 1 rule")
	}
	w := layerWriter{Layers: want, random: rand.New(rand.NewPCG(want.Seed, 4)), used: map[[2]int]bool{}}
	var below []habit
	for _, rules := range w.share() {
		below = w.layer(rules, below)
	}
	for ; w.Classical > 0; w.Classical-- {
		w.line("k%d -> s%d", w.random.IntN(len(w.kinds)), w.Classical)
	}
	for range w.Questions {
		w.question()
	}
	return w.text.String(), nil
}

type layerWriter struct {
	Layers // Classical counts down
	random *rand.Rand
	text   strings.Builder
	kinds  []kind
	traits int
	used   map[[2]int]bool // the kinds and traits that have a rule
}

type kind struct {
	parent int          // or -1
	clan   map[int]bool // the value of each trait in the clan's world
	traits []int
}

// habit is a kind with a trait that it typically has, or typically lacks.
type habit struct{ kind, trait int }

func (w *layerWriter) line(format string, args ...any) { fmt.Fprintf(&w.text, format+"\n", args...) }

// share gives each rank one rule, and the rest by weight.
func (w *layerWriter) share() []int {
	counts, weights, total := make([]int, w.Ranks), make([]int64, w.Ranks), int64(0)
	for rank := range weights {
		switch weights[rank] = 1; w.Spread {
		case Growing:
			weights[rank] += int64(rank)
		case Shrinking:
			weights[rank] += int64(w.Ranks - 1 - rank)
		case Uneven:
			weights[rank] += w.random.Int64N(100)
		}
		total += weights[rank]
	}
	left := w.Rules
	for rank := range counts {
		counts[rank] = 1 + int(int64(w.Rules-w.Ranks)*weights[rank]/total)
		left -= counts[rank]
	}
	for i := range left {
		if w.Spread == Growing {
			i = w.Ranks - 1 - i
		}
		counts[i]++
	}
	return counts
}

// layer writes the rules of one rank, and returns the habits that the next can deny.
func (w *layerWriter) layer(rules int, below []habit) (habits []habit) {
	first := len(w.kinds)
	for rules > 0 {
		var k int
		switch roll := w.random.IntN(8); {
		case first == len(w.kinds) || roll == 0 && rules > 1:
			head, written := w.head(below, rules)
			habits, rules = append(habits, head), rules-written
			continue
		case roll < 3 && rules > 1:
			parent := first + w.random.IntN(len(w.kinds)-first)
			k = w.newKind(parent, w.kinds[parent].clan)
			rules -= w.link(k)
		default:
			k = first + w.random.IntN(len(w.kinds)-first)
		}
		if rules--; w.Compound && w.random.IntN(2) == 0 {
			w.compoundRule(k)
			continue
		}
		trait := w.newTrait(k)
		w.line("k%d |~ %s", k, w.literal(k, trait))
		habits = append(habits, habit{k, trait})
	}
	return habits
}

// head starts a clan with at most so many rules.
func (w *layerWriter) head(below []habit, most int) (own habit, rules int) {
	if len(below) == 0 {
		own.kind = w.newKind(-1, map[int]bool{})
		own.trait = w.newTrait(own.kind)
	} else {
		denied := below[w.random.IntN(len(below))]
		own = habit{w.newKind(denied.kind, map[int]bool{denied.trait: !w.kinds[denied.kind].clan[denied.trait]}), denied.trait}
		w.take(own.kind, own.trait)
		if most == 1 && w.Classical == 0 {
			w.line("k%d |~ k%d & %s", own.kind, denied.kind, w.literal(own.kind, own.trait))
			return own, 1
		}
		rules = w.link(own.kind)
	}
	w.line("k%d |~ %s", own.kind, w.literal(own.kind, own.trait))
	return own, rules + 1
}

func (w *layerWriter) newKind(parent int, clan map[int]bool) int {
	w.kinds = append(w.kinds, kind{parent: parent, clan: clan})
	return len(w.kinds) - 1
}

// link ties a kind to its parent, and returns how many rules that took.
func (w *layerWriter) link(k int) (rules int) {
	if w.Classical > 0 {
		w.Classical--
		w.line("k%d -> k%d", k, w.kinds[k].parent)
		return 0
	}
	w.line("k%d |~ k%d", k, w.kinds[k].parent)
	return 1
}

// newTrait picks a trait that no rule of the kind has yet, and that other kinds may have.
func (w *layerWriter) newTrait(k int) int {
	trait := w.random.IntN(2*w.traits + 1)
	if trait >= w.traits || w.used[[2]int{k, trait}] {
		trait = w.traits
		w.traits++
	}
	if _, settled := w.kinds[k].clan[trait]; !settled {
		w.kinds[k].clan[trait] = w.random.IntN(4) > 0
	}
	w.take(k, trait)
	return trait
}

func (w *layerWriter) take(k, trait int) {
	w.used[[2]int{k, trait}], w.kinds[k].traits = true, append(w.kinds[k].traits, trait)
}

// literal is true in the world of the kind's clan.
func (w *layerWriter) literal(k, trait int) string {
	if w.kinds[k].clan[trait] {
		return fmt.Sprintf("t%d", trait)
	}
	return fmt.Sprintf("!t%d", trait)
}

func (w *layerWriter) compoundRule(k int) {
	shapes := []string{"k%d |~ %s & %s", "k%d |~ %s | %s", "k%d |~ %s -> %s", "k%d |~ %s <-> %s", "k%d & %s |~ %s", "k%d & (%s | t0) |~ %s"}
	w.line(shapes[w.random.IntN(len(shapes))], k, w.literal(k, w.newTrait(k)), w.literal(k, w.newTrait(k)))
}

// question asks most often about a trait of the kind or of an ancestor, since others hardly ever follow.
func (w *layerWriter) question() {
	k := w.random.IntN(len(w.kinds))
	owner := k
	for w.kinds[owner].parent >= 0 && w.random.IntN(3) > 0 {
		owner = w.kinds[owner].parent
	}
	if w.random.IntN(8) == 0 {
		owner = w.random.IntN(len(w.kinds))
	}
	traits := w.kinds[owner].traits
	antecedent := fmt.Sprintf("k%d", k)
	if w.Compound && w.random.IntN(2) == 0 {
		antecedent += fmt.Sprintf(" %c k%d", "&|"[w.random.IntN(2)], w.random.IntN(len(w.kinds)))
	}
	w.line("? %s |~ %s", antecedent, w.literal(owner, traits[w.random.IntN(len(traits))]))
}
