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

// answer records each built-in answer as it comes. The grounds of a failed one
// can take long to find, so they follow beside the later answers.
func (r *Run) answer(ranking *analysis.Ranking, begun *State) {
	faulty, grounded := make(chan int, maxGrounded), 0
	answers := make([]analysis.Answer, len(begun.Outcomes))
	defer r.beside(func() {
		for i := range faulty {
			ctx, cancel := report.Within(r.ctx, begun.Settings.TimeLimit)
			findings := ranking.Judge(ctx, begun.Outcomes[i].Statement, answers[i])
			cancel()
			r.update(func(s *State) {
				if outcome := &s.Outcomes[i]; outcome.Answer.Verdict == answers[i].Verdict {
					outcome.findings = findings
				}
			})
		}
	})()
	defer close(faulty)
	ranking.AnswerEach(r.ctx, begun.questions(), begun.Settings.TimeLimit, func(i int, answer analysis.Answer) {
		if answers[i] = answer; r.ctx.Err() == nil && r.record(ranking, i, answer) && grounded < maxGrounded {
			grounded++
			faulty <- i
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
			outcome.findings = findings
		}
		outcome.Answer, outcome.Pending = answer, false
	})
	return len(findings) > 0
}
