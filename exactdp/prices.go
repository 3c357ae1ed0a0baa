package exactdp

import (
	"context"
	"math"
	"slices"

	"freightbid/engine"
)

// pricing bounds what a fleet can still gain. At any prices λ ≥ 0, no plan gains
// more than the sum of the prices plus, for each truck, the most that it could
// gain alone if it paid λ for each load. That holds because a plan gives each
// tender to one truck at most, and the trucks' route trees are exact.
type pricing struct {
	*routeTrees
	gains []engine.Dollars

	value  []engine.Dollars // by route tree, the most that a lone truck gains
	next   []int32          // by route tree, the one at which that truck next takes a load
	excess []int            // by tender, its takers less one
}

// price looks for the prices with the least bound at the start, by subgradient
// steps aimed at the gain of a known plan. It returns them with the value of each
// route tree. Pricing again at every state saves fewer states than it costs.
func price(ctx context.Context, all *routeTrees, gains []engine.Dollars, known engine.Dollars) (prices, values []engine.Dollars) {
	const (
		maxSteps, maxWork = 1000, 200_000_000
		patience          = 40 // steps without progress before the pace is halved
	)
	p := pricing{
		routeTrees: all, gains: gains,
		value: make([]engine.Dollars, len(all.all)), next: make([]int32, len(all.all)), excess: make([]int, len(gains)),
	}
	trial := make([]engine.Dollars, len(gains))
	for i, gain := range gains {
		trial[i] = max(0, gain)
	}
	prices = slices.Clone(trial)
	least, pace, stalled := engine.Dollars(math.Inf(1)), engine.Dollars(1), 0
	for range min(maxSteps, maxWork/(len(all.all)+len(all.starts))) {
		bound := p.evaluate(trial)
		if bound < least {
			least, stalled = bound, 0
			copy(prices, trial)
		} else if stalled++; stalled == patience {
			pace, stalled = pace/2, 0
		}
		if bound <= known || ctx.Err() != nil || !p.step(trial, pace*(bound-known)) {
			break
		}
	}
	p.evaluate(prices)
	return prices, p.value
}

// evaluate returns the bound for the starting fleet.
func (p *pricing) evaluate(prices []engine.Dollars) engine.Dollars {
	for i := int32(1); int(i) < len(p.all); i++ {
		c := &p.all[i]
		p.value[i], p.next[i] = p.value[c.passed], p.next[c.passed]
		if taken := p.gains[c.tender] - prices[c.tender] + p.value[c.taken]; taken > p.value[i] {
			p.value[i], p.next[i] = taken, i
		}
	}
	var bound engine.Dollars
	for i, price := range prices {
		bound += price
		p.excess[i] = -1
	}
	for _, start := range p.starts {
		bound += p.value[start]
		for i := p.next[start]; i != emptyTree; i = p.next[p.all[i].taken] {
			p.excess[p.all[i].tender]++
		}
	}
	return bound
}

// step moves the prices just evaluated so far that, were the bound linear, it
// would fall by drop. It reports false if they cannot be improved.
func (p *pricing) step(prices []engine.Dollars, drop engine.Dollars) bool {
	norm := 0
	for i, excess := range p.excess {
		if excess > 0 || prices[i] > 0 {
			norm += excess * excess
		}
	}
	if norm == 0 {
		return false
	}
	for i, excess := range p.excess {
		prices[i] = max(0, prices[i]+engine.Dollars(drop/engine.Dollars(norm)*engine.Dollars(excess)))
	}
	return true
}
