package solve

import (
	"cmp"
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

	findings []analysis.Finding
	checked  bool // findings is set, by the quick pass at least
}

// Outcome is a question of the file, and what has come of it.
type Outcome struct {
	Statement *analysis.Statement
	Question  analysis.Question
	Answer    analysis.Answer
	Pending   bool

	findings []analysis.Finding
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
	return all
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

// Closure returns the closure for questions that name none.
func (s *State) Closure() string { return cmp.Or(s.Base.Closure, s.Settings.Closure) }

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
