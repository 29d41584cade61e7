package report

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
)

// account is an explanation being put into words.
type account struct {
	*analysis.Explanation
	ranking *analysis.Ranking
	claim   grammar.Claim
	most    int // statements in a block
}

// Reason gives the short reason for an answer.
func Reason(ctx context.Context, r *analysis.Ranking, q analysis.Question) []Block {
	// Drowning takes a costlier closure to find, and the reason should not wait for that.
	const drowningLimit = 200 * time.Millisecond
	why, err := r.Outline(ctx, q)
	if err != nil {
		return unfinished(err)
	}
	a := account{why, r, q.Claim, fewListed}
	kind := a.kind(ctx)
	ctx, cancel := context.WithTimeout(ctx, drowningLimit)
	defer cancel()
	return slices.Concat(kind, a.grounds(), a.drowning(ctx, nil))
}

// Reasoning gives the whole reasoning for an answer, and what each closure says within the
// time limit. If there is no answer, the explanation's verdict is Unknown.
func Reasoning(ctx context.Context, r *analysis.Ranking, q analysis.Question, limit time.Duration) ([]Block, *analysis.Explanation) {
	blocks, why := Steps(ctx, r, q, limit)
	if !q.Claim.Defeasible() || why.Verdict == analysis.Vacuous || why.Verdict == analysis.Inconsistent {
		return blocks, why
	}
	answers := Compare(ctx, r, q.Claim, limit)
	ctx, cancel := Within(ctx, limit)
	defer cancel()
	rows := [][]string{{"Closure", "Answer"}}
	for _, answer := range answers {
		rows = append(rows, []string{answer.Closure, Outcome(answer)})
	}
	if slices.Contains(OnDemand(), why.Closure) {
		rows = append(rows, []string{why.Closure, Outcome(why.Answer)})
	}
	return slices.Concat(blocks, account{why, r, q.Claim, manyListed}.drowning(ctx, answers), []Block{{Heading: "In each closure", Rows: rows}}), why
}

// Steps is Reasoning without a word on other closures.
func Steps(ctx context.Context, r *analysis.Ranking, q analysis.Question, limit time.Duration) ([]Block, *analysis.Explanation) {
	limited, cancel := Within(ctx, limit)
	defer cancel()
	why, err := r.Outline(limited, q)
	if err != nil {
		return unfinished(err), &analysis.Explanation{Answer: analysis.Answer{Closure: q.Closure, Engine: analysis.EngineBuiltin, Err: err}}
	}
	a := account{why, r, q.Claim, manyListed}
	if !q.Claim.Defeasible() || why.Rank == analysis.Infinite {
		return append(a.kind(ctx), a.grounds()...), why
	}
	method := a.method(limited)
	return slices.Concat(a.kind(ctx), method, a.grounds()), why
}

// kind tells which kind of "no" an answer is, if it is one.
func (a account) kind(ctx context.Context) []Block {
	if a.Verdict != analysis.NotEntailed {
		return nil
	}
	// Drowning under Rational Closure has a block of its own.
	return kindOfNo(ctx, a.ranking, analysis.Question{Claim: a.claim, Closure: a.Closure}, a.Closure != "rational")
}

// Within applies a time limit, unless that is 0.
func Within(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit <= 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}

// grounds gives what shows the answer.
func (a account) grounds() []Block {
	switch {
	case a.Closure != cInference || !a.claim.Defeasible() || a.Rank == analysis.Infinite:
		return a.proof()
	case a.Verdict == analysis.NotEntailed:
		return append([]Block{a.impacts()}, a.proof()...)
	default:
		return append([]Block{a.settlement()}, a.proof()...)
	}
}

// proof gives the support or the counterexample.
func (a account) proof() []Block {
	support := func(heading, text, ifEmpty string) []Block {
		if len(a.Support) == 0 {
			text = ifEmpty
		}
		return []Block{Listing(heading, text, a.Support, a.most)}
	}
	const needsNone = "It holds by logic alone."
	switch antecedent := a.claim.Antecedent; {
	case a.Verdict == analysis.Inconsistent:
		return support("Conflict", "No world is possible, so anything would follow. These cannot all hold:", "")
	case a.Verdict == analysis.Vacuous:
		return support("Only vacuously", "Anything follows from "+quote(antecedent)+", which is impossible, because of:",
			"Anything follows from "+quote(antecedent)+", which contradicts itself.")
	case a.Verdict == analysis.NotEntailed:
		return []Block{a.counterexample()}
	case antecedent == nil:
		return support("Support", "Every possible world satisfies it, because of:", needsNone)
	case a.Closure == "preferential" || a.SettledBy == "preferential":
		return support("Support", fmt.Sprintf("With %s added, these make %s impossible:", quote(a.denial()), quote(antecedent)), needsNone)
	default:
		return support("Support", fmt.Sprintf("Given %s, %s follows from:", quote(antecedent), quote(a.claim.Consequent)), needsNone)
	}
}

func (a account) denial() grammar.Claim {
	return grammar.Claim{Antecedent: a.claim.Antecedent, Consequent: negation(a.claim.Consequent)}
}

func (a account) counterexample() Block {
	var text string
	switch {
	case !a.claim.Defeasible():
		text = "It fails in this possible world."
	case a.Closure == "rational":
		text = fmt.Sprintf("In this most typical %s world, %s fails.", quote(a.claim.Antecedent), quote(a.claim.Consequent))
	case a.Closure == cInference:
		text = fmt.Sprintf("Under those impacts no %s world costs less than this one, in which %s fails.", quote(a.claim.Antecedent), quote(a.claim.Consequent))
	default:
		text = fmt.Sprintf("This closure does not rule out this %s world, in which %s fails.", quote(a.claim.Antecedent), quote(a.claim.Consequent))
	}
	text += " " + a.world()
	if len(a.Broken) == 0 || !a.claim.Defeasible() {
		return Block{Heading: "Counterexample", Text: text}
	}
	if a.Closure == cInference {
		return Listing("Counterexample", text+" It breaks:", a.Broken, a.most)
	}
	return Listing("Counterexample", text+" It breaks only rules that were set aside:", a.Broken, a.most)
}

// world names the atoms of the question and of the broken rules first, since a large base has many others.
func (a account) world() string {
	var names []string
	claims := []grammar.Claim{a.claim}
	for _, s := range a.Broken[:min(len(a.Broken), a.most)] {
		claims = append(claims, s.Claim)
	}
	for _, claim := range claims {
		for atom := range claim.Atoms() {
			names = append(names, atom.Name)
		}
	}
	listed := map[string]bool{}
	withValue := map[bool][]string{}
	for _, name := range append(names, slices.Sorted(maps.Keys(a.Counterexample))...) {
		if value := a.Counterexample[name]; !listed[name] {
			listed[name], withValue[value] = true, append(withValue[value], quoteName(name))
		}
	}
	switch trues, falses := enumerate(withValue[true], a.most), enumerate(withValue[false], a.most); {
	case trues == "":
		return "Every atom is false."
	case falses == "":
		return "True: " + trues + ". False: all others."
	default:
		return "True: " + trues + ". False: " + falses + " and all others."
	}
}
