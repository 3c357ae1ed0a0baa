// Package onroad brackets the best profit of the road model, with hindsight.
//
// A [Graph] holds every legal itinerary of one truck as a path, so with a price on each
// tender its longest paths give a ceiling. [Solver.Plan] follows the
// same values to a real schedule. docs/certified.md has the proof.
package onroad

import (
	"cmp"
	"slices"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/road"
	"freightbid/internal/road/offline"
	"freightbid/lagrangian/certified/internal/relax"
	"freightbid/soa"
)

// Problem is an instance of the road model, in memory.
type Problem struct {
	*relax.Problem
	network     *engine.Network
	costPerMile float64
	reach       float64
	config      road.Config
	// near lists, for each place where a truck may stand, the pickup places within reach, the nearest first.
	near [][]neighbour
}

type neighbour struct {
	place soa.Market
	drive soa.Ticks // rounded down, as are the miles
	miles float32
}

// NewProblem measures the empty moves of an instance.
func NewProblem(base *relax.Problem, model *engine.Model) (*Problem, error) {
	s, n := model.Scenario(), model.Network()
	p := &Problem{Problem: base, network: n, costPerMile: float64(s.CostPerMile), reach: float64(s.Road.Reach), config: offline.Config(model), near: make([][]neighbour, n.Markets())}
	var stands, pickups []soa.Market
	for j := range p.Tenders {
		stands, pickups = append(stands, p.Tenders[j].Destination), append(pickups, p.Tenders[j].Origin)
	}
	for _, truck := range p.Trucks {
		stands = append(stands, truck.Market)
	}
	slices.Sort(stands)
	slices.Sort(pickups)
	stands, pickups = slices.Compact(stands), slices.Compact(pickups)
	const mostMoves = 100_000_000
	moves := 0
	for _, from := range stands {
		var near []neighbour
		for _, to := range pickups {
			if miles := float64(n.EmptyMiles(from, to)); miles <= p.reach {
				near = append(near, neighbour{to, soa.Ticks(miles / road.MPH * soa.TicksPerHour), float32(miles * (1 - 0x1p-23))})
			}
		}
		if moves += len(near); moves > mostMoves {
			return nil, fault.Inputf("the ceiling has room for %d pairs of places within reach of each other; use larger places, or a shorter max_deadhead_miles", mostMoves)
		}
		slices.SortStableFunc(near, func(a, b neighbour) int { return cmp.Compare(a.miles, b.miles) })
		p.near[from] = near
	}
	return p, nil
}
