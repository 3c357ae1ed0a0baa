// Package relax bounds what one truck alone can earn when tenders have prices.
//
// It does so in two ways, both built on the rest patterns of clocks.go, which say
// how a job can go for a whole box of clock readings. Those of the legal hours of
// service are in fmcsa.go.
//
//   - A [Graph] starts from prices and finds the trucks' values. A state is a market,
//     a lower bound on the free hour, and a bin that holds both clocks. Each real
//     itinerary is a path, so the longest path is an upper bound. Its memory grows
//     with the tenders.
//   - A [Table] starts from the trucks' values and finds the prices, one tender at a
//     time. Its memory does not grow with the tenders.
//
// docs/certified.md has the proofs.
package relax

import (
	"math"

	"freightbid/engine"
	"freightbid/soa"
)

// Problem is an instance, in memory.
type Problem struct {
	Rules     soa.Rules
	Tenders   []engine.Tender
	Trucks    []engine.Truck
	Terminal  []float64 // ω V, by market
	FleetCost float64
}

// NewProblem reads an instance's stream and fleet.
func NewProblem(instance engine.Instance) *Problem {
	model := instance.Model()
	p := &Problem{Rules: model.Rules(), Tenders: instance.AllTenders(), Trucks: instance.Trucks()}
	p.FleetCost = float64(model.FleetCost(len(p.Trucks)))
	for m := range model.Network().Markets() {
		p.Terminal = append(p.Terminal, float64(model.TerminalValue(engine.Market(m))))
	}
	return p
}

// TypicalProfit is the mean size of a tender's profit, and at least a dollar. It
// sets the scale of every search.
func (p *Problem) TypicalProfit() float64 {
	typical := 1.0
	for j := range p.Tenders {
		typical += math.Abs(float64(p.Tenders[j].Profit)) / float64(len(p.Tenders))
	}
	return typical
}

// closingHours returns, by market, the latest hour at which a truck can set off
// for a tender there.
func (p *Problem) closingHours() []float64 {
	closing := make([]float64, len(p.Terminal))
	fill(closing, math.Inf(-1))
	for j := range p.Tenders {
		t := &p.Tenders[j]
		closing[t.Origin] = max(closing[t.Origin], float64(t.PickupLatest-t.Deadhead)+slack)
	}
	return closing
}

// RoundUp turns a sum of prices and truck values into a bound on an episode's
// profit: it takes off the fleet's cost, and adds more than rounding can have lost.
func (p *Problem) RoundUp(total float64, prices []float64) float64 {
	// Every partial sum, here and in an episode's account, is at most size, and
	// each of them is off by at most 2^-53 of it.
	var terminal, size float64
	for _, v := range p.Terminal {
		terminal = max(terminal, math.Abs(v))
	}
	for j := range p.Tenders {
		size += math.Abs(float64(p.Tenders[j].Profit)) + prices[j]
	}
	size += math.Abs(total) + float64(2*terminal*float64(len(p.Trucks))) + p.FleetCost
	sums := float64(len(p.Tenders) + len(p.Trucks) + len(p.Terminal))
	return total - p.FleetCost + float64(size*sums*0x1p-50)
}
