package report

import (
	"hash/maphash"
	"slices"

	"github.com/klm-lang/klm/analysis"
	"github.com/klm-lang/klm/grammar"
)

// effect is one thing that happened to some antecedents.
type effect struct {
	verb        string // for one antecedent, without its ending
	literals    []analysis.Literal
	antecedents []*grammar.Formula
}

func (w diffWriter) conclusions() ChangeSection {
	section := ChangeSection{Heading: "Typical conclusions · " + closuresOf(w.Old.Closure, w.New.Closure)}
	// Of an inconsistent base the headline says all.
	if !w.Old.Ranking.Consistent || !w.New.Ranking.Consistent {
		return section
	}
	// Most edits both give and take, so there is room for two rows to a subject.
	for _, e := range effectsOf(w.Conclusions) {
		if len(section.Rows) >= 2*w.most {
			section.More++
			continue
		}
		var part ChangeSection
		w.describe(&part, e)
		section.Rows = append(section.Rows, part.Rows...)
	}
	return section
}

func (w diffWriter) describe(section *ChangeSection, e *effect) {
	if e.literals == nil {
		w.add(section, e.verb, len(e.antecedents), func(i int) Change {
			return w.asking(quote(e.antecedents[i]), grammar.Claim{Antecedent: e.antecedents[i], Consequent: &grammar.Formula{Op: grammar.False}})
		})
		return
	}
	subject := some(e.antecedents, max(w.most-2, 1), func(f *grammar.Formula) string { return quote(f) }) + " " + e.verb
	switch {
	case e.antecedents[0].Op == grammar.True:
		subject = "Everything (`true`) " + e.verb + "s"
	case len(e.antecedents) == 1:
		subject += "s"
	}
	w.add(section, subject, len(e.literals), func(i int) Change {
		return w.asking(quoteLiteral(e.literals[i]), grammar.Claim{Antecedent: e.antecedents[0], Consequent: e.literals[i].Formula()})
	})
}

// effectsOf joins the antecedents to which the same happened.
func effectsOf(shifts []analysis.Shift) (effects []*effect) {
	// What happened to true is seldom the point of an edit, so the nearest left side goes before it.
	if len(shifts) > 1 && shifts[0].Antecedent.Op == grammar.True {
		shifts = slices.Concat(shifts[1:2], shifts[:1], shifts[2:])
	}
	seed, alike := maphash.MakeSeed(), map[uint64][]*effect{}
	note := func(antecedent *grammar.Formula, verb string, literals []analysis.Literal) {
		key := maphash.String(seed, verb)
		for _, l := range literals {
			key = 31*key + maphash.String(seed, string(l))
		}
		i := slices.IndexFunc(alike[key], func(e *effect) bool { return e.verb == verb && slices.Equal(e.literals, literals) })
		if i < 0 {
			i, alike[key] = len(alike[key]), append(alike[key], &effect{verb: verb, literals: literals})
			effects = append(effects, alike[key][i])
		}
		alike[key][i].antecedents = append(alike[key][i].antecedents, antecedent)
	}
	for _, s := range shifts {
		switch {
		case s.BecameImpossible:
			note(s.Antecedent, "Became impossible:", nil)
		case s.BecamePossible:
			note(s.Antecedent, "Became possible:", nil)
		}
		if len(s.Gained) > 0 {
			note(s.Antecedent, "gain", s.Gained)
		}
		if len(s.Lost) > 0 {
			note(s.Antecedent, "lose", s.Lost)
		}
	}
	return effects
}
