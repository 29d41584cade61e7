package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/internal/presentation/report"
	"github.com/klm-lang/klm/internal/text/plain"
)

type rankCommand struct {
	File string `arg:"" help:"The base."`
	engineFlags
	inputFlags
}

type rankJSON struct {
	Engine     string          `json:"engine"`
	Consistent bool            `json:"consistent"`
	Statements []statementJSON `json:"statements"`
}

type statementJSON struct {
	placeJSON
	Text string `json:"text"`
	Kind string `json:"kind"`
	Rank any    `json:"rank"`
}

func (c *rankCommand) Run(t *terminal) error {
	base, err := t.load(c.File, c.options())
	if err != nil {
		return err
	}
	e, err := c.start(t)
	if err != nil {
		return err
	}
	defer e.close()
	ranking, err := e.rank(base, nil)
	if err != nil {
		return err
	}
	if c.JSON {
		err = t.printJSON(rankingJSON(ranking))
	} else {
		t.out.ranking(ranking)
	}
	return errors.Join(err, e.requireConsistent(ranking))
}

func rankingJSON(ranking *analysis.Ranking) rankJSON {
	statements := make([]statementJSON, len(ranking.Base.Statements))
	for i, s := range ranking.Base.Statements {
		statements[i] = statementJSON{placeOf(s), s.Claim.String(), report.JSONKind(s), report.JSONRank(ranking.Of(s))}
	}
	return rankJSON{ranking.Engine, ranking.Consistent, statements}
}

func (p *printer) ranking(ranking *analysis.Ranking) {
	statements := slices.Clone(ranking.Base.Statements)
	slices.SortStableFunc(statements, func(a, b *analysis.Statement) int { return cmp.Compare(ranking.Of(a), ranking.Of(b)) })
	for i, s := range statements {
		if rank := ranking.Of(s); i == 0 || rank != ranking.Of(statements[i-1]) {
			p.line(p.paint(bold, "Rank "+rank.String()))
		}
		origin := ""
		if s.Document != ranking.Base.Root {
			origin = p.paint(faint, "  ("+plain.Printable(s.Document.Path)+")")
		}
		fmt.Fprintf(p, "%s  %s%s\n", p.paint(faint, fmt.Sprintf("%6d", s.Line())), plain.Printable(s.Claim.String()), origin)
	}
	p.line(report.Summary(ranking))
}
