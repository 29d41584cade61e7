package closures

import (
	"math/big"
	"slices"

	"github.com/klm-lang/klm/analysis/internal/logic"
	"github.com/klm-lang/klm/analysis/internal/sat"
)

// impacts tells what a world pays for breaking each rule. A rule left out may not be broken at all.
// The numbers are shared, and never changed.
type impacts map[int]*big.Int

func (m impacts) cost(broken []int) *big.Int {
	sum := new(big.Int)
	for _, rule := range broken {
		sum.Add(sum, m[rule])
	}
	return sum
}

// pricedWish is a literal, and what it costs if it fails.
type pricedWish struct {
	sat.Lit
	price *big.Int
}

// cheapest returns a world of the goal that costs least, and breaks no rule needlessly. It returns nil
// if there is none within the limit, which may be nil. It is grantMost with weights: a core costs
// as much as its cheapest wish, and the others stay wishes for what is left of their price.
func (n *neighbourhood) cheapest(goal *logic.Formula, m impacts, limit *big.Int) logic.World {
	rules, settled := slices.Concat(n.layers...), []sat.Lit{n.Goal(goal)}
	var wishes, held []pricedWish
	for _, rule := range rules {
		if price, breakable := m[rule]; !breakable {
			settled = append(settled, n.Keeps(rule))
		} else if price.Sign() > 0 {
			wishes = append(wishes, pricedWish{n.Keeps(rule), price})
		}
	}
	for paid := new(big.Int); limit == nil || paid.Cmp(limit) <= 0; {
		// With the dearest first, cores form among them, and prices are not split into crumbs.
		slices.SortStableFunc(wishes, func(a, b pricedWish) int { return b.price.Cmp(a.price) })
		assumptions := slices.Clip(settled)
		for _, w := range wishes {
			assumptions = append(assumptions, w.Lit)
		}
		if n.Solve(assumptions...) {
			if len(held) == 0 {
				world, _ := n.improve(settled[0], n.World(), [][]int{rules})
				return world
			}
			wishes, held = append(wishes, held...), nil
			continue
		}
		core, least := chargeCore(wishes, n.Solver.Core())
		if len(core) == 0 {
			break
		}
		paid.Add(paid, least)
		wishes = slices.DeleteFunc(wishes, func(w pricedWish) bool { return w.price.Sign() == 0 })
		for _, l := range n.allButOne(core) {
			held = append(held, pricedWish{l, least})
		}
	}
	return nil
}

// chargeCore returns the blamed ones of some wishes that are sorted dearest first, and takes their least price off each.
func chargeCore(wishes []pricedWish, blamed []sat.Lit) (core []sat.Lit, least *big.Int) {
	isBlamed := make(map[sat.Lit]bool, len(blamed))
	for _, l := range blamed {
		isBlamed[l] = true
	}
	for i, w := range slices.Backward(wishes) {
		if isBlamed[w.Lit] {
			if least == nil {
				least = w.price
			}
			core, wishes[i].price = append(core, w.Lit), new(big.Int).Sub(w.price, least)
		}
	}
	return core, least
}
