package report

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/text/plain"
)

// Section is a titled part of a document.
type Section struct {
	Title  string
	Blocks []Block
}

// Layers lists every statement under its rank.
func Layers(r *analysis.Ranking) Section {
	byRank := make([][]*analysis.Statement, r.Levels+1)
	for _, s := range r.Base.Statements {
		layer := min(r.Of(s), analysis.Rank(r.Levels))
		byRank[layer] = append(byRank[layer], s)
	}
	section := Section{Title: "Ranks", Blocks: []Block{{Text: Summary(r)}}}
	for _, layer := range byRank {
		if len(layer) > 0 {
			section.Blocks = append(section.Blocks, Block{Heading: "Rank " + r.Of(layer[0]).String(), Statements: layer})
		}
	}
	return section
}

// Worked gives a question with its answer, what casts doubt on it, and the steps that lead there.
func Worked(ctx context.Context, r *analysis.Ranking, q analysis.Question, limit time.Duration, doubts ...analysis.Finding) Section {
	var verdict string
	var steps []Block
	if q.Claim.IsOpen() {
		ctx, cancel := Within(ctx, limit)
		defer cancel()
		c := r.Conclude(ctx, q)
		verdict, steps = OpenHeading(c), OpenReasons(ctx, r, c)
	} else {
		var why *analysis.Explanation
		steps, why = Steps(ctx, r, q, limit)
		verdict = Verdict(q, why.Answer)
	}
	blocks := []Block{{Text: verdict}}
	for _, doubt := range doubts {
		blocks = append(blocks, Block{Text: "⚠ " + doubt.Message})
	}
	return Section{quote(q.Claim), append(blocks, steps...)}
}

// WhyExceptional returns a minimal set of statements that excludes a rule's antecedent in each
// round of BaseRank that the rule outlasts, which must be one at least.
func WhyExceptional(ctx context.Context, r *analysis.Ranking, rule *analysis.Statement) ([]*analysis.Statement, error) {
	return r.Excluding(ctx, rule.Claim.Antecedent, min(r.Of(rule)-1, analysis.Rank(r.Levels)))
}

// Derivation shows BaseRank round by round: what is left, which antecedents are exceptional, and why.
func Derivation(ctx context.Context, r *analysis.Ranking) []Section {
	const mostRounds = 50
	d := derivation{ranking: r, reasons: map[string]Block{}}
	var classical []*analysis.Statement
	for _, s := range r.Base.Statements {
		if s.Claim.Defeasible() {
			d.left = append(d.left, s)
		} else {
			classical = append(classical, s)
		}
	}
	intro := []Block{{Text: "In each round, an antecedent is exceptional if the statements that are left, with each rule read as an implication, " +
		"entail its negation. Rules with any other antecedent get the round's number as their rank, and leave."}}
	if len(classical) > 0 {
		intro = append(intro, Listing("", "The classical statements never leave, and have rank ∞:", classical, manyListed))
	}
	sections := []Section{{"BaseRank", intro}}
	if !r.Consistent {
		return append(sections, Section{"Round 0", d.conflict(ctx)})
	}
	for round := analysis.Rank(0); len(d.left) > 0; round++ {
		if round == mostRounds {
			return append(sections, Section{"Later rounds", []Block{{Text: "These are not shown. They rank the last " + plain.Count(len(d.left), "rule") + "."}}})
		}
		sections = append(sections, Section{"Round " + round.String(), d.round(ctx, round)})
	}
	return sections
}

type derivation struct {
	ranking *analysis.Ranking
	left    []*analysis.Statement // the rules that have no rank yet
	reasons map[string]Block      // by antecedent
}

func (d *derivation) round(ctx context.Context, round analysis.Rank) []Block {
	var leaving, staying []*analysis.Statement
	for _, rule := range d.left {
		if d.ranking.Of(rule) == round {
			leaving = append(leaving, rule)
		} else {
			staying = append(staying, rule)
		}
	}
	blocks := []Block{Listing(plain.Count(len(d.left), "rule")+" left", "", d.left, manyListed)}
	outcome := Listing("Rank "+round.String(), "The other antecedents are not exceptional, so their rules leave:", leaving, manyListed)
	switch d.left = staying; {
	case len(staying) == 0:
		outcome = Block{Heading: outcome.Heading, Text: "No antecedent is exceptional, so all of these leave, and BaseRank ends."}
	case len(leaving) == 0:
		outcome, d.left = Block{Heading: "Rank ∞", Text: "Every antecedent is exceptional, so these can never leave, and BaseRank ends."}, nil
	}
	return slices.Concat(blocks, d.exceptional(ctx, staying), []Block{outcome})
}

func (d *derivation) exceptional(ctx context.Context, rules []*analysis.Statement) []Block {
	const mostReasons = 50
	var blocks []Block
	seen := map[string]bool{}
	for _, rule := range rules {
		antecedent := ungrouped(rule.Claim.Antecedent).String()
		if seen[antecedent] {
			continue
		}
		if seen[antecedent] = true; len(blocks) == mostReasons {
			continue
		}
		if _, known := d.reasons[antecedent]; !known {
			d.reasons[antecedent] = d.reason(ctx, rule, quoteName(antecedent))
		}
		blocks = append(blocks, d.reasons[antecedent])
	}
	if more := len(seen) - len(blocks); more > 0 {
		blocks = append(blocks, Block{Text: fmt.Sprintf("Exceptional too, but not shown: %s.", plain.Count(more, "more antecedent"))})
	}
	if len(blocks) > 0 {
		blocks[0].Heading = "Exceptional"
	}
	return blocks
}

func ungrouped(f *grammar.Formula) *grammar.Formula {
	bare := *f
	bare.Grouped = false
	return &bare
}

func (d *derivation) reason(ctx context.Context, rule *analysis.Statement, antecedent string) Block {
	switch set, err := WhyExceptional(ctx, d.ranking, rule); {
	case err != nil:
		return Block{Text: antecedent + " is exceptional. " + unfinished(err)[0].Text}
	case len(set) == 0:
		return Block{Text: antecedent + " contradicts itself."}
	default:
		return Listing("", antecedent+" is ruled out by:", set, manyListed)
	}
}

func (d *derivation) conflict(ctx context.Context) []Block {
	conflict, err := d.ranking.Conflict(ctx)
	if err != nil {
		return unfinished(err)
	}
	return []Block{Listing("Rank ∞", "No world keeps these statements, so every antecedent is exceptional, and no rule can leave:", conflict, manyListed)}
}
