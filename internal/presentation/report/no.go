package report

import (
	"cmp"
	"context"
	"time"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
)

// No gives the kind of a "no" in a few words, or nothing if it has none.
func No(no analysis.No) string {
	fate := "drowned"
	if no.KeptBy == "rational" {
		// Nothing drowns there: the closure only does not assume that a detail is irrelevant.
		fate = "not presumed"
	}
	switch no.Kind {
	case analysis.Opposite:
		return "the opposite follows"
	case analysis.Drowned:
		return fate + "; " + no.KeptBy + " would keep it"
	case analysis.OppositeDrowned:
		return "the opposite is " + fate + "; " + no.KeptBy + " would keep that"
	case analysis.Clash:
		return "rules clash, and the base picks no side"
	case analysis.Overridden:
		return "what speaks of it is overridden"
	case analysis.Silent:
		return "nothing speaks of it"
	case analysis.Typical:
		return "it holds only typically"
	default:
		return ""
	}
}

// kindLimit bounds the search for a kind, which can take a costlier closure than the answer did.
const kindLimit = time.Second

// Nos tells the kind of each answer that is a "no", the quick ones first. All share the time limit, or a
// few seconds if that is less, since a kind only adds to an answer that is already there.
func Nos(ctx context.Context, r *analysis.Ranking, questions []analysis.Question, answers []analysis.Answer, limit time.Duration) []analysis.No {
	const quickLimit = 100 * time.Millisecond
	if most := 3*kindLimit + time.Duration(len(answers))*time.Millisecond; limit <= 0 || limit > most {
		limit = most
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	nos := make([]analysis.No, len(answers))
	inTime := func(i int, limit time.Duration) bool {
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		nos[i] = r.WhyNot(ctx, questions[i])
		return nos[i].Kind != analysis.Unclassified || ctx.Err() == nil
	}
	var slow []int
	for i, a := range answers {
		if a.Verdict == analysis.NotEntailed && !inTime(i, quickLimit) {
			slow = append(slow, i)
		}
	}
	for _, i := range slow {
		inTime(i, kindLimit)
	}
	return nos
}

// kindOfNo tells the kind of a "no" with the statements behind it. It gives nothing for another answer.
func kindOfNo(ctx context.Context, r *analysis.Ranking, q analysis.Question, withDrowning bool) []Block {
	// That the opposite of false follows is no news.
	if q.Claim.Consequent.Op == grammar.False {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, kindLimit)
	defer cancel()
	why, err := r.ExplainNo(ctx, q)
	if err != nil || why.Kind == analysis.Drowned && !withDrowning {
		return nil
	}
	premise, conclusion := q.Claim.Sides()
	if !q.Claim.Defeasible() && why.Kind == analysis.Opposite {
		premise, conclusion = nil, q.Claim.Consequent
	}
	given, consequent := "", quote(conclusion)
	if premise != nil {
		given = " for " + quote(premise)
	}
	switch why.Kind {
	case analysis.Opposite:
		return []Block{grounded("The opposite follows", consequent+" fails"+given, why.Against)}
	case analysis.Drowned:
		return []Block{grounded("Another closure keeps it", "Under "+why.KeptBy+", "+consequent+" holds"+given, why.For)}
	case analysis.OppositeDrowned:
		return []Block{grounded("Another closure keeps the opposite", "Under "+why.KeptBy+", "+consequent+" fails"+given, why.Against)}
	case analysis.Clash:
		return append([]Block{{Heading: "Rules clash", Text: "They cannot all hold" + given + ", and the base picks no side."}}, sides(why, consequent, "In conflict with these:")...)
	case analysis.Overridden:
		return append([]Block{{Heading: "Overridden", Text: "What speaks of " + consequent + " gives way" + given + "."}}, sides(why, consequent, "Overridden by:")...)
	case analysis.Silent:
		return []Block{{Heading: "Nothing speaks of it", Text: "No statements that can hold" + given + " lead to " + consequent + ", or to its opposite."}}
	case analysis.Typical:
		rule := grammar.Claim{Antecedent: cmp.Or(premise, &grammar.Formula{Op: grammar.True}), Consequent: conclusion}
		return []Block{grounded("Only typically", "A classical question allows no exception. The rule "+quote(rule)+" is entailed", why.For)}
	default:
		return nil
	}
}

func grounded(heading, text string, statements []*analysis.Statement) Block {
	if len(statements) == 0 {
		return Block{Heading: heading, Text: text + ", by logic alone."}
	}
	return Listing(heading, text+", because of:", statements, fewListed)
}

func sides(why analysis.NoReason, consequent, rivalry string) (blocks []Block) {
	add := func(text string, statements []*analysis.Statement) {
		if len(statements) > 0 {
			blocks = append(blocks, Listing("", text, statements, fewListed))
		}
	}
	add("For "+consequent+":", why.For)
	add("Against "+consequent+":", why.Against)
	add(rivalry, why.Rivals)
	return blocks
}
