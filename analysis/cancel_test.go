package analysis_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/generate"
)

// countdown is a context that ends after it has been looked at so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingAnywhereNeverGivesAWrongResult(t *testing.T) {
	t.Parallel()
	eachSmallBase(t, 100, func(random *rand.Rand, text string) {
		reference, base := rankText(t, text), loadText(t, text)
		var ranking *analysis.Ranking
		for looks := 0; ranking == nil; looks++ {
			ranking, _ = base.Rank(&countdown{t.Context(), looks}, nil)
		}
		if !slices.Equal(ranksOf(ranking), ranksOf(reference)) {
			t.Errorf("ranks %v, want %v", ranksOf(ranking), ranksOf(reference))
		}
		for _, q := range smallQuestions(t, random, 2) {
			var answer analysis.Answer
			for looks := 0; answer.Verdict == analysis.Unknown; looks++ {
				answer = ranking.Answer(&countdown{t.Context(), looks}, q)
			}
			var why *analysis.Explanation
			for looks := 0; why == nil; looks += 1 + looks/8 {
				why, _ = ranking.Explain(&countdown{t.Context(), looks}, q)
			}
			if want := reference.Answer(t.Context(), q); answer != want || why.Answer != want {
				t.Errorf("%v is %v and explained as %v, want %v", q, answer.Verdict, why.Verdict, want.Verdict)
			}
			checkExplanation(t, ranking, q, why)
		}
	})
}

func TestHardQuestionIsUnknownAndHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	ranking := rankText(t, penguins)
	var questions []analysis.Question
	for _, closure := range analysis.Closures() {
		questions = append(questions, ask(t, generate.Pigeonhole(14)+" |~ flies", closure))
	}
	questions = append(questions, ask(t, "bird |~ flies", ""))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var got []analysis.Verdict
	// With no limit, only the easy answer's arrival can end the hard ones.
	ranking.AnswerEach(ctx, questions, 0, func(_ int, a analysis.Answer) {
		got = append(got, a.Verdict)
		cancel()
	})
	if want := append([]analysis.Verdict{analysis.Entailed}, make([]analysis.Verdict, len(questions)-1)...); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	delivered := 0
	ranking.AnswerEach(t.Context(), questions[:2], 50*time.Millisecond, func(_ int, a analysis.Answer) {
		if delivered++; a.Verdict != analysis.Unknown || !errors.Is(a.Err, context.DeadlineExceeded) {
			t.Errorf("at the time limit: %+v", a)
		}
	})
	if delivered != 2 {
		t.Errorf("%d answers to 2 questions", delivered)
	}
}

func TestHardBaseIsNotRanked(t *testing.T) {
	t.Parallel()
	for _, text := range []string{generate.Pigeonhole(14), generate.Pigeonhole(14) + " |~ a"} {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		if ranking, err := loadText(t, text).Rank(ctx, nil); ranking != nil || !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v, %v", ranking, err)
		}
		cancel()
	}
}
