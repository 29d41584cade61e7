package builtin

import (
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
)

// Reasons for a literal on the trail, besides the clause that forced it.
const (
	wanted  = -1
	guessed = -2
	learnt  = -3 // less the index of the bad guesses that force it
)

// repair tries to reach the goals by flips alone. It is not sure if its guesses keep going wrong.
func (p *prober) repair(keep RuleFilter, goals []*logic.Formula) (found, sure bool) {
	const mostAttempts = 8
	p.badGuesses = p.badGuesses[:0]
	defer func() { p.unmark(p.Core) }()
	for range mostAttempts {
		if !p.start(goals) {
			return false, true
		}
		conflict := p.flip(keep)
		if conflict == none {
			return true, true
		}
		guesses := p.blame(conflict)
		if len(guesses) == 0 {
			return false, true
		}
		p.badGuesses = append(p.badGuesses, guesses)
	}
	return false, false
}

// flip mends each clause that the trail breaks, and returns one that cannot be mended, or none.
func (p *prober) flip(keep RuleFilter) (conflict int32) {
	conflict = none
	mayGuess := false
	// mend reports whether the clause now holds, or is set aside or put off.
	mend := func(index int32) bool {
		p.effort++
		if rule := p.clauses[index].rule; rule != none && !keep(int(rule)) {
			return true
		}
		open, first := 0, sat.Lit(0)
		for _, l := range p.literals(index) {
			if p.chosen[l] {
				return true
			}
			if !p.chosen[l.Not()] {
				if open++; open == 1 {
					first = l
				}
			}
		}
		switch {
		case open == 0:
			conflict = index
		case open == 1:
			p.choose(first, index)
		case mayGuess:
			return p.guess(first)
		default:
			p.broken = append(p.broken, index)
		}
		return open > 0
	}
	for flipped, mended := 0, 0; conflict == none; {
		switch mayGuess = flipped == len(p.trail); {
		case !mayGuess:
			if l := p.trail[flipped]; !p.reference[l] {
				p.release(l.Not(), p.chosen, mend)
			}
			flipped++
		case mended == len(p.broken):
			return none
		case mend(p.broken[mended]):
			mended++
		}
	}
	return conflict
}

// guess chooses a literal and reports true, or its negation if the guess has already gone wrong.
func (p *prober) guess(l sat.Lit) bool {
	for i, bad := range p.badGuesses {
		if !slices.ContainsFunc(bad, func(other sat.Lit) bool { return other != l && !p.chosen[other] }) && slices.Contains(bad, l) {
			p.choose(l.Not(), learnt-int32(i))
			return false
		}
	}
	p.choose(l, guessed)
	return true
}

// blame adds the rules behind a conflict to core, and returns the guesses behind it.
func (p *prober) blame(conflict int32) (guesses []sat.Lit) {
	causes := p.broken[:0]
	causes = append(causes, conflict)
	for i := 0; i < len(causes); i++ {
		var lits []sat.Lit
		if cause := causes[i]; cause >= 0 {
			p.Core, lits = p.appendRule(p.Core, cause), p.literals(cause)
		} else {
			lits = p.badGuesses[learnt-cause]
		}
		for _, l := range lits {
			switch reason := p.reason[l.Var()]; reason {
			case wanted:
			case guessed:
				guesses = append(guesses, signed(l, p.chosen[l]))
			default:
				causes = append(causes, reason)
			}
			p.reason[l.Var()] = wanted
		}
	}
	p.broken = causes
	return guesses
}
