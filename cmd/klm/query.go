package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/report"
)

type queryCommand struct {
	File      string   `arg:"" help:"The base."`
	Questions []string `arg:"" optional:"" name:"question" sep:"none" help:"Questions in .klm syntax, such as 'penguin |~ flies'."`
	Closure   string   `placeholder:"NAMES" help:"For questions with no \"under\": ${closures}, all, or a list such as all,c-inference."`
	Explain   bool     `help:"Give the reasoning for each answer."`
	questionFlags
	formatFlag
	engineFlags
	inputFlags
}

func (c *queryCommand) Run(t *terminal) error {
	chosen, err := closuresIn(c.Closure)
	if err != nil {
		return err
	}
	if err := c.refuseFormat(string(c.Format)); err != nil {
		return err
	}
	if c.File == "-" && c.Queries == "-" {
		return errTwoFromStdin
	}
	base, err := t.load(c.File, c.options())
	if err != nil {
		return err
	}
	if len(base.Statements) == 0 && len(base.Questions) > 0 {
		t.warn("warning: %s has questions but no rules; to ask them of another base, give it as --queries", base.Root.Path)
	}
	inquiries, err := c.gather(t, base, chosen)
	if err != nil {
		return err
	}
	e, err := c.start(t)
	if err != nil {
		return err
	}
	defer e.close()
	questions := questionsIn(inquiries)
	ranking, err := e.rank(base, questions)
	if err != nil && !errors.Is(err, errOutOfTime) {
		return err
	}
	shown := results{e, base, ranking, inquiries, c.Explain && ranking != nil}
	shown.fill(e.reply(ranking, questions))
	if failure := shown.print(c.JSON, c.Format); failure != nil || err != nil {
		return cmp.Or(failure, err)
	}
	return e.requireConsistent(ranking)
}

// reply answers the questions. Without a ranking, each is unknown.
func (e *engine) reply(ranking *analysis.Ranking, questions []analysis.Question) []reply {
	replies := make([]reply, len(questions))
	var closed []analysis.Question
	var places []int
	for i, q := range questions {
		r := &replies[i]
		switch r.question = q; {
		case ranking == nil:
			r.answer = analysis.Answer{Closure: q.Closure, Engine: analysis.EngineBuiltin, Err: context.DeadlineExceeded}
		case q.Claim.IsOpen():
			r.open = e.conclude(ranking, q)
			r.answer = r.open.Answer
		default:
			closed, places = append(closed, q), append(places, i)
		}
	}
	if len(closed) > 0 {
		answers := e.answer(ranking, closed)
		for i, no := range report.Nos(e.ctx, ranking, closed, answers, e.limit) {
			replies[places[i]].answer, replies[places[i]].no = answers[i], no
		}
	}
	return replies
}

func (e *engine) conclude(ranking *analysis.Ranking, q analysis.Question) *analysis.Conclusions {
	_, stop := e.progress("Concluding")
	defer stop()
	ctx, cancel := e.limited()
	defer cancel()
	return ranking.Conclude(ctx, q)
}

// fill hands each inquiry its replies, and warns once of each thing that casts doubt on one.
func (r results) fill(replies []reply) {
	type warning struct {
		document *analysis.Document
		span     grammar.Span
		message  string
	}
	ctx, cancel := r.limited()
	defer cancel()
	var doubts []analysis.Finding
	seen := map[warning]bool{}
	for i := range r.inquiries {
		in := &r.inquiries[i]
		in.replies, replies = replies[:len(in.closures)], replies[len(in.closures):]
		for j := range in.replies {
			reply := &in.replies[j]
			if in.source == nil {
				reply.doubts = r.base.DoubtsOfText(ctx, in.typed, reply.answer)
			} else {
				reply.doubts = r.base.Doubts(ctx, in.source, reply.answer)
			}
			for _, doubt := range reply.doubts {
				key := warning{doubt.Document, doubt.Span, doubt.Message}
				if doubt.Document.Path == "" {
					key.document = nil // an argument is read anew for each closure
				}
				if !seen[key] {
					seen[key], doubts = true, append(doubts, doubt)
				}
			}
		}
	}
	if r.ctx.Err() == nil {
		r.complain(doubts)
	}
}
