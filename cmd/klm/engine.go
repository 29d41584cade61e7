package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/presentation/report"
)

// engineFlags are shared by the commands that reason.
type engineFlags struct {
	JSON    bool      `help:"Print JSON."`
	Engine  string    `enum:"builtin,clingo" default:"builtin" placeholder:"NAME" help:"builtin (the default) or clingo."`
	Clingo  string    `placeholder:"PATH" help:"The clingo for --engine clingo, or a Python that has it. The default is KLM_CLINGO, or else the one on PATH."`
	Timeout timeLimit `default:"30s" placeholder:"TIME" help:"The limit for ranking and for each question, such as 500ms, 10 or 2m. The default is 30s, and 0 is none."`
}

// refuseFormat fails if --json comes with a --format that asks for something else.
func (f engineFlags) refuseFormat(format string) error {
	if f.JSON && format != formatText {
		return fmt.Errorf("--json and --format %s cannot be used together", format)
	}
	return nil
}

// timeLimit is a duration, or a bare number of seconds.
type timeLimit struct{ time.Duration }

func (l *timeLimit) UnmarshalText(text []byte) (err error) {
	spelt := string(text)
	if _, notNumber := strconv.ParseFloat(spelt, 64); notNumber == nil {
		spelt += "s"
	}
	if l.Duration, err = time.ParseDuration(spelt); err != nil || l.Duration < 0 {
		return fmt.Errorf("%q is not a time such as 500ms, 10s or 2m", text)
	}
	return nil
}

// engine ranks and answers as the flags say.
type engine struct {
	*terminal
	limit  time.Duration
	clingo *analysis.Clingo // nil for the built-in engine
	// unconfirmed is set once a result of this run was not compared between the engines.
	unconfirmed bool
}

func (f engineFlags) start(t *terminal) (*engine, error) {
	const startLimit = 30 * time.Second
	e := &engine{terminal: t, limit: f.Timeout.Duration}
	if f.Engine != analysis.EngineClingo {
		return e, nil
	}
	// A slow start is no reason to fail a short limit, but a hung one must not outlast it for long.
	ctx, cancel := context.WithTimeout(t.ctx, min(startLimit, e.limit+5*time.Second))
	defer cancel()
	var err error
	e.clingo, err = analysis.FindClingo(ctx, analysis.ClingoOptions{Path: f.Clingo})
	return e, err
}

func (e *engine) close() {
	if e.clingo != nil {
		e.clingo.Close()
	}
}

func (e *engine) limited() (context.Context, context.CancelFunc) {
	return report.Within(e.ctx, e.limit)
}

var errOutOfTime = errors.New("the ranks are unknown: out of time; raise --timeout")

// rank falls back on the built-in engine if clingo is too slow, which one hard question can make it.
func (e *engine) rank(base *analysis.Base, questions []analysis.Question) (*analysis.Ranking, error) {
	ranking, err := e.rankWith(e.clingo, base, questions)
	if e.clingo != nil && errors.Is(err, context.DeadlineExceeded) {
		e.warn("%s: clingo ran out of time, so the built-in engine takes over, and nothing is confirmed", base.Root.Path)
		e.unconfirmed = true
		ranking, err = e.rankWith(nil, base, questions)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		err = errOutOfTime
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", base.Root.Path, err)
	}
	return ranking, nil
}

func (e *engine) rankWith(clingo *analysis.Clingo, base *analysis.Base, questions []analysis.Question) (*analysis.Ranking, error) {
	progress, stop := e.progress("Ranking")
	defer stop()
	ctx, cancel := e.limited()
	defer cancel()
	if clingo == nil {
		return base.Rank(ctx, progress)
	}
	ranking, err := clingo.Rank(ctx, base, questions, progress)
	if err != nil {
		return nil, err
	}
	stop()
	return ranking, e.confirm(ranking)
}

func (e *engine) confirm(ranking *analysis.Ranking) error {
	_, stop := e.progress("Comparing the engines")
	ctx, cancel := e.limited()
	defer cancel()
	err := ranking.Confirm(ctx)
	if stop(); !errors.Is(err, analysis.ErrNotCompared) {
		return err
	}
	if e.unconfirmed = true; e.ctx.Err() == nil {
		e.warn("%s: not confirmed: %v; raise --timeout", ranking.Base.Root.Path, err)
	}
	return nil
}

// confirmed tells whether both engines finished and agree. It is nil unless clingo was asked for.
func (e *engine) confirmed() *bool {
	if e.clingo == nil {
		return nil
	}
	return new(!e.unconfirmed)
}

func (e *engine) answer(ranking *analysis.Ranking, questions []analysis.Question) []analysis.Answer {
	progress, stop := e.progress("Answering")
	defer stop()
	answers, done := make([]analysis.Answer, len(questions)), 0
	ranking.AnswerEach(e.ctx, questions, e.limit, func(i int, a analysis.Answer) {
		answers[i], done = a, done+1
		progress(done, len(questions))
	})
	return answers
}

// requireConsistent shows the conflict of an inconsistent base.
func (e *engine) requireConsistent(ranking *analysis.Ranking) error {
	if ranking.Consistent {
		return nil
	}
	e.out.show()
	ctx, cancel := e.limited()
	defer cancel()
	findings, err := ranking.Findings(ctx)
	if err != nil {
		e.warn("%s: the base is inconsistent, but there was no time to find the conflict", ranking.Base.Root.Path)
	}
	findings = slices.DeleteFunc(findings, func(f analysis.Finding) bool { return f.Code != "inconsistent" })
	e.complain(findings[:min(len(findings), 1)])
	return exitCode(exitProblem)
}
