package analysis

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"time"

	"github.com/klm-lang/klm/grammar"
)

// prove tests whether, for every rank, the statements of that rank and above have the same worlds
// in both bases. If they do not, it returns questions of which at least one tells the bases apart.
func (c *differ) prove(ctx context.Context) (telling []grammar.Claim) {
	lowest := Infinite
	var err error
	for n, own := range c.sides {
		other := c.sides[1-n]
		for rule, s := range own.stating {
			if s == nil || err != nil {
				continue
			}
			rank := own.Ranking.Of(s)
			if twin := other.stating[rule]; twin != nil && other.Ranking.Of(twin) >= rank {
				continue
			}
			// Each rank of the other base, up to this one, must rule out the worlds that break the statement.
			var broken Rank
			if broken, err = other.Ranking.RankOf(ctx, breach(s.Claim)); err == nil && broken <= rank && broken < lowest {
				lowest, telling = broken, own.telling(s, broken)
			}
		}
	}
	apart := telling != nil || len(c.Ranks) > 0
	c.Same, c.Proved = !apart && err == nil, apart || err == nil
	if !c.Proved {
		c.Err = err
	}
	return telling
}

// breach describes the worlds that break a claim.
func breach(claim grammar.Claim) *grammar.Formula {
	if !claim.Defeasible() {
		return negated(claim.Consequent)
	}
	return joined(grammar.And, claim.Antecedent, negated(claim.Consequent))
}

// telling takes a statement that the other base lets a world of the given rank break, though this one
// does not. If the bases agree below that rank, then only this one prefers a formula of that rank to such a world.
func (s *side) telling(statement *Statement, rank Rank) []grammar.Claim {
	claim := statement.Claim
	if !claim.Defeasible() {
		return []grammar.Claim{claim}
	}
	material := joined(grammar.Implies, claim.Antecedent, claim.Consequent)
	if s.Ranking.Of(statement) == Infinite {
		return []grammar.Claim{claim, {Consequent: material}}
	}
	yardstick := truth
	if rank > 0 {
		statements := s.Ranking.Base.Statements
		yardstick = statements[slices.IndexFunc(statements, func(other *Statement) bool { return s.Ranking.Of(other) == rank })].Claim.Antecedent
	}
	return []grammar.Claim{claim, {Antecedent: joined(grammar.Or, breach(claim), yardstick), Consequent: material}}
}

func joined(op grammar.Op, args ...*grammar.Formula) *grammar.Formula {
	return &grammar.Formula{Op: op, Args: args}
}

func negated(f *grammar.Formula) *grammar.Formula {
	if f.Op == grammar.Not {
		return f.Args[0]
	}
	return joined(grammar.Not, f)
}

// findWitness starts from a question that is sure to tell, and then looks for a while for shorter ones.
func (c *differ) findWitness(ctx context.Context, telling []grammar.Claim) {
	const searchLimit, tryLimit = 2 * time.Second, 250 * time.Millisecond
	for _, claim := range append([]grammar.Claim{{Consequent: falsehood}}, telling...) {
		if c.offer(ctx, claim) {
			break
		}
	}
	within(ctx, searchLimit, func(ctx context.Context) {
		tells := func(claim grammar.Claim) (told bool) {
			if c.Witness == nil || isHandier(claim, c.Witness.Claim) {
				within(ctx, tryLimit, func(ctx context.Context) { told = c.offer(ctx, claim) })
			}
			return told
		}
		for _, guesses := range []iter.Seq[grammar.Claim]{c.shorter, c.seenChanges, c.smallClaims, c.shorter} {
			for claim := range guesses {
				if tells(claim); ctx.Err() != nil {
					return
				}
			}
		}
	})
	if c.Witness != nil {
		c.Proved, c.Unspellable = true, unspellable(c.Witness.Claim)
	} else {
		c.Err = cmp.Or(c.Err, ctx.Err())
	}
}

// offer makes a claim the witness if it is entailed by just one base.
func (c *differ) offer(ctx context.Context, claim grammar.Claim) bool {
	before, after := c.Old.Ranking.Answer(ctx, Question{Claim: claim}), c.New.Ranking.Answer(ctx, Question{Claim: claim})
	if before.Verdict == Unknown || after.Verdict == Unknown || before.Verdict.Holds() == after.Verdict.Holds() {
		return false
	}
	c.Witness = &Flip{grammar.Claim{Antecedent: ungrouped(claim.Antecedent), Consequent: ungrouped(claim.Consequent)}, before, after, nil}
	return true
}

func ungrouped(f *grammar.Formula) *grammar.Formula {
	if f == nil {
		return nil
	}
	bare := &grammar.Formula{Op: f.Op, Name: f.Name}
	for _, arg := range f.Args {
		bare.Args = append(bare.Args, ungrouped(arg))
	}
	return bare
}

// isHandier prefers a question that can be typed, and then a shorter one.
func isHandier(claim, other grammar.Claim) bool {
	if typable := unspellable(claim) == ""; typable != (unspellable(other) == "") {
		return typable
	}
	return sizeOf(claim) < sizeOf(other)
}

// unspellable returns an atom that only another format can name, such as InfOCF's "top", if the claim has one.
func unspellable(claim grammar.Claim) string {
	for atom := range claim.Atoms() {
		if read, _ := grammar.AtomName(atom.Name); read != atom.Name {
			return atom.Name
		}
	}
	return ""
}

// sizeOf counts a claim's atoms, constants and connectives.
func sizeOf(claim grammar.Claim) int {
	var size func(f *grammar.Formula) int
	size = func(f *grammar.Formula) int {
		total := max(len(f.Args)-1, 1)
		for _, arg := range f.Args {
			total += size(arg)
		}
		return total
	}
	if !claim.Defeasible() {
		return size(claim.Consequent)
	}
	return size(claim.Antecedent) + 1 + size(claim.Consequent)
}

// seenChanges yields the first of the changes that the comparison has found.
func (c *differ) seenChanges(yield func(grammar.Claim) bool) {
	const most = 100
	var claims []grammar.Claim
	for _, s := range c.Conclusions[:min(len(c.Conclusions), most)] {
		if s.BecameImpossible || s.BecamePossible {
			claims = append(claims, grammar.Claim{Consequent: negated(s.Antecedent)})
		}
		for _, l := range slices.Concat(s.Gained[:min(len(s.Gained), most)], s.Lost[:min(len(s.Lost), most)]) {
			claims = append(claims, grammar.Claim{Antecedent: s.Antecedent, Consequent: l.Formula()})
		}
	}
	for _, flip := range c.Answers {
		claims = append(claims, flip.Claim)
	}
	for _, s := range slices.Concat(c.Added, c.Removed) {
		claims = append(claims, s.Claim)
	}
	slices.Values(claims)(yield)
}

// smallClaims yields claims of up to three literals over the atoms nearest to the edit.
func (c *differ) smallClaims(yield func(grammar.Claim) bool) {
	const mostAtoms = 6
	var literals []*grammar.Formula
	for _, sign := range []string{"", "!"} {
		for _, name := range c.atoms[:min(len(c.atoms), mostAtoms)] {
			literals = append(literals, Literal(sign+name).Formula())
		}
	}
	antecedents := append([]*grammar.Formula{nil, truth}, literals...)
	for i, a := range literals {
		for _, b := range literals[:i] {
			antecedents = append(antecedents, joined(grammar.And, b, a), joined(grammar.Or, b, a))
		}
	}
	for _, antecedent := range antecedents {
		for _, l := range literals {
			if !yield(grammar.Claim{Antecedent: antecedent, Consequent: l}) {
				return
			}
		}
	}
}

// shorter yields the witness with a part left out, and starts afresh whenever one of them has become the witness.
func (c *differ) shorter(yield func(grammar.Claim) bool) {
	for tried := (*Flip)(nil); tried != c.Witness; {
		tried = c.Witness
		claim, going := tried.Claim, true
		try := func(antecedent, consequent *grammar.Formula) bool {
			going = yield(grammar.Claim{Antecedent: antecedent, Consequent: consequent})
			return going && tried == c.Witness
		}
		_ = (!claim.Defeasible() || try(truth, claim.Consequent) &&
			eachPruned(claim.Antecedent, func(f *grammar.Formula) bool { return try(f, claim.Consequent) })) &&
			eachPruned(claim.Consequent, func(f *grammar.Formula) bool { return try(claim.Antecedent, f) })
		if !going {
			return
		}
	}
}

// eachPruned visits the formula with one part left out, until that returns false.
func eachPruned(f *grammar.Formula, visit func(*grammar.Formula) bool) bool {
	for i, arg := range f.Args {
		kept := arg
		if f.Op == grammar.Implies && i == 0 {
			kept = negated(arg)
		}
		if !visit(kept) || len(f.Args) > 2 && !visit(joined(f.Op, slices.Delete(slices.Clone(f.Args), i, i+1)...)) {
			return false
		}
	}
	for i, arg := range f.Args {
		if !eachPruned(arg, func(pruned *grammar.Formula) bool {
			return visit(joined(f.Op, slices.Replace(slices.Clone(f.Args), i, i+1, pruned)...))
		}) {
			return false
		}
	}
	return true
}
