package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math/big"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/report"
)

type questionJSON struct {
	Text    string `json:"text"`
	Closure string `json:"closure"`
	Engine  string `json:"engine"`
}

type answerJSON struct {
	questionJSON
	Entailed *bool `json:"entailed"`
	Vacuous  bool  `json:"vacuous"`
	noJSON
	Support        []placeJSON      `json:"support,omitzero"`
	SettledBy      string           `json:"settledBy,omitempty"`
	Counterexample map[string]bool  `json:"counterexample,omitzero"`
	Dropped        []placeJSON      `json:"dropped,omitzero"`
	Impacts        []impactJSON     `json:"impacts,omitzero"`
	For            []placeJSON      `json:"for,omitempty"`
	Against        []placeJSON      `json:"against,omitempty"`
	Rivals         []placeJSON      `json:"rivals,omitempty"`
	Warnings       []diagnosticJSON `json:"warnings,omitempty"`
}

type noJSON struct {
	Kind   string `json:"kind,omitempty"`
	KeptBy string `json:"keptBy,omitempty"`
}

func noOf(no analysis.No) noJSON { return noJSON{no.Kind.String(), no.KeptBy} }

type impactJSON struct {
	placeJSON
	Impact *big.Int `json:"impact"`
}

type conclusionsJSON struct {
	questionJSON
	Vacuous    bool               `json:"vacuous"`
	Follows    []analysis.Literal `json:"follows"`
	Unknown    []string           `json:"unknown"`
	Particular []analysis.Literal `json:"particular"`
	Lost       []lossJSON         `json:"lost"`
	Unfinished bool               `json:"unfinished,omitempty"`
	Reasons    []answerJSON       `json:"reasons,omitzero"`
	Warnings   []diagnosticJSON   `json:"warnings,omitempty"`
}

type lossJSON struct {
	Text string `json:"text"`
	placeJSON
	noJSON
}

// streamJSON writes one entry at a time, since each may hold a whole world.
func (r results) streamJSON() error {
	consistent := "null"
	if r.ranking != nil {
		consistent = fmt.Sprint(r.ranking.Consistent)
	}
	fmt.Fprintf(r.out, `{"consistent":%s,"queries":[`, consistent)
	var entry bytes.Buffer
	separator := ""
	for _, in := range r.inquiries {
		for _, reply := range in.replies {
			entry.Reset()
			if err := cmp.Or(encodeJSON(&entry, r.entry(reply)), r.ctx.Err()); err != nil {
				return err
			}
			fmt.Fprintf(r.out, "%s%s", separator, bytes.TrimSpace(entry.Bytes()))
			separator = ","
		}
	}
	if fmt.Fprint(r.out, "]"); r.clingo != nil {
		fmt.Fprintf(r.out, `,"confirmed":%t`, *r.confirmed())
	}
	r.out.line("}")
	return nil
}

func (r results) entry(reply reply) any {
	if reply.question.Claim.IsOpen() {
		return r.conclusionsJSON(reply)
	}
	return r.answerJSON(reply)
}

func (r reply) heading() questionJSON {
	return questionJSON{r.question.Claim.String(), r.answer.Closure, r.answer.Engine}
}

func (r reply) vacuous() bool {
	return r.question.Claim.Defeasible() && (r.answer.Verdict == analysis.Vacuous || r.answer.Verdict == analysis.Inconsistent)
}

func diagnosticsOf(doubts []analysis.Finding) (warnings []diagnosticJSON) {
	for _, doubt := range doubts {
		warnings = append(warnings, diagnosticOf(doubt))
	}
	return warnings
}

func (r results) answerJSON(reply reply) answerJSON {
	entry := answerJSON{questionJSON: reply.heading(), Vacuous: reply.vacuous(), noJSON: noOf(reply.no), Warnings: diagnosticsOf(reply.doubts)}
	if reply.answer.Verdict != analysis.Unknown {
		entry.Entailed = new(reply.answer.Verdict.Holds())
		if r.explain && r.addGrounds(&entry, reply) != nil {
			r.warn("there was no time to explain `%s` under %s", entry.Text, entry.Closure)
		}
	}
	return entry
}

func (r results) addGrounds(entry *answerJSON, reply reply) error {
	_, stop := r.progress("Explaining")
	defer stop()
	ctx, cancel := r.limited()
	defer cancel()
	why, err := r.ranking.Explain(ctx, reply.question)
	if err != nil {
		return err
	}
	if why.Verdict.Holds() {
		entry.Support, entry.SettledBy = placesOf(why.Support), why.SettledBy
		return nil
	}
	entry.Counterexample, entry.Dropped = why.Counterexample, placesOf(why.Dropped)
	if why.Closure == "c-inference" && reply.question.Claim.Defeasible() {
		entry.Impacts = []impactJSON{}
	}
	for _, impact := range why.Impacts {
		entry.Impacts = append(entry.Impacts, impactJSON{placeOf(impact.Rule), impact.Value})
	}
	if reply.no.Kind == analysis.Unclassified {
		return nil
	}
	sides, err := r.ranking.ExplainNo(ctx, reply.question)
	entry.For, entry.Against, entry.Rivals = placesOf(sides.For), placesOf(sides.Against), placesOf(sides.Rivals)
	return err
}

func (r results) conclusionsJSON(asked reply) conclusionsJSON {
	open := asked.open
	if open == nil {
		open = &analysis.Conclusions{Follows: []analysis.Literal{}, Unknown: atomsOf(r.base, asked.question)}
	}
	entry := conclusionsJSON{
		questionJSON: asked.heading(), Vacuous: asked.vacuous(), Follows: open.Follows, Unknown: open.Unknown,
		Particular: append([]analysis.Literal{}, open.Particular...), Lost: []lossJSON{},
		Unfinished: asked.answer.Err != nil, Warnings: diagnosticsOf(asked.doubts),
	}
	for _, loss := range open.Lost {
		entry.Lost = append(entry.Lost, lossJSON{loss.Question.Claim.Consequent.String(), placeOf(loss.Statement), noOf(loss.No)})
	}
	if !r.explain {
		return entry
	}
	var questions []analysis.Question
	for _, group := range report.Open(open) {
		for _, item := range group.Items {
			if !group.Folded {
				questions = append(questions, item.Question)
			}
		}
	}
	if entry.Vacuous {
		questions = append(questions, open.Ask("false"))
	}
	entry.Reasons = []answerJSON{}
	for _, reply := range r.reply(r.ranking, questions) {
		entry.Reasons = append(entry.Reasons, r.answerJSON(reply))
	}
	return entry
}

// atomsOf lists the atoms of a base and a question, in the order of their first use.
func atomsOf(base *analysis.Base, q analysis.Question) []string {
	names, seen := []string{}, map[string]bool{}
	add := func(claim grammar.Claim) {
		for atom := range claim.Atoms() {
			if !seen[atom.Name] {
				names, seen[atom.Name] = append(names, atom.Name), true
			}
		}
	}
	for _, s := range base.Statements {
		add(s.Claim)
	}
	add(q.Claim)
	return names
}
