package sat

import (
	"context"
	"slices"
)

// Wish is Solve, but its model also grants each wish in turn, unless the assumptions and the wishes granted before rule it out.
func (s *Solver) Wish(ctx context.Context, assumptions, wishes []Lit) (bool, error) {
	return s.solve(ctx, slices.Concat(assumptions, wishes), len(assumptions))
}

// RuledOutBy reports whether the last Wish found that the first so many of its assumptions and wishes,
// as far as it granted them, rule out a literal. No clause may have been added since.
func (s *Solver) RuledOutBy(l Lit, count int) bool { return s.isTrue[l.Not()] && s.levelOf(l) <= count }

// Clashes returns disjoint sets of the given wishes, none of which can be granted whole along with all that came
// before them in the last Wish. There is one at least if it refused any. They start at the given position among
// its assumptions and wishes, and no clause may have been added since.
func (s *Solver) Clashes(wishes []Lit, position int) (clashes [][]Lit) {
	walkOf := map[int]int{} // by variable
	for walk, refused := range wishes {
		if s.isTrue[refused] {
			continue
		}
		clash, disjoint := []Lit{refused}, true
		for todo := []Lit{refused.Not()}; len(todo) > 0 && disjoint; {
			l := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			earlier, visited := walkOf[l.Var()]
			if disjoint = !visited || earlier == walk; visited || s.levelOf(l) <= position {
				continue
			}
			walkOf[l.Var()] = walk
			if reason := s.vars[l.Var()].reason; reason == noClause {
				clash = append(clash, l)
			} else {
				for _, cause := range s.literals(reason)[1:] {
					todo = append(todo, cause.Not())
				}
			}
		}
		if disjoint {
			clashes = append(clashes, clash)
		}
	}
	return clashes
}
