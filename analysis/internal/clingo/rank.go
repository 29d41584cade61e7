package clingo

import (
	"context"
	"slices"
	"strconv"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/encodings"
)

func program(names ...string) []byte {
	var text []byte
	for _, name := range names {
		part, err := encodings.Programs.ReadFile(name)
		if err != nil {
			panic(err)
		}
		text = append(text, part...)
	}
	return text
}

// Result is a base ranked by clingo.
type Result struct {
	Consistent bool
	Ranks      logic.Ranks
	Rational   []logic.Outcome // for each question

	verified []bool // at the antecedent's rank
	facts    []byte // with the ranks
}

// Rank runs BaseRank and Rational Closure, in at most one solve more than there are finite ranks.
func Rank(ctx context.Context, runner Runner, base *logic.Base, questions []*logic.Question, progress func(done, total int)) (*Result, error) {
	result := &Result{
		Consistent: true, Ranks: logic.Unranked(len(base.Rules)), verified: make([]bool, len(questions)),
		Rational: slices.Repeat([]logic.Outcome{{Entailed: true, Rank: logic.Infinite}}, len(questions)),
	}
	result.facts, _ = Facts(base, questions)
	done, total := 0, 0
	for _, rule := range base.Rules {
		if rule.Defeasible() {
			total++
		}
	}
	rules := program("formulas.lp", "base_rank.lp", "rational_closure.lp")
	isOpen := func(outcome logic.Outcome) bool { return outcome.Rank == logic.Infinite }
	for level := 0; level == 0 || done < total || slices.ContainsFunc(result.Rational, isOpen); level++ {
		// Trying what is shown first, afresh for each world, makes one world tolerate many rules.
		shown, satisfiable, err := solve(ctx, runner, slices.Concat(rules, result.facts),
			"--enum-mode=brave", "--heuristic=Domain", "--dom-mod=true,show", "--restart-on-model", "--const=level="+strconv.Itoa(level))
		switch {
		case err != nil:
			return nil, err
		case !satisfiable && level > 0:
			return nil, errNonsense
		}
		result.Consistent = satisfiable
		ranked, err := result.record(base, shown, int32(level))
		if err != nil {
			return nil, err
		}
		if ranked == 0 {
			break
		}
		if done += ranked; progress != nil {
			progress(done, total)
		}
	}
	return result, nil
}

func (r *Result) record(base *logic.Base, shown []term, level int32) (ranked int, err error) {
	for _, t := range shown {
		switch i := t.index; {
		case t.name == "rank" && i < len(r.Ranks) && base.Rules[i].Defeasible() && r.Ranks[i] == logic.Infinite:
			r.Ranks[i] = level
			r.facts = appendFact(r.facts, "rank", i+1, int(level))
			ranked++
		case t.name != "verified" && t.name != "falsified" || i >= len(r.Rational):
			return 0, errNonsense
		case r.Rational[i].Rank < level:
		case t.name == "verified":
			r.Rational[i].Rank, r.verified[i] = level, true
		default:
			r.Rational[i] = logic.Outcome{Rank: level}
		}
	}
	return ranked, nil
}

// Lexicographic answers one of the questions under lexicographic closure.
func (r *Result) Lexicographic(ctx context.Context, runner Runner, question int) (logic.Outcome, error) {
	// The best worlds are among the most typical ones. So if those agree, or break no rule, that settles it.
	outcome := r.Rational[question]
	if outcome.Entailed || !r.verified[question] || outcome.Rank == 0 {
		return outcome, nil
	}
	shown, _, err := solve(ctx, runner, slices.Concat(program("formulas.lp", "lexicographic_closure.lp"), r.facts),
		"--opt-strategy=usc", "--const=asked="+strconv.Itoa(question+1))
	if err != nil {
		return outcome, err
	}
	outcome.Entailed = slices.Equal(shown, []term{{"verified", question}})
	if !outcome.Entailed && !slices.Equal(shown, []term{{"falsified", question}}) {
		return outcome, errNonsense
	}
	return outcome, nil
}
