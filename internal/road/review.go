package road

import "freightbid/soa"

// Advance moves on to the hour of a tender, and gives the next trucks in turn a review.
// It reports their loads that have been set off for.
func (p *Plan) Advance(now soa.Hours, driven func(Leg)) {
	p.workload.pass(now-p.now, p.routes.size)
	p.now = now
	w := workFor(p.Effort)
	for turn := range min(max(w.reviews, 1), int(p.routes.size)) {
		truck := p.turn
		p.turn = (p.turn + 1) % p.routes.size
		if p.retire(truck, driven); turn < w.reviews {
			p.review(truck, mostLoss)
		}
	}
}

// Skip moves on to an hour with no review, as a branch does.
func (p *Plan) Skip(now soa.Hours) { p.now = now }

// Review tries to replace each empty move that a truck has yet to set off on, with one that is better.
func (p *Plan) Review(truck int32) { p.review(truck, 0) }

// In the course of an episode a review may also take a chain that is a little worse, which leads
// later ones out of a rut. It gives up at most these miles, and fewer as the move comes near.
const mostLoss, lossPerHourAhead = 40, 0.7

func (p *Plan) review(truck int32, loss float64) {
	const leastSaving = 1 // mile
	s := &p.search
	s.review = true
	for i := 1; i < len(p.routes.at(truck).stops); i++ {
		stops := p.routes.at(truck).stops
		if stops[i].start < p.now {
			continue
		}
		before, miles := stops[i-1].after, stops[i].emptyMiles
		s.best.cost = min(lossPerHourAhead*float64(stops[i].start-p.now), loss) - leastSaving
		cost := -miles - p.worth(&before) + p.weekCost(p.routes.at(truck).end(), &before)
		if p.explore(link{parent: -1, truck: truck, keep: i - 1, displaced: stops[i:], end: before, miles: -miles, cost: cost}, workFor(p.Effort).reviewLinks) {
			p.commit()
		}
	}
}
