package closures

import (
	"context"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/builtin"
	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
)

// Surveyor bounds the literals that follow from one antecedent after another. It is for one goroutine.
type Surveyor struct {
	Reasoner *builtin.Reasoner
	survey   *builtin.Survey
	cutShort bool // so the survey knows less than it could
}

// Finding is what a Surveyor knows of an antecedent. Closure.Answer decides each doubtful literal.
type Finding struct {
	logic.Bounds
	Rank int32
}

// Follows fails only if it could not even bound the literals. For an impossible antecedent it gives none.
func (v *Surveyor) Follows(ctx context.Context, c *Closure, antecedent *logic.Formula) (Finding, error) {
	return v.run(ctx, func(s builtin.Session, found func(Finding)) {
		in := about(s, antecedent)
		switch {
		case ctx.Err() != nil:
		case in.rank == logic.Infinite:
			found(Finding{Rank: in.rank})
		default:
			found(Finding{in.bound(c, v.prepared(s)), in.rank})
		}
	})
}

// Stated returns literals that a satisfiable formula entails by logic alone.
func (v *Surveyor) Stated(ctx context.Context, f *logic.Formula) (Finding, error) {
	return v.run(ctx, func(s builtin.Session, found func(Finding)) { found(Finding{Bounds: v.prepared(s).Alone(s, f)}) })
}

// run keeps a finding although the context has ended, since bounds stay true.
func (v *Surveyor) run(ctx context.Context, work func(builtin.Session, func(Finding))) (Finding, error) {
	var result *Finding
	_, err := builtin.InSession(ctx, v.Reasoner, func(s builtin.Session) bool {
		work(s, func(f Finding) { result = &f })
		return true
	})
	if result == nil {
		return Finding{}, err
	}
	return *result, nil
}

func (v *Surveyor) prepared(s builtin.Session) *builtin.Survey {
	if v.survey == nil || v.cutShort {
		v.survey = s.NewSurvey()
		v.cutShort = s.Context().Err() != nil
	}
	return v.survey
}

// about makes an inquiry whose neighbourhood is that of the antecedent alone.
func about(s builtin.Session, antecedent *logic.Formula) *inquiry {
	question := &logic.Question{Antecedent: antecedent, Consequent: logic.True, Verifier: antecedent, Falsifier: antecedent}
	return &inquiry{Session: s, Question: question, rank: s.Rank(antecedent)}
}

// bound goes by the inclusions between closures. Of one that it has no case for, it takes only
// that it lies between classical reasoning from rank ∞ and lexicographic closure.
func (in *inquiry) bound(c *Closure, survey *builtin.Survey) logic.Bounds {
	byRank := survey.From(in.Session, in.Antecedent, in.rank)
	switch c.method.(type) {
	case rational:
		return byRank
	case lexicographic:
		return in.acrossReadings(survey, byRank, in.lexicographicReadings)
	case systemW:
		return in.acrossReadings(survey, byRank, in.unbeatenReadings)
	case relevance:
		return logic.Between(in.beyondDispute(survey, byRank), in.acrossReadings(survey, byRank, in.unbeatenReadings).Upper())
	case preferential:
		return logic.Between(survey.From(in.Session, in.Antecedent, logic.Infinite).Sure, byRank.Upper())
	default:
		strict := survey.From(in.Session, in.Antecedent, logic.Infinite)
		return logic.Between(strict.Sure, in.acrossReadings(survey, byRank, in.lexicographicReadings).Upper())
	}
}

// acrossReadings bounds what follows in every reading, which is the rules that one best world of the antecedent keeps.
func (in *inquiry) acrossReadings(survey *builtin.Survey, byRank logic.Bounds, readings func(func(broken []int) bool)) logic.Bounds {
	// Independent conflicts multiply the readings. Past this many, asking about each literal is quicker.
	const mostReadings = 256
	if in.rank == 0 {
		return byRank
	}
	var lower, upper logic.Literals
	count := 0
	for broken := range readings {
		if count == mostReadings || in.Context().Err() != nil {
			break
		}
		reading := survey.Without(in.Session, in.Antecedent, broken)
		if count++; count == 1 {
			lower, upper = reading.Sure, reading.Upper()
		} else {
			lower, upper = lower.Within(reading.Sure), upper.Within(reading.Upper())
		}
	}
	if count == 0 {
		upper = in.everyLiteral()
	}
	if count == mostReadings || in.Context().Err() != nil {
		lower = in.beyondDispute(survey, byRank)
	}
	return logic.Between(lower.With(byRank.Sure), upper)
}

func (in *inquiry) everyLiteral() (all logic.Literals) {
	atoms := in.AtomCount()
	in.Antecedent.EachAtom(func(atom logic.Atom) { atoms = max(atoms, int(atom)+1) })
	all = slices.Repeat(logic.Literals{^uint64(0)}, atoms/32)
	for l := logic.Literal(len(all) * 64); int(l.Atom()) < atoms; l++ {
		all.Add(l)
	}
	return all
}

// beyondDispute returns what follows without any lower-ranked rule that the antecedent can reach.
func (in *inquiry) beyondDispute(survey *builtin.Survey, byRank logic.Bounds) logic.Literals {
	if in.rank == 0 {
		return byRank.Sure
	}
	disputed := slices.DeleteFunc(slices.Concat(in.neighbourhood().layers...), func(rule int) bool { return in.Ranks[rule] >= in.rank })
	if in.Context().Err() != nil {
		return byRank.Sure
	}
	return survey.Without(in.Session, in.Antecedent, disputed).Sure.With(byRank.Sure)
}

// lexicographicReadings yields each set of rules that a lexicographically best world of the antecedent breaks.
func (in *inquiry) lexicographicReadings(yield func(broken []int) bool) {
	near := in.neighbourhood()
	another := near.Solver.NewVar()
	for best := append(in.optimize(in.Antecedent, in.rank), another); near.Solve(best...); {
		_, broken := near.Split(near.World(), slices.Concat(near.layers...))
		if !yield(broken) {
			return
		}
		near.requireOneOf(another, broken)
	}
}

// unbeatenReadings yields each set of rules that a world of the antecedent breaks, which under System W none beats.
func (in *inquiry) unbeatenReadings(yield func(broken []int) bool) {
	near := in.neighbourhood()
	another := near.Guarded(logic.Rule{Consequent: in.Antecedent})
	for near.Solve(another) {
		world, _ := near.improve(near.Goal(in.Antecedent), near.World(), near.layers)
		if _, broken := near.Split(world, slices.Concat(near.layers...)); !yield(broken) {
			return
		}
		near.requireEdge(another, world)
	}
}

// requireEdge makes the guard imply that, at the highest rank where they differ, a world keeps a rule that the given one breaks.
func (n *neighbourhood) requireEdge(guard sat.Lit, world logic.World) {
	for _, layer := range n.layers {
		kept, broken := n.Split(world, layer)
		below := n.Solver.NewVar()
		n.Solver.Add(n.AppendKeepers([]sat.Lit{guard.Not(), below}, broken)...)
		for _, rule := range kept {
			n.Solver.Add(below.Not(), n.Keeps(rule))
		}
		guard = below
	}
	n.Solver.Add(guard.Not())
}
