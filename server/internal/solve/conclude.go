package solve

import (
	"context"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/presentation/report"
)

// maxConcluding is how many open questions are worked on at once, so that a hard one holds up no other.
const maxConcluding = 4

// conclude answers the open questions.
func (r *Run) conclude(ranking *analysis.Ranking, begun *State) {
	open := make(chan int, len(begun.Outcomes))
	for i := range begun.Outcomes {
		if begun.Outcomes[i].Question.Claim.IsOpen() {
			open <- i
		}
	}
	close(open)
	for range min(len(open), maxConcluding) {
		defer r.beside(func() {
			for i := range open {
				if r.ctx.Err() == nil {
					r.concludeOne(ranking, begun, i)
				}
			}
		})()
	}
}

func (r *Run) concludeOne(ranking *analysis.Ranking, begun *State, i int) {
	ctx, cancel := context.WithTimeout(r.ctx, begun.Settings.TimeLimit)
	defer cancel()
	conclusions := ranking.Conclude(ctx, begun.Outcomes[i].Question)
	findings := ranking.Judge(ctx, begun.Outcomes[i].Statement, conclusions.Answer)
	r.update(func(s *State) {
		outcome := &s.Outcomes[i]
		// Of two results, the one that clingo shares stays.
		if !outcome.Pending && conclusions.Engine != analysis.EngineClingo {
			return
		}
		outcome.Conclusions, outcome.Answer, outcome.findings, outcome.Pending = conclusions, conclusions.Answer, findings, false
	})
}

// classify tells the kind of each "no". It takes all that have come at once, since slow ones share a limit.
func (r *Run) classify(ranking *analysis.Ranking, begun *State, denied <-chan int) {
	for first := range denied {
		batch := []int{first}
		for len(denied) > 0 {
			batch = append(batch, <-denied)
		}
		questions, answers := make([]analysis.Question, len(batch)), make([]analysis.Answer, len(batch))
		for n, i := range batch {
			questions[n], answers[n].Verdict = begun.Outcomes[i].Question, analysis.NotEntailed
		}
		nos := report.Nos(r.ctx, ranking, questions, answers, begun.Settings.TimeLimit)
		r.update(func(s *State) {
			for n, i := range batch {
				if s.Outcomes[i].Answer.Verdict == analysis.NotEntailed {
					s.Outcomes[i].No = nos[n]
				}
			}
		})
	}
}
