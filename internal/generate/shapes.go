package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Family is a shape of base that comes in any size.
type Family struct {
	Name, About string
	// Write gives about that many statements, and then exactly that many "?" lines.
	Write func(size, questions int) string
}

// Families lists the shapes that the benchmarks measure.
var Families = []Family{
	{"taxonomy", "one hierarchy of kinds, in which four in ten override an inherited trait", withTaxonomyQuestions(Taxonomy)},
	{"compound", "the taxonomy, with a conjunction or a disjunction in a third of its rules", withTaxonomyQuestions(CompoundTaxonomy)},
	{"ladder", "exceptions to exceptions, one rank a step", drafted(ladder)},
	{"decisions", "rows over 36 attributes, each of which refines an earlier one", drafted(decisions)},
	{"roles", "one kind that is an exception to half of all rules", drafted(roles)},
	{"partition", "a tree of kinds, each split into five disjoint ones", drafted(partition)},
	{"traits", "one class with many traits and many exceptional subclasses, in shuffled order", drafted(traits)},
	{"kinds", "one \"one of\" over many kinds, each with rules of its own", drafted(kinds)},
	{"parents", "kinds with two parents that disagree", drafted(parents)},
	{"diagnosis", "rare diseases, and the symptoms that point to them", drafted(diagnosis)},
	{"chain", "one long chain of rules, with an exception here and there", drafted(chain)},
	{"table", "a complete table of classical rows, which is inconsistent only as a whole", drafted(table)},
}

func withTaxonomyQuestions(base func(rules int) string) func(int, int) string {
	return func(size, questions int) string { return base(size) + TaxonomyQuestions(size, questions) }
}

// draft is a base being written, with the questions that suit it.
type draft struct {
	*rand.Rand
	lines, questions []string
}

func (d *draft) state(format string, args ...any) {
	d.lines = append(d.lines, fmt.Sprintf(format, args...))
}

func (d *draft) ask(format string, args ...any) {
	d.questions = append(d.questions, "? "+fmt.Sprintf(format, args...))
}

func (d *draft) shuffle(lines []string) {
	d.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
}

func drafted(shape func(d *draft, size int)) func(int, int) string {
	return func(size, questions int) string {
		const smallest = 12 // that gives each shape a question
		d := &draft{Rand: rand.New(rand.NewPCG(uint64(size), 4))}
		shape(d, max(size, smallest))
		d.shuffle(d.questions)
		for i := range questions {
			d.lines = append(d.lines, d.questions[i%len(d.questions)])
		}
		return strings.Join(d.lines, "\n") + "\n"
	}
}

func sign(value bool) string {
	if value {
		return ""
	}
	return "!"
}

func ladder(d *draft, size int) {
	d.lines = strings.Split(strings.TrimSpace(Ladder(size/2)), "\n")
	d.state("c0 |~ g")
	for step := range size / 2 {
		d.ask("c%d |~ %c", step, "fg"[d.IntN(2)])
	}
}

const attributes = 36

// row is a conjunction of attributes and their negations.
type row struct {
	tests   string
	tested  uint64
	outcome bool
}

// split halves a row by an attribute that it has not tested. One half changes the outcome.
func (d *draft) split(whole row) (halves []row) {
	attribute := d.IntN(attributes)
	for whole.tested>>attribute&1 == 1 {
		attribute = d.IntN(attributes)
	}
	for _, value := range []bool{true, false} {
		tests := strings.TrimPrefix(fmt.Sprintf("%s & %sa%d", whole.tests, sign(value), attribute), " & ")
		halves = append(halves, row{tests, whole.tested | 1<<attribute, whole.outcome != value})
	}
	return halves
}

func decisions(d *draft, size int) {
	d.state("true |~ !ok")
	for rows := []row{{}}; len(d.lines) < size; rows = rows[1:] {
		for _, half := range d.split(rows[0]) {
			d.state("%s |~ %sok", half.tests, sign(half.outcome))
			d.ask("%s & a%d |~ ok", half.tests, attributes+d.IntN(4))
			rows = append(rows, half)
		}
	}
}

func roles(d *draft, size int) {
	for permission := range size / 2 {
		d.state("user |~ !can%d", permission)
	}
	d.state("admin -> user")
	d.state("user |~ logs_in")
	for permission := range size / 2 {
		d.state("admin |~ can%d", permission)
	}
	d.ask("admin |~ logs_in")
}

func partition(d *draft, size int) {
	const width = 5
	type trait struct {
		owner int
		value bool
	}
	d.state("k0 |~ t0")
	traitsOf := [][]trait{{{0, true}}}
	for parent := 0; len(d.lines) < size; parent++ {
		first := len(traitsOf)
		d.state("k%d -> %s", parent, numbered("k", first, width, " | "))
		for kind := first; kind < first+width; kind++ {
			for sibling := first; sibling < kind; sibling++ {
				d.state("!(k%d & k%d)", sibling, kind)
			}
			d.state("k%d -> k%d", kind, parent)
			d.state("k%d |~ t%d", kind, kind)
			own := slices.Clone(traitsOf[parent])
			d.ask("k%d |~ t%d", kind, own[d.IntN(len(own))].owner)
			if kind > first && d.IntN(2) == 0 {
				overridden := &own[d.IntN(len(own))]
				overridden.value = !overridden.value
				d.state("k%d |~ %st%d", kind, sign(overridden.value), overridden.owner)
			}
			traitsOf = append(traitsOf, append(own, trait{kind, true}))
		}
	}
}

func numbered(prefix string, first, count int, separator string) string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint(prefix, first+i)
	}
	return strings.Join(names, separator)
}

func traits(d *draft, size int) {
	count := size - size/5*2
	for trait := range count {
		d.state("class |~ t%d", trait)
	}
	for kind := range size / 5 {
		d.state("k%d -> class", kind)
		d.state("k%d |~ !t%d", kind, d.IntN(count))
		d.ask("k%d |~ t%d", kind, d.IntN(count))
	}
	d.shuffle(d.lines)
}

func kinds(d *draft, size int) {
	const shared = 10
	count := size / 2
	d.state("one of %s", numbered("k", 0, count, ", "))
	for trait := range shared {
		d.state("true |~ s%d", trait)
	}
	for kind := range count {
		d.state("k%d |~ t%d", kind, kind)
		if kind%2 == 0 {
			d.state("t%d |~ k%d", kind, kind)
		} else {
			d.state("k%d |~ !s%d", kind, d.IntN(shared))
		}
		d.ask("k%d |~ s%d", kind, d.IntN(shared))
	}
}

// parents has classes that are for or against one of a few issues. Half of the kinds under two such classes take a side.
func parents(d *draft, size int) {
	issues := size/100 + 1
	classes := 10 * issues
	for class := range classes {
		d.state("c%d |~ %sp%d", class, sign(class%2 == 0), class/10)
		d.state("c%d |~ t%d", class, class)
	}
	for kind := 0; len(d.lines) < size || kind == 0; kind++ {
		issue := d.IntN(issues)
		pro, contra, third := 10*issue+2*d.IntN(5), 10*issue+2*d.IntN(5)+1, d.IntN(classes)
		d.state("k%d -> c%d", kind, pro)
		d.state("k%d -> c%d", kind, contra)
		d.state("k%d |~ c%d", kind, third)
		if kind%2 == 0 {
			d.state("k%d |~ %sp%d", kind, sign(d.IntN(2) == 0), issue)
		}
		d.ask("k%d |~ t%d", kind, pro)
		d.ask("k%d |~ p%d", kind, issue)
	}
}

// diagnosis gives each disease three symptoms, which it shares with others.
func diagnosis(d *draft, size int) {
	diseases := size / 6
	causes := make([][]string, diseases+2)
	for disease := range diseases {
		symptoms := []int{disease, disease + 1 + d.IntN(2), d.IntN(len(causes))}
		d.state("true |~ !d%d", disease)
		for _, symptom := range symptoms {
			d.state("d%d |~ s%d", disease, symptom)
			causes[symptom] = append(causes[symptom], fmt.Sprint("d", disease))
		}
		d.state("s%d & s%d |~ d%d", symptoms[0], symptoms[2], disease)
		d.ask("s%d & s%d |~ d%d", symptoms[0], symptoms[1], disease)
	}
	for symptom, possible := range causes {
		if len(possible) > 0 {
			d.state("s%d |~ %s", symptom, strings.Join(possible, " | "))
		}
	}
}

func chain(d *draft, size int) {
	links := size * 9 / 10
	for link := range links {
		d.state("c%d %s c%d", link, []string{"->", "|~"}[link%2], link+1)
		if link%20 == 0 {
			d.state("e%d -> c%d", link, link)
			d.state("e%d |~ !c%d", link, link+2)
			d.ask("e%d |~ c%d", link, link+1)
		}
		d.ask("c%d |~ c%d", link, link+d.IntN(links-link))
	}
	d.shuffle(d.lines)
}

// table has a row for each case, in each of which something holds that is then denied.
func table(d *draft, size int) {
	rows := []row{{}}
	for ; len(rows) < size; rows = rows[1:] {
		rows = append(rows, d.split(rows[0])...)
	}
	for _, r := range rows {
		d.state("%s -> ok", r.tests)
		d.ask("%s |~ ok", r.tests)
	}
	d.state("!ok")
	d.shuffle(d.lines)
}
