package clingo

import (
	"context"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
)

// method answers a question, whose antecedent is possible, under one closure.
type method func(*inquiry, context.Context) (Answer, error)

var methods = map[string]method{
	"preferential":     (*inquiry).preferential,
	"rational":         (*inquiry).rational,
	"basic-relevant":   beyondRational(relevant("basic_relevant_closure.lp")),
	"minimal-relevant": beyondRational(relevant("minimal_relevant_closure.lp")),
	"system-w":         beyondRational((*inquiry).systemW),
	"lexicographic":    (*inquiry).lexicographic,
}

// Knows reports whether there is a program for the closure with that name.
func Knows(closure string) bool { return methods[closure] != nil }

func (in *inquiry) rational(ctx context.Context) (Answer, error) {
	if !isOpen(in.Question) {
		return in.verdict(!in.falsified), nil
	}
	return in.conclude(ctx, program("answer.lp"), in.ranksBelow(in.rank), eagerly()...)
}

func (in *inquiry) preferential(ctx context.Context) (Answer, error) {
	if in.falsified {
		return in.verdict(false), nil
	}
	ranks := logic.Unranked(len(in.Ranks))
	for level := int32(0); ; level++ {
		tolerated := appendRanks(nil, ranks, in.scope(), level)
		input := slices.Concat(program("preferential_closure.lp"), in.facts(), tolerated)
		shown, _, err := solve(ctx, in.runner, input, append(eagerly(), atLevel(level))...)
		if err != nil {
			return Answer{}, err
		}
		if len(shown) == 0 {
			return in.conclude(ctx, program("answer.lp"), tolerated, eagerly()...)
		}
		if _, err := in.record(shown, level, ranks, nil); err != nil {
			return Answer{}, err
		}
	}
}

func (in *inquiry) lexicographic(ctx context.Context) (Answer, error) {
	switch {
	// The best worlds are among the most typical ones. So if those agree, or break no rule, that settles it.
	case in.rank == 0, !isOpen(in.Question) && in.verified != in.falsified:
		return in.rational(ctx)
	case isOpen(in.Question):
		return in.conclude(ctx, program("lexicographic_closure.lp", "answer.lp"), in.contested(in.rank), append(eagerly(), "--opt-strategy=usc", "--opt-mode=optN")...)
	case in.question.lexicographic == nil:
		answer, err := in.conclude(ctx, program("lexicographic_closure.lp"), in.contested(in.rank), "--opt-strategy=usc")
		if err != nil {
			return answer, err
		}
		in.question.lexicographic = &answer
	}
	return *in.question.lexicographic, nil
}

// beyondRational spares a closure between the rational and the lexicographic one the questions on which those agree.
func beyondRational(search method) method {
	return func(in *inquiry, ctx context.Context) (Answer, error) {
		switch {
		case in.rank == 0, !isOpen(in.Question) && !in.falsified:
			return in.rational(ctx)
		case !isOpen(in.Question):
			if answer, err := in.lexicographic(ctx); err != nil || !answer.Entailed {
				return answer, err
			}
		}
		return search(in, ctx)
	}
}

func (in *inquiry) systemW(ctx context.Context) (Answer, error) {
	args := warily()
	if isOpen(in.Question) {
		// Otherwise each atom of a large base could take a world of its own.
		args = eagerly()
	}
	return in.conclude(ctx, program("rival.lp", "system_w_closure.lp", "answer.lp"), in.contested(in.rank), args...)
}

func relevant(name string) method {
	return func(in *inquiry, ctx context.Context) (Answer, error) {
		facts, _ := factsOf(in.base, in.bearing(), in.Question)
		input := slices.Concat(program("rival.lp", name), facts, in.contested(logic.Infinite))
		shown, satisfiable, err := solve(ctx, in.runner, input, append(warily(), atLevel(in.rank))...)
		if err != nil {
			return Answer{}, err
		}
		if !satisfiable || slices.ContainsFunc(shown, func(t term) bool { return t.name != "set_aside" }) {
			return Answer{}, errNonsense
		}
		known := in.ranksBelow(in.rank)
		for _, t := range shown {
			known = appendFact(known, t.name, t.index+1)
		}
		return in.conclude(ctx, program("relevant.lp", "answer.lp"), known, eagerly()...)
	}
}
