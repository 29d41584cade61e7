package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/internal/text/plain"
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

// inquiry is a claim that was asked under one closure, or under several.
type inquiry struct {
	claim    grammar.Claim
	closures []string
	source   *analysis.Statement // nil for an argument
	answers  []analysis.Answer
}

func (in inquiry) question(i int) analysis.Question {
	return analysis.Question{Claim: in.claim, Closure: in.closures[i]}
}

func (c *queryCommand) Run(t *terminal) error {
	chosen, err := closuresIn(c.Closure)
	if err != nil {
		return err
	}
	if err := c.refuseWithJSON(c.JSON); err != nil {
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
	var questions []analysis.Question
	for _, in := range inquiries {
		for i := range in.closures {
			questions = append(questions, in.question(i))
		}
	}
	ranking, err := e.rank(base, questions)
	var answers []analysis.Answer
	switch {
	case errors.Is(err, errOutOfTime):
		answers = unknownAnswers(questions)
	case err != nil:
		return err
	default:
		answers = e.answer(ranking, questions)
	}
	for i := range inquiries {
		count := len(inquiries[i].closures)
		inquiries[i].answers, answers = answers[:count], answers[count:]
	}
	shown := results{e, base, ranking, inquiries, c.Explain && ranking != nil}
	if failure := shown.print(c.JSON, c.Format); failure != nil || err != nil {
		return cmp.Or(failure, err)
	}
	return e.requireConsistent(ranking)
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
	inquiries, err := c.fromArguments(base, chosen)
	if err != nil {
		return nil, err
	}
	warnOfUnknownAtoms(t, base, inquiries)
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

func (c *queryCommand) fromArguments(base *analysis.Base, chosen []string) ([]inquiry, error) {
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
				return nil, fmt.Errorf("cannot read the question %s: %w", plain.Quote(text, longest), err)
			}
			// A question that names its closure gives the same for every fallback.
			if in := &inquiries[i]; len(in.closures) == 0 || in.closures[0] != q.Closure {
				in.claim, in.closures = q.Claim, append(in.closures, q.Closure)
			}
		}
	}
	return inquiries, nil
}

// warnOfUnknownAtoms keeps a typing slip from passing for a "no".
func warnOfUnknownAtoms(t *terminal, base *analysis.Base, inquiries []inquiry) {
	unknown := map[string]bool{}
	for _, in := range inquiries {
		for atom := range in.claim.Atoms() {
			unknown[atom.Name] = true
		}
	}
	for i := 0; i < len(base.Statements) && len(unknown) > 0; i++ {
		for atom := range base.Statements[i].Claim.Atoms() {
			delete(unknown, atom.Name)
		}
	}
	for _, in := range inquiries {
		for atom := range in.claim.Atoms() {
			if unknown[atom.Name] {
				delete(unknown, atom.Name)
				t.warn("warning: no statement uses `%s`", atom.Name)
			}
		}
	}
}
