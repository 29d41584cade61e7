package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/internal/text/plain"
)

// inquiry is a claim that was asked under one closure, or under several.
type inquiry struct {
	claim    grammar.Claim
	closures []string
	source   *analysis.Statement // nil for an argument
	typed    string              // the argument
	replies  []reply             // one for each closure
}

// reply is all that is known of one question.
type reply struct {
	question analysis.Question
	answer   analysis.Answer
	no       analysis.No
	open     *analysis.Conclusions // for an open question
	doubts   []analysis.Finding
}

func questionsIn(inquiries []inquiry) (questions []analysis.Question) {
	for _, in := range inquiries {
		for _, closure := range in.closures {
			questions = append(questions, analysis.Question{Claim: in.claim, Closure: closure})
		}
	}
	return questions
}

// closuresIn reads the list that --closure takes.
func closuresIn(list string) ([]string, error) {
	var closures []string
	for name := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r == ' ' }) {
		meant := report.SideBySide()
		if !strings.EqualFold(name, "all") {
			closure, err := analysis.ClosureNamed(name)
			if err != nil {
				return nil, fmt.Errorf("--closure: %w, or all", err)
			}
			meant = []string{closure}
		}
		for _, closure := range meant {
			if !slices.Contains(closures, closure) {
				closures = append(closures, closure)
			}
		}
	}
	return closures, nil
}

// gather takes the arguments, then the questions file, or for want of both the base's own questions.
func (c *queryCommand) gather(t *terminal, base *analysis.Base, chosen []string) ([]inquiry, error) {
	inquiries, err := c.fromArguments(t, base, chosen)
	if err != nil {
		return nil, err
	}
	source := base
	if c.Queries != "" {
		if source, err = t.loadQuestions(c.questionFlags, c.From); err != nil {
			return nil, err
		}
	} else if len(inquiries) > 0 {
		return inquiries, nil
	}
	for _, s := range source.Questions {
		in := inquiry{claim: s.Claim, closures: chosen, source: s}
		if len(chosen) == 0 || s.Name != "" {
			in.closures = []string{s.Question(cmp.Or(source.Closure, base.Closure)).Closure}
		}
		inquiries = append(inquiries, in)
	}
	if len(inquiries) == 0 {
		t.warn("%s has no questions; add a line such as `? a |~ b`, or give one as an argument", source.Root.Path)
	}
	return inquiries, nil
}

func (c *queryCommand) fromArguments(t *terminal, base *analysis.Base, chosen []string) ([]inquiry, error) {
	const longest = 80
	fallbacks := chosen
	if len(chosen) == 0 {
		fallbacks = []string{base.Closure}
	}
	inquiries := make([]inquiry, len(c.Questions))
	for i, text := range c.Questions {
		for _, fallback := range fallbacks {
			q, err := analysis.ParseQuestion(text, fallback)
			if err != nil {
				t.complain(base.DoubtsOfText(t.ctx, text, analysis.Answer{}))
				return nil, fmt.Errorf("cannot read the question %s: %w", plain.Quote(text, longest), err)
			}
			// A question that names its closure gives the same for every fallback.
			if in := &inquiries[i]; len(in.closures) == 0 || in.closures[0] != q.Closure {
				in.claim, in.typed, in.closures = q.Claim, text, append(in.closures, q.Closure)
			}
		}
	}
	return inquiries, nil
}
