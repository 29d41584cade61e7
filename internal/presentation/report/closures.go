package report

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
)

// method tells, in the closure's own terms, which rules it goes by.
func (a account) method(ctx context.Context) []Block {
	antecedent := quote(a.claim.Antecedent)
	switch {
	case a.Closure == "preferential":
		outcome := "leaves " + antecedent + " possible, so some reading of the base denies the claim."
		if a.Verdict == analysis.Entailed {
			outcome = "makes " + antecedent + " impossible, so every reading of the base accepts the claim."
		}
		return []Block{{Text: "Adding the opposite rule, " + quote(a.denial()) + ", " + outcome}}
	case a.Closure == cInference:
		return a.costs()
	case a.Rank == 0:
		return []Block{{Text: antecedent + " has rank 0, so no rule is set aside."}}
	case a.Closure == "rational":
		intro := Block{Text: fmt.Sprintf("%s has rank %v, so only statements of that rank and above count.", antecedent, a.Rank)}
		return append([]Block{intro}, setAside(ctx, a.ranking, a.claim.Antecedent, a.Rank)...)
	case a.Verifier != nil || a.Falsifier != nil:
		return a.contest()
	case a.Closure == "minimal-relevant":
		return []Block{Listing("Set aside", "Only the lowest-ranked rules of each conflict with "+antecedent+" go. Those that matter here:", a.Dropped, a.most)}
	case a.Closure == "basic-relevant":
		return []Block{Listing("Set aside", "Only lower-ranked rules that are part of a conflict with "+antecedent+" go. Those that matter here:", a.Dropped, a.most)}
	default:
		return []Block{Listing("Set aside", "", a.Dropped, a.most)}
	}
}

// contest sets a best verifying world against a best falsifying one.
func (a account) contest() []Block {
	rule := "At the highest rank where they differ, a world wins by breaking fewer rules. A tie is a \"no\"."
	if a.Closure == "system-w" {
		rule = "At the highest rank where they differ, a world wins by breaking only some of the rules that the other breaks. Every falsifying world must lose."
	}
	blocks := append([]Block{{Text: rule}}, a.witnesses("Best", func([]*analysis.Statement) string { return "it breaks:" })...)
	if a.Closure != "lexicographic" || a.Verifier == nil || a.Falsifier == nil {
		return blocks
	}
	counts := map[analysis.Rank][2]int{}
	for side, witness := range []*analysis.Witness{a.Verifier, a.Falsifier} {
		for _, s := range witness.Broken {
			count := counts[a.ranking.Of(s)]
			count[side]++
			counts[a.ranking.Of(s)] = count
		}
	}
	rows := [][]string{{"Rank", "Verifying", "Falsifying"}}
	for _, rank := range slices.Backward(slices.Sorted(maps.Keys(counts))) {
		rows = append(rows, []string{rank.String(), strconv.Itoa(counts[rank][0]), strconv.Itoa(counts[rank][1])})
	}
	return append(blocks, Block{Heading: "Broken rules", Rows: rows[:min(len(rows), a.most)]})
}

// witnesses shows the verifying world and the falsifying one, each with the rules that it breaks.
func (a account) witnesses(superlative string, lead func(broken []*analysis.Statement) string) (blocks []Block) {
	for side, witness := range []*analysis.Witness{a.Verifier, a.Falsifier} {
		outcome := []*grammar.Formula{a.claim.Consequent, negation(a.claim.Consequent)}[side]
		heading := superlative + []string{" verifying world", " falsifying world"}[side]
		kind := quote(a.claim.Antecedent) + " and " + quote(outcome)
		if witness == nil {
			blocks = append(blocks, Block{Heading: heading, Text: "No possible world has " + kind + "."})
		} else {
			blocks = append(blocks, Listing(heading, "With "+kind+", "+lead(witness.Broken), witness.Broken, a.most))
		}
	}
	return blocks
}

// columns is how many closures "all" stands for. Scripts read them by position, so a further closure does not join them.
const columns = 6

// SideBySide returns the closures that "all" stands for, in the order of their columns.
func SideBySide() []string { return analysis.Closures()[:columns:columns] }

// OnDemand returns the closures that are worked out only when they are asked for by name.
func OnDemand() []string { return analysis.Closures()[columns:] }

// Compare answers a claim under each closure of SideBySide, in that order.
func Compare(ctx context.Context, r *analysis.Ranking, claim grammar.Claim, limit time.Duration) []analysis.Answer {
	var questions []analysis.Question
	for _, closure := range SideBySide() {
		questions = append(questions, analysis.Question{Claim: claim, Closure: closure})
	}
	answers := make([]analysis.Answer, len(questions))
	r.AnswerEach(ctx, questions, limit, func(i int, a analysis.Answer) { answers[i] = a })
	return answers
}

// Drowning points out a "no" of Rational Closure that comes only from setting whole ranks
// aside. It takes the result of Compare.
func Drowning(ctx context.Context, r *analysis.Ranking, claim grammar.Claim, answers []analysis.Answer) []Block {
	why := &analysis.Explanation{Answer: answers[0]}
	return account{why, r, claim, manyListed}.drowning(ctx, answers)
}

// drowning goes by System W, which keeps whatever rules it can and does not count them.
// The answers of all closures are worked out if they are not given.
func (a account) drowning(ctx context.Context, answers []analysis.Answer) []Block {
	if a.Verdict != analysis.NotEntailed || !a.claim.Defeasible() || a.Closure != "rational" {
		return nil
	}
	systemW := analysis.Question{Claim: a.claim, Closure: "system-w"}
	known := answers
	if known == nil {
		known = []analysis.Answer{a.ranking.Answer(ctx, systemW)}
	}
	if !slices.ContainsFunc(known, func(k analysis.Answer) bool { return k.Closure == systemW.Closure && k.Verdict == analysis.Entailed }) {
		return nil
	}
	why, err := a.ranking.Outline(ctx, systemW)
	if err != nil {
		return nil
	}
	if answers == nil {
		answers = Compare(ctx, a.ranking, a.claim, 0)
	}
	var entailing []string
	for _, answer := range answers {
		if answer.Verdict == analysis.Entailed || answer.Closure == systemW.Closure {
			entailing = append(entailing, answer.Closure)
		}
	}
	drowned := slices.DeleteFunc(why.Support, func(s *analysis.Statement) bool { return a.ranking.Of(s) >= why.Rank })
	text := fmt.Sprintf("It is entailed under %s. Rational Closure sets aside whole ranks, so along with the rules that conflict with %s it loses:",
		strings.Join(entailing, ", "), quote(a.claim.Antecedent))
	return []Block{Listing("Drowning", text, drowned, a.most)}
}
