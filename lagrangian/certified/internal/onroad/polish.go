package onroad

import (
	"context"

	"freightbid/engine"
	"freightbid/internal/road"
)

// Profit is what a schedule earns, net of the fleet's cost.
func (p *Problem) Profit(legs []Leg) float64 {
	profit := -p.FleetCost
	for i := range legs {
		profit += float64(p.Tenders[legs[i].Tender].Profit) - float64(p.costPerMile*float64(legs[i].EmptyMiles))
	}
	return profit
}

// Polish hands a schedule to the engine's own planner with the clock stopped at hour 0, so that
// every load can move. In each sweep that offers the unserved tenders, and reviews every truck.
func (p *Problem) Polish(ctx context.Context, legs []Leg, sweeps int) ([]Leg, error) {
	config := p.config
	config.Effort = 32
	plan := road.NewPlan(config, p.Trucks)
	served := make([]bool, len(p.Tenders))
	for _, leg := range legs {
		served[leg.Tender] = plan.Append(int32(leg.truck), &p.Tenders[leg.Tender].Job, int32(leg.Tender))
	}
	for range sweeps {
		for k := range p.Trucks {
			plan.Review(int32(k))
		}
		for j := range p.Tenders {
			if t := &p.Tenders[j]; ctx.Err() == nil && !served[j] && t.Profit > 0 {
				if fit, ok := plan.Fit(&t.Job); ok && float64(t.Profit) > p.costPerMile*fit.AddedMiles {
					plan.Book(int32(j))
					served[j] = true
				}
			}
		}
		var swept []Leg
		plan.Booked(func(leg road.Leg) {
			swept = append(swept, Leg{Tender: int(leg.Load), Truck: leg.Before, Job: *leg.Job, EmptyMiles: engine.Miles(leg.EmptyMiles)})
		})
		if p.Profit(swept) > p.Profit(legs) {
			legs = swept
		}
	}
	return legs, ctx.Err()
}
