package solve

import (
	"errors"
	"slices"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/server/internal/settings"
	"github.com/klm-lang/klm/server/internal/workspace"
)

var errAbandoned = errors.New("the analysis failed; the server's log has the cause")

// State is what a run knows at one moment.
type State struct {
	Base     *workspace.Base
	Settings settings.Settings
	Ranking  *analysis.Ranking // nil until ranking has succeeded
	Err      error             // why ranking failed
	Outcomes []Outcome         // one for each of the base's questions
	Solving  bool              // the built-in engine is at work
	Clingo   bool              // clingo is at work
	Check    Check             // of clingo's results against the built-in engine's

	findings []analysis.Finding
	audited  []analysis.Finding
	checked  bool // findings is set, by the quick pass at least
}

// Check is what came of comparing the two engines.
type Check int

// The outcomes of a comparison.
const (
	Unchecked   Check = iota // it has not begun, or is under way
	Agreed                   // on the ranks, and on each answer that clingo has a program for
	NotCompared              // time ran out
	Differed
)

// Outcome is a question of the file, and what has come of it.
type Outcome struct {
	Statement *analysis.Statement
	Question  analysis.Question
	Answer    analysis.Answer
	Pending   bool

	Conclusions *analysis.Conclusions // of an open question
	No          analysis.No           // comes a little after the answer

	findings []analysis.Finding
	doubts   []analysis.Finding // if they took solving
}

// State returns a copy of the run's state.
func (r *Run) State() State {
	r.mu.Lock()
	defer r.mu.Unlock()
	state := r.state
	state.Outcomes = slices.Clone(state.Outcomes)
	return state
}

// Findings returns all that is known to be wrong, in the file and in its imports.
func (s *State) Findings() []analysis.Finding {
	all := slices.Clone(s.findings)
	for i := range s.Outcomes {
		all = append(all, s.Outcomes[i].findings...)
	}
	return append(all, s.audited...)
}

// OutcomeOf finds a question of the root. It gives nil for one under an unknown closure.
func (s *State) OutcomeOf(question *grammar.Statement) *Outcome {
	for i := range s.Outcomes {
		if s.Outcomes[i].Statement.Statement == question {
			return &s.Outcomes[i]
		}
	}
	return nil
}

// Doubts returns the warnings that cast doubt on an answer. It does no solving.
func (s *State) Doubts(outcome *Outcome) []analysis.Finding {
	if outcome.doubts != nil || outcome.Pending {
		return outcome.doubts
	}
	return s.Base.Doubts(expired, outcome.Statement, outcome.Answer)
}

// Confirms reports whether both engines gave an outcome's answer.
func (s *State) Confirms(outcome *Outcome) bool {
	return s.Check == Agreed && outcome.Answer.Engine == analysis.EngineClingo && outcome.Answer.Err == nil
}

// Confirmed reports whether both engines gave the ranks and every answer.
func (s *State) Confirmed() bool {
	return s.Check == Agreed && !slices.ContainsFunc(s.Outcomes, func(o Outcome) bool { return !s.Confirms(&o) })
}

// Closure returns the closure for questions that name none.
func (s *State) Closure() string { return s.Settings.ClosureFor(s.Base.Base) }

// Begin returns the state of a base on which no work has been done.
func Begin(base *workspace.Base, chosen settings.Settings) *State {
	s := &State{Base: base, Settings: chosen, Solving: true, Outcomes: make([]Outcome, len(base.Questions))}
	for i, statement := range base.Questions {
		question := statement.Question(s.Closure())
		s.Outcomes[i] = Outcome{
			Statement: statement, Question: question, Pending: true,
			Answer: analysis.Answer{Verdict: analysis.Unknown, Closure: question.Closure},
		}
	}
	return s
}

// finish leaves nothing pending, however the built-in engine ended.
func (s *State) finish() {
	s.Solving = false
	if s.Ranking == nil && s.Err == nil {
		s.Err = errAbandoned
	}
	for i := range s.Outcomes {
		if outcome := &s.Outcomes[i]; outcome.Pending {
			outcome.Pending, outcome.Answer.Err = false, errAbandoned
			if s.Err != nil {
				outcome.Answer.Err = s.Err
			}
		}
	}
}

func (s *State) questions() []analysis.Question {
	questions := make([]analysis.Question, len(s.Outcomes))
	for i := range questions {
		questions[i] = s.Outcomes[i].Question
	}
	return questions
}
