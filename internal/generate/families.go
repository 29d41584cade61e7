// Package generate writes .klm texts for tests and benchmarks. The same
// arguments always give the same text.
package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

const taxonomyDepth = 8

// Taxonomy writes one connected hierarchy, eight deep, with the given number of
// statements. Each kind has a parent and a trait of its own, and four in ten
// override an inherited trait. Kind n is the atom kn, and its trait is tn.
func Taxonomy(rules int) string { return taxonomy(rules, false) }

// CompoundTaxonomy is Taxonomy with a conjunction or a disjunction in a third of its rules.
func CompoundTaxonomy(rules int) string { return taxonomy(rules, true) }

func kindsIn(rules int) int { return max(int(float64(rules)/2.4), 1) }

// parentOf spreads kinds over levels that grow by a constant factor, and picks from the level above.
func parentOf(random *rand.Rand, kind, kinds int) int {
	start := func(level int) int {
		// An exact root must not round down on one processor and not on another.
		return level - 1 + int(math.Pow(float64(kinds), float64(level-1)/taxonomyDepth)+1e-9)
	}
	level := 1
	for level < taxonomyDepth && kind >= start(level+1) {
		level++
	}
	if level == 1 {
		return 0
	}
	return start(level-1) + random.IntN(start(level)-start(level-1))
}

func taxonomy(rules int, compound bool) string {
	random := rand.New(rand.NewPCG(uint64(rules), 1))
	lines := []string{"k0 |~ t0"}
	parents := []int{0}
	add := func(kind int, arrow, consequent string) {
		antecedent := fmt.Sprintf("k%d", kind)
		if compound && random.IntN(3) == 0 {
			switch other := random.IntN(kind); random.IntN(4) {
			case 0:
				antecedent += fmt.Sprintf(" & t%d", other)
			case 1:
				antecedent += fmt.Sprintf(" | v%d", kind)
			case 2:
				consequent += fmt.Sprintf(" & u%d", other)
			default:
				consequent += fmt.Sprintf(" | t%d", other)
			}
		}
		lines = append(lines, antecedent+arrow+consequent)
	}
	for kind := 1; len(lines) < rules; kind++ {
		parents = append(parents, parentOf(random, kind, kindsIn(rules)))
		add(kind, []string{" -> ", " |~ "}[random.IntN(2)], fmt.Sprintf("k%d", parents[kind]))
		add(kind, " |~ ", fmt.Sprintf("t%d", kind))
		if random.IntN(10) < 4 {
			ancestor := parents[kind]
			for random.IntN(2) == 0 {
				ancestor = parents[ancestor]
			}
			add(kind, " |~ ", fmt.Sprintf("!t%d", ancestor))
		}
	}
	return strings.Join(lines[:rules], "\n") + "\n"
}

// TaxonomyQuestions writes "?" lines about the kinds and traits of a taxonomy with that many rules.
func TaxonomyQuestions(rules, count int) string {
	random := rand.New(rand.NewPCG(uint64(rules), 2))
	kinds := max(kindsIn(rules)*9/10, 1)
	var text strings.Builder
	for range count {
		// Low numbers are near the root, so their traits are the inherited ones.
		trait := int(math.Pow(float64(kinds), random.Float64())) - 1
		fmt.Fprintf(&text, "? k%d |~ t%d\n", random.IntN(kinds), trait)
	}
	return text.String()
}

// Ladder writes a base with one rank a step: c0 |~ f, c1 -> c0, c1 |~ !f, and so on.
func Ladder(ranks int) string {
	var text strings.Builder
	for step := range ranks {
		if step > 0 {
			fmt.Fprintf(&text, "c%d -> c%d\n", step, step-1)
		}
		fmt.Fprintf(&text, "c%d |~ %sf\n", step, "!"[:step%2])
	}
	return text.String()
}

// Pigeonhole writes one formula, which puts one pigeon more than there are holes
// in a hole each. It is unsatisfiable, and from about 11 holes hard to prove so.
func Pigeonhole(holes int) string {
	var clauses []string
	for pigeon := range holes + 1 {
		var somewhere []string
		for hole := range holes {
			somewhere = append(somewhere, fmt.Sprintf("p%d_%d", pigeon, hole))
			for other := range pigeon {
				clauses = append(clauses, fmt.Sprintf("(!p%d_%d | !p%d_%d)", pigeon, hole, other, hole))
			}
		}
		clauses = append(clauses, "("+strings.Join(somewhere, " | ")+")")
	}
	return strings.Join(clauses, " & ")
}
