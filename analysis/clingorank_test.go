package analysis

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/klm-lang/klm/analysis/internal/clingo"
	"github.com/klm-lang/klm/grammar/formats"
	"github.com/klm-lang/klm/internal/testsupport/clingotest"
)

// stallingClingo is the real one, except that it never finishes a program that holds the text.
type stallingClingo struct{ path, text string }

func (s stallingClingo) Run(ctx context.Context, program []byte, args ...string) (clingo.Output, error) {
	if bytes.Contains(program, []byte(s.text)) {
		<-ctx.Done()
		return clingo.Output{}, ctx.Err()
	}
	// A process that stayed alive would keep the test's clock from moving.
	runner, _ := runnerAt(s.path, "")
	defer runner.Close()
	return runner.Run(ctx, program, args...)
}

func (stallingClingo) Close() {}

func TestHardQuestionsCostOnlyTheirOwnConfirmation(t *testing.T) {
	t.Parallel()
	const text = `bird |~ flies
bird |~ has_wings
penguin -> bird
penguin |~ !flies
? penguin & (a <-> b) |~ has_wings under system-w
? penguin & (a <-> c) |~ has_wings under system-w
? penguin |~ has_wings under system-w
? penguin |~ has_wings under rational
? penguin & !bird |~ flies under preferential
? penguin & flies |~ bird under preferential
`
	want := []Verdict{Entailed, Entailed, Entailed, NotEntailed, Vacuous, Entailed}
	for _, test := range []struct {
		name, stall string
		byClingo    []int
		undecided   string
	}{
		{"in the solves that rank", "\nequivalence(", []int{2, 3, 4, 5}, "`penguin & (a <-> b) |~ has_wings` under system-w; `penguin & (a <-> c)"},
		{"in a closure's own program", "no_gain_above", []int{3, 4, 5}, "`penguin |~ has_wings` under system-w"},
	} {
		synctest.Test(t, func(t *testing.T) {
			document, _ := Read("main.klm", []byte(text), formats.Options{})
			base := Load(document, Disk{})
			var questions []Question
			for _, s := range base.Questions {
				questions = append(questions, s.Question(""))
			}
			ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
			defer cancel()
			ranking, err := (&Clingo{runner: stallingClingo{clingotest.Path(t), test.stall}}).Rank(ctx, base, questions, nil)
			if err != nil || ranking.Levels != 2 || len(ranking.answers) != len(test.byClingo) {
				t.Fatalf("%s: %+v, %v", test.name, ranking, err)
			}
			for _, i := range test.byClingo {
				if answer := ranking.Answer(ctx, questions[i]); answer.Engine != EngineClingo || answer.Verdict != want[i] {
					t.Errorf("%s: question %d has %+v", test.name, i, answer)
				}
			}
			if answer := ranking.Answer(ctx, questions[0]); answer.Engine != EngineBuiltin || answer.Verdict != want[0] {
				t.Errorf("%s: the hard question has %+v", test.name, answer)
			}
			if err := ranking.Confirm(ctx); !errors.Is(err, ErrNotCompared) || !strings.Contains(err.Error(), test.undecided) {
				t.Errorf("%s: %v", test.name, err)
			}
			if err := ranking.CrossCheck(ctx); err != nil {
				t.Errorf("%s: %v", test.name, err)
			}
		})
	}
}
