package solve

import (
	"context"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/presentation/report"
)

// maxGrounded is the number of faulty answers whose grounds are sought. An editor shows no more.
const maxGrounded = 500

// expired makes a call give only what takes no solving.
var expired = func() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}()

// answer records each built-in answer as it comes, and passes on the index of each "no".
// The grounds of a failed one can take long to find, so they follow beside the later answers.
func (r *Run) answer(ranking *analysis.Ranking, begun *State, denied chan<- int) {
	faulty, grounded := make(chan int, maxGrounded), 0
	answers := make([]analysis.Answer, len(begun.Outcomes))
	defer r.beside(func() {
		for i := range faulty {
			ctx, cancel := report.Within(r.ctx, begun.Settings.TimeLimit)
			findings := ranking.Judge(ctx, begun.Outcomes[i].Statement, answers[i])
			doubts := begun.Base.Doubts(ctx, begun.Outcomes[i].Statement, answers[i])
			cancel()
			r.update(func(s *State) {
				if outcome := &s.Outcomes[i]; outcome.Answer.Verdict == answers[i].Verdict {
					outcome.findings, outcome.doubts = findings, doubts
				}
			})
		}
	})()
	defer close(faulty)
	defer close(denied)
	var closed []analysis.Question
	var places []int
	for i, question := range begun.questions() {
		if !question.Claim.IsOpen() {
			closed, places = append(closed, question), append(places, i)
		}
	}
	ranking.AnswerEach(r.ctx, closed, begun.Settings.TimeLimit, func(n int, answer analysis.Answer) {
		if r.ctx.Err() != nil {
			return
		}
		i, no := places[n], answer.Verdict == analysis.NotEntailed
		answers[i] = answer
		// It takes solving to see whether a classical "no" was meant as a typical question.
		if (r.record(ranking, i, answer) || no && !closed[n].Claim.Defeasible()) && grounded < maxGrounded {
			grounded++
			faulty <- i
		}
		if no {
			denied <- i
		}
	})
}

// record takes an answer, and reports whether it has findings. The engines answer
// in either order, and clingo's answer is the one that stays.
func (r *Run) record(ranking *analysis.Ranking, i int, answer analysis.Answer) bool {
	findings := ranking.Judge(expired, ranking.Base.Questions[i], answer)
	r.update(func(s *State) {
		outcome := &s.Outcomes[i]
		if outcome.Answer.Engine == analysis.EngineClingo && answer.Engine != analysis.EngineClingo {
			return
		}
		if outcome.Pending || outcome.Answer.Verdict != answer.Verdict {
			outcome.findings, outcome.doubts, outcome.No = findings, nil, analysis.No{}
		}
		outcome.Answer, outcome.Pending = answer, false
	})
	return len(findings) > 0
}
