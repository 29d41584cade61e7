package main

import (
	"strings"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/markup"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/internal/text/plain"
)

// results prints what klm query found.
type results struct {
	*engine
	base      *analysis.Base
	ranking   *analysis.Ranking // nil if ranking ran out of time
	inquiries []inquiry
	explain   bool
}

func (r results) print(asJSON bool, format markup.Format) error {
	switch {
	case r.ctx.Err() != nil:
		return r.ctx.Err()
	case asJSON:
		return r.streamJSON()
	case format != formatText:
		return r.printDocument(format, r.base, r.sections())
	case r.explain:
		for i, in := range r.inquiries {
			if i > 0 {
				r.out.line("")
			}
			r.reasoning(in)
		}
	default:
		r.verdicts()
	}
	return nil
}

// verdicts gives a line to each question, but more to an open one and to one that was asked under several closures.
func (r results) verdicts() {
	var rows [][]string
	for _, in := range r.inquiries {
		if len(in.replies) == 1 && in.replies[0].open == nil {
			rows = append(rows, []string{in.claim.String(), r.verdict(in, in.replies[0])})
			continue
		}
		r.out.table("", rows)
		rows = nil
		if len(in.replies) == 1 {
			r.conclusions(in, in.replies[0])
		} else {
			r.sideBySide(in)
		}
	}
	r.out.table("", rows)
}

func (r results) sideBySide(in inquiry) {
	r.out.line(r.out.paint(bold, plain.Printable(in.claim.String())))
	var rows [][]string
	for _, reply := range in.replies {
		outcome := report.Outcome(reply.answer)
		if reply.open != nil {
			outcome = strings.TrimSuffix(report.OpenVerdict(reply.open), " · "+reply.answer.Closure)
		}
		rows = append(rows, []string{reply.answer.Closure, outcome + r.remarks(in, reply)})
	}
	r.out.table("  ", rows)
	r.drowning(in)
}

func (r results) conclusions(in inquiry, reply reply) {
	describe := report.OpenBlocks
	if r.explain {
		describe = report.OpenReasons
	}
	ctx, cancel := r.limited()
	defer cancel()
	r.headline(in, report.OpenHeading(reply.open)+r.remarks(in, reply))
	r.out.blocks(describe(ctx, r.ranking, reply.open))
}

func (r results) headline(in inquiry, verdict string) {
	r.out.line(r.out.paint(bold, plain.Printable(in.claim.String())) + "  " + r.out.paintVerdict(plain.Printable(verdict)))
}

func (r results) verdict(in inquiry, reply reply) string {
	if reply.open != nil {
		return report.OpenVerdict(reply.open) + r.remarks(in, reply)
	}
	return report.Verdict(reply.question, reply.answer) + r.remarks(in, reply)
}

func (r results) remarks(in inquiry, reply reply) (text string) {
	if kind := report.No(reply.no); kind != "" {
		text += " · " + kind
	}
	if r.clingo != nil && r.ranking != nil {
		text += " · " + report.Engine(r.ranking, reply.answer.Engine)
	}
	if in.source != nil && in.source.Kind != grammar.Query && len(in.replies) == 1 && !in.source.Passes(reply.answer) {
		keyword, _, _ := strings.Cut(in.source.String(), " ")
		text += " · this " + keyword + " fails"
	}
	if len(reply.doubts) > 0 {
		text += " · ⚠ " + plain.Count(len(reply.doubts), "warning")
	}
	return text
}

func (r results) drowning(in inquiry) {
	if r.ranking == nil || in.claim.IsOpen() {
		return
	}
	answers := make([]analysis.Answer, len(in.replies))
	for i, reply := range in.replies {
		answers[i] = reply.answer
	}
	ctx, cancel := r.limited()
	defer cancel()
	r.out.blocks(report.Drowning(ctx, r.ranking, in.claim, answers))
}

func (r results) reasoning(in inquiry) {
	explain := report.Reasoning
	if len(in.replies) > 1 {
		explain = report.Steps
	}
	for i, reply := range in.replies {
		if reply.open != nil {
			r.conclusions(in, reply)
			continue
		}
		_, stop := r.progress("Explaining")
		blocks, _ := explain(r.ctx, r.ranking, reply.question, r.limit)
		if stop(); r.ctx.Err() != nil {
			return
		}
		r.headline(in, r.verdict(in, reply))
		r.out.blocks(blocks)
		if i == 0 && len(in.replies) > 1 {
			r.drowning(in)
		}
		r.out.show()
	}
}

// sections gives a table of the answers, or with --explain a section to each.
func (r results) sections() []report.Section {
	var worked []report.Section
	rows := [][]string{{"Question", "Answer"}}
	for _, in := range r.inquiries {
		for _, reply := range in.replies {
			rows = append(rows, []string{"`" + in.claim.String() + "`", r.verdict(in, reply)})
			if r.explain {
				worked = append(worked, report.Worked(r.ctx, r.ranking, reply.question, r.limit, reply.doubts...))
			}
		}
	}
	if r.explain {
		return worked
	}
	return []report.Section{{Title: "Answers", Blocks: []report.Block{{Rows: rows}}}}
}
