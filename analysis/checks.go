package analysis

import (
	"context"
	"errors"
	"sync"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/analysis/internal/diagnostics"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/grammar"
)

// checks shows a base to the diagnostics, and reasons for them.
type checks struct {
	base *Base
	view *diagnostics.Base
}

func (b *Base) newChecks() *checks {
	c := &checks{base: b}
	c.view = &diagnostics.Base{
		Documents: each(b.Documents, (*Document).view), Via: map[*diagnostics.Document]*diagnostics.Statement{}, Logic: b.logic, Engine: c,
	}
	c.view.Statements, c.view.Questions = mirror(b.Statements...), mirror(b.Questions...)
	lines := map[*Statement]*diagnostics.Statement{}
	for _, found := range b.Imports {
		lines[found.Statement] = mirror(found.Statement)[0]
		_, unclear := errors.AsType[needsOptions](found.Err)
		c.view.Imports = append(c.view.Imports, diagnostics.Import{
			Statement: lines[found.Statement], Document: found.Document.view(), Err: found.Err, Unclear: unclear,
			PastLimit: errors.Is(found.Err, errImportDepth) || errors.Is(found.Err, errBaseSize) || errors.Is(found.Err, grammar.ErrTooLarge),
		})
	}
	for d, line := range b.via {
		c.view.Via[d.view()] = lines[line]
	}
	for _, m := range b.misnamed {
		c.view.Misnamed = append(c.view.Misnamed, diagnostics.Misnamed{Statement: mirror(m.statement)[0], Err: m.err})
	}
	return c
}

func (d *Document) view() *diagnostics.Document {
	if d == nil {
		return nil
	}
	d.makeView.Do(func() {
		d.viewed = &diagnostics.Document{Path: d.Path, Syntax: d.Syntax, Encoding: d.Encoding, Line: d.line, Origin: d}
	})
	return d.viewed
}

func mirror(statements ...*Statement) []*diagnostics.Statement {
	values, views := make([]diagnostics.Statement, len(statements)), make([]*diagnostics.Statement, len(statements))
	for i, s := range statements {
		values[i] = diagnostics.Statement{Statement: s.Statement, Document: s.Document.view(), Index: s.index, Origin: s}
		views[i] = &values[i]
	}
	return views
}

// set takes some of the base's Statements.
func (c *checks) set(statements []*Statement) []*diagnostics.Statement {
	return each(statements, func(s *Statement) *diagnostics.Statement { return c.view.Statements[s.index] })
}

func (r *Ranking) view() *diagnostics.Ranking {
	return &diagnostics.Ranking{
		Base: r.Base.checks().view, Consistent: r.Consistent,
		Of: func(s *diagnostics.Statement) int { return int(r.Of(r.Base.Statements[s.Index])) },
	}
}

func (r *Ranking) answerView(ctx context.Context, s *Statement, a Answer) diagnostics.Answer {
	view := a.view()
	view.Holds, view.Vacuous, view.Err = a.Verdict.Holds(), a.Verdict == Vacuous, a.Err
	view.Fails = s.Kind != grammar.Query && !s.asksFor(a)
	view.Grounds = sync.OnceValues(func() ([]*diagnostics.Statement, bool) {
		if a.Verdict == Unknown {
			return nil, false
		}
		switch why, err := r.Explain(ctx, Question{Claim: s.Claim, Closure: a.Closure}); {
		case err != nil:
			return nil, false
		case a.Verdict.Holds():
			return r.Base.checks().set(why.Support), true
		default:
			return r.Base.checks().set(why.Dropped), true
		}
	})
	return view
}

// view tells no more than doubts depend on.
func (a Answer) view() diagnostics.Answer {
	return diagnostics.Answer{Refuted: a.Verdict == NotEntailed, Closure: a.Closure}
}

func (c *checks) Reasoner(ctx context.Context) (*builtin.Reasoner, error) {
	solved, err := c.base.solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	return solved.reasoner, nil
}

func (c *checks) Conflict(ctx context.Context) ([]*diagnostics.Statement, error) {
	conflict, err := (&Ranking{Base: c.base}).Conflict(ctx)
	return c.set(conflict), err
}

func (c *checks) Entails(ctx context.Context, claim grammar.Claim, name string) bool {
	closure, err := findClosure(name)
	if err != nil {
		return false
	}
	verdict, err := c.base.decide(ctx, claim, closure)
	return err == nil && verdict == Entailed
}

func (*checks) Possible(ctx context.Context, claims []grammar.Claim, wanted *grammar.Formula) bool {
	changed := compile(claims)
	solved, err := solve(ctx, changed, nil)
	if err != nil || !solved.theory.Consistent {
		return false
	}
	rank, err := solved.reasoner.RankOf(ctx, changed.Formula(wanted))
	return err == nil && rank != logic.Infinite
}

// each converts a list, and keeps nil.
func each[From, To any](items []From, convert func(From) To) []To {
	if items == nil {
		return nil
	}
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
