package analysis

import (
	"context"
	"strconv"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/analysis/internal/logic"
)

// The engines.
const (
	EngineBuiltin = "builtin"
	EngineClingo  = "clingo"
)

// Rank tells how exceptional a rule or a formula is, from 0.
type Rank int

// Infinite is the rank of a statement that holds in every possible world, and of an impossible formula.
const Infinite Rank = logic.Infinite

func (r Rank) String() string {
	if r == Infinite {
		return "∞"
	}
	return strconv.Itoa(int(r))
}

// Progress is told how many of the defeasible rules have been ranked.
type Progress func(done, total int)

// Ranking is a ranked base. It is never changed, and safe for concurrent use.
type Ranking struct {
	Base       *Base
	Engine     string
	Version    string // of clingo
	Consistent bool
	Levels     int // the number of finite ranks

	ranks   logic.Ranks
	answers map[Question]Verdict // that clingo gave
	extras  clingoExtras
}

// solution is the built-in engine's work on a base.
type solution struct {
	theory   *builtin.Theory
	ranks    logic.Ranks
	reasoner *builtin.Reasoner // nil if the base is inconsistent
}

// Rank runs BaseRank on the built-in engine. It fails only when ctx ends. progress may be nil.
func (b *Base) Rank(ctx context.Context, progress Progress) (*Ranking, error) {
	solved, err := b.solve(ctx, progress)
	if err != nil {
		return nil, err
	}
	return &Ranking{
		Base: b, Engine: EngineBuiltin, Consistent: solved.theory.Consistent, Levels: solved.ranks.Levels(), ranks: solved.ranks,
	}, nil
}

func (b *Base) solve(ctx context.Context, progress Progress) (*solution, error) {
	return b.solved.get(ctx, func() (*solution, error) { return solve(ctx, b.logic(), progress) })
}

func solve(ctx context.Context, base *logic.Base, progress Progress) (*solution, error) {
	theory, err := builtin.Compile(ctx, base)
	if err != nil {
		return nil, err
	}
	solved := &solution{theory: theory}
	if solved.ranks, err = theory.Rank(ctx, progress); err != nil {
		return nil, err
	}
	if theory.Consistent {
		solved.reasoner = theory.Ranked(solved.ranks)
	}
	return solved, nil
}

// Of returns the rank of one of the base's Statements.
func (r *Ranking) Of(s *Statement) Rank { return Rank(r.ranks[r.Base.ruleOf(s)]) }
