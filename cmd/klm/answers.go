package main

import (
	"context"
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

type queryJSON struct {
	Consistent *bool        `json:"consistent"`
	Queries    []answerJSON `json:"queries"`
}

type answerJSON struct {
	Text           string          `json:"text"`
	Closure        string          `json:"closure"`
	Engine         string          `json:"engine"`
	Entailed       *bool           `json:"entailed"`
	Vacuous        bool            `json:"vacuous"`
	Support        []placeJSON     `json:"support,omitzero"`
	Counterexample map[string]bool `json:"counterexample,omitzero"`
	Dropped        []placeJSON     `json:"dropped,omitzero"`
}

func unknownAnswers(questions []analysis.Question) []analysis.Answer {
	answers := make([]analysis.Answer, len(questions))
	for i, q := range questions {
		answers[i] = analysis.Answer{Closure: q.Closure, Engine: analysis.EngineBuiltin, Err: context.DeadlineExceeded}
	}
	return answers
}

func (r results) print(asJSON bool, format markup.Format) error {
	switch {
	case r.ctx.Err() != nil:
		return r.ctx.Err()
	case asJSON:
		return r.printJSON(r.json())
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

func (r results) json() queryJSON {
	result := queryJSON{Queries: []answerJSON{}}
	if r.ranking != nil {
		result.Consistent = &r.ranking.Consistent
	}
	for _, in := range r.inquiries {
		for i, a := range in.answers {
			entry := answerJSON{
				Text: in.claim.String(), Closure: a.Closure, Engine: a.Engine,
				Vacuous: in.claim.Defeasible() && (a.Verdict == analysis.Vacuous || a.Verdict == analysis.Inconsistent),
			}
			if a.Verdict != analysis.Unknown {
				entry.Entailed = new(a.Verdict.Holds())
				if r.explain {
					r.addGrounds(&entry, in.question(i))
				}
			}
			result.Queries = append(result.Queries, entry)
		}
	}
	return result
}

func (r results) addGrounds(entry *answerJSON, q analysis.Question) {
	_, stop := r.progress("Explaining")
	ctx, cancel := r.limited()
	defer cancel()
	why, err := r.ranking.Explain(ctx, q)
	switch stop(); {
	case err != nil:
		r.warn("there was no time to explain `%s` under %s", entry.Text, entry.Closure)
	case why.Verdict.Holds():
		entry.Support = placesOf(why.Support)
	default:
		entry.Counterexample, entry.Dropped = why.Counterexample, placesOf(why.Dropped)
	}
}

// verdicts gives a line to each question, but a table to one that was asked under every closure.
func (r results) verdicts() {
	var rows [][]string
	for _, in := range r.inquiries {
		if len(in.answers) == 1 {
			rows = append(rows, []string{in.claim.String(), r.verdict(in, 0)})
			continue
		}
		r.out.table("", rows)
		rows = nil
		r.out.line(r.out.paint(bold, plain.Printable(in.claim.String())))
		var sideBySide [][]string
		for _, a := range in.answers {
			sideBySide = append(sideBySide, []string{a.Closure, report.Outcome(a) + r.remarks(in, a)})
		}
		r.out.table("  ", sideBySide)
		r.drowning(in)
	}
	r.out.table("", rows)
}

func (r results) verdict(in inquiry, i int) string {
	return report.Verdict(in.question(i), in.answers[i]) + r.remarks(in, in.answers[i])
}

func (r results) remarks(in inquiry, a analysis.Answer) (text string) {
	if r.clingo != nil && r.ranking != nil {
		text += " · " + report.Engine(r.ranking, a.Engine)
	}
	if in.source != nil && in.source.Kind != grammar.Query && len(in.answers) == 1 && !in.source.Passes(a) {
		keyword, _, _ := strings.Cut(in.source.String(), " ")
		text += " · this " + keyword + " fails"
	}
	return text
}

func (r results) drowning(in inquiry) {
	if r.ranking != nil {
		ctx, cancel := r.limited()
		defer cancel()
		r.out.blocks(report.Drowning(ctx, r.ranking, in.claim, in.answers))
	}
}

func (r results) reasoning(in inquiry) {
	explain := report.Reasoning
	if len(in.answers) > 1 {
		explain = report.Steps
	}
	for i := range in.answers {
		_, stop := r.progress("Explaining")
		blocks, _ := explain(r.ctx, r.ranking, in.question(i), r.limit)
		if stop(); r.ctx.Err() != nil {
			return
		}
		r.out.line(r.out.paint(bold, plain.Printable(in.claim.String())) + "  " + r.out.paintVerdict(r.verdict(in, i)))
		r.out.blocks(blocks)
		if i == 0 && len(in.answers) > 1 {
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
		for i := range in.answers {
			rows = append(rows, []string{"`" + in.claim.String() + "`", r.verdict(in, i)})
			if r.explain {
				worked = append(worked, report.Worked(r.ctx, r.ranking, in.question(i), r.limit))
			}
		}
	}
	if r.explain {
		return worked
	}
	return []report.Section{{Title: "Answers", Blocks: []report.Block{{Rows: rows}}}}
}
