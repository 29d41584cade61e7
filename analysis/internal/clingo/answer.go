package clingo

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/klm-lang/klm/analysis/internal/logic"
)

// Answer is what clingo makes of a question.
type Answer struct {
	logic.Outcome
	Follows []logic.Literal // for an open question whose antecedent is possible, in the order of the atoms
}

// inquiry is one question being worked on. Its facts are written only if a solve needs them.
type inquiry struct {
	*Result
	*question
	bearing func() []int
	text    []byte
	atoms   map[logic.Atom]int
}

// Answer decides one of the questions that Rank was given, under a closure that the package Knows.
// If it needs no further solve, it succeeds even after ctx has ended.
func (r *Result) Answer(ctx context.Context, index int, closure string) (Answer, error) {
	q := r.questions[index]
	in := &inquiry{Result: r, question: q, bearing: sync.OnceValue(func() []int {
		if ctx.Err() != nil {
			return nil // the solve will be refused, so a long queue of questions need not each read the base
		}
		return r.pruner().bearingOn(q.Question)
	})}
	if q.postponed && r.Consistent {
		if err := in.catchUp(ctx); err != nil {
			return Answer{}, err
		}
	}
	if q.unranked() {
		return in.verdict(true), nil
	}
	if err := ctx.Err(); err != nil && isOpen(q.Question) {
		return Answer{}, err
	}
	return methods[closure](in, ctx)
}

// catchUp does for one question what Rank had no time for.
func (in *inquiry) catchUp(ctx context.Context) error {
	for level := int32(0); int(level) <= in.Ranks.Levels() && in.unranked(); level++ {
		shown, _, err := solve(ctx, in.runner, slices.Concat(program("rational_closure.lp"), in.facts(), in.ranksBelow(level)), eagerly()...)
		if err == nil {
			_, err = in.record(shown, level, nil, []*question{in.question})
		}
		if err != nil {
			return err
		}
	}
	in.postponed = false
	return nil
}

// scope is the rules that clingo must see. An open question asks about every atom.
func (in *inquiry) scope() []int {
	if isOpen(in.Question) {
		return upTo(len(in.Ranks))
	}
	return in.bearing()
}

func (in *inquiry) facts() []byte {
	if in.text == nil {
		in.text, in.atoms = factsOf(in.base, in.scope(), in.Question)
	}
	return in.text
}

// ranksBelow lets worlds break the rules below a rank.
func (in *inquiry) ranksBelow(level int32) []byte {
	return appendRanks(nil, in.Ranks, in.scope(), level)
}

// contested is ranksBelow for a search for best worlds, which break only rules that bear on the question.
func (in *inquiry) contested(level int32) []byte {
	return appendRanks(nil, in.Ranks, in.bearing(), level)
}

func (in *inquiry) verdict(entailed bool) Answer {
	return Answer{Outcome: logic.Outcome{Entailed: entailed, Rank: in.rank}}
}

// conclude makes a closure's last solve, which shows what answer.lp does.
func (in *inquiry) conclude(ctx context.Context, rules, known []byte, args ...string) (Answer, error) {
	shown, _, err := solve(ctx, in.runner, slices.Concat(rules, in.facts(), known), args...)
	if err != nil {
		return Answer{}, err
	}
	isShown := make(map[term]bool, len(shown))
	for _, t := range shown {
		isShown[t] = true
	}
	answer := in.verdict(!isShown[term{"falsified", 0}])
	if answer.Entailed && !isShown[term{"verified", 0}] {
		return Answer{}, errNonsense
	}
	if !isOpen(in.Question) {
		return answer, nil
	}
	for _, atom := range slices.Sorted(maps.Keys(in.atoms)) {
		switch mayHold, mayFail := isShown[term{"may_hold", in.atoms[atom] - 1}], isShown[term{"may_fail", in.atoms[atom] - 1}]; {
		case !mayHold && !mayFail:
			return Answer{}, errNonsense
		case !mayFail:
			answer.Follows = append(answer.Follows, logic.Positive(atom))
		case !mayHold:
			answer.Follows = append(answer.Follows, logic.Positive(atom).Not())
		}
	}
	return answer, nil
}
