package onroad

import (
	"cmp"
	"context"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/road"
	"freightbid/soa"
)

// Leg is a tender as the plan serves it.
type Leg struct {
	Tender     int
	Truck      engine.Truck // before it
	Job        soa.Job      // from there, the model's rules give its schedule
	EmptyMiles engine.Miles
	after      engine.Truck
	truck      int // its place in the fleet
}

// Rounds says how a plan moves through time. Each round matches the trucks with the
// tenders whose pickups open within Window, and keeps the matches that open within Step.
type Rounds struct {
	Window, Step soa.Hours
	// Week and Width are those of the values that it follows; see [Solver.Improve].
	Week  Week
	Width float64
}

// planner makes a schedule from a solver's values, under the engine's rule.
type planner struct {
	*Solver
	Rounds
	queues  [][]int32 // the nodes of each, in order
	trucks  []engine.Truck
	open    [][]int // by place, the round's tenders
	legs    []Leg
	options []Leg
	auction auction
}

// Plan returns a schedule, with each truck's loads in the order driven.
func (s *Solver) Plan(ctx context.Context, rounds Rounds) ([]Leg, error) {
	s.use(rounds.Week, rounds.Width)
	s.backward(s.Prices, s.newLister(rounds.Width))
	p := planner{Solver: s, Rounds: rounds, trucks: slices.Clone(s.Trucks), queues: make([][]int32, s.network.Markets())}
	p.open = make([][]int, s.network.Markets())
	for node, at := range s.nodes {
		if at&atPickup != 0 {
			p.queues[at.place()] = append(p.queues[at.place()], int32(node))
		}
	}
	opens := func(j int) soa.Hours { return max(s.Tenders[j].PickupEarliest, s.Tenders[j].Hour) }
	coming := make([]int, len(s.Tenders))
	for j := range coming {
		coming[j] = j
	}
	slices.SortStableFunc(coming, func(a, b int) int { return cmp.Compare(opens(a), opens(b)) })
	var pool []int
	served := make([]bool, len(s.Tenders))
	for now := soa.Hours(0); len(coming)+len(pool) > 0; now += rounds.Step {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(pool) == 0 {
			now = max(now, opens(coming[0]))
		}
		for ; len(coming) > 0 && opens(coming[0]) < now+rounds.Window; coming = coming[1:] {
			pool = append(pool, coming[0])
		}
		for _, leg := range p.match(pool, now) {
			if opens(leg.Tender) < now+rounds.Step {
				served[leg.Tender], p.legs = true, append(p.legs, leg)
				p.trucks[leg.truck] = leg.after
			}
		}
		pool = slices.DeleteFunc(pool, func(j int) bool { return served[j] || s.Tenders[j].PickupLatest < now })
	}
	return p.legs, nil
}

// match gives each truck at most one of some tenders, for the most in all.
func (p *planner) match(pool []int, now soa.Hours) (matched []Leg) {
	for _, j := range pool {
		p.open[p.Tenders[j].Origin] = append(p.open[p.Tenders[j].Origin], j)
	}
	p.options = p.options[:0]
	p.auction.reset(len(p.Tenders))
	for k := range p.trucks {
		p.bid(k, now+p.Window)
	}
	for _, option := range p.auction.run(1e-3 * p.TypicalProfit()) {
		matched = append(matched, p.options[option])
	}
	for _, j := range pool {
		p.open[p.Tenders[j].Origin] = nil
	}
	return matched
}

// bid enters what each open tender near a truck gains over waiting for a later one.
func (p *planner) bid(k int, until soa.Hours) {
	truck := &p.trucks[k]
	const mostOptions, lateStart = 30, 24
	waiting, found := math.NaN(), 0
	p.auction.addBidder()
	for _, n := range p.near[truck.Market] {
		if found >= mostOptions || truck.Free > until+lateStart {
			return
		}
		for _, j := range p.open[n.place] {
			t := &p.Tenders[j]
			if truck.Free+n.drive.Hours() > t.PickupLatest {
				continue
			}
			leg := Leg{Tender: j, truck: k, Truck: *truck, Job: t.Job, EmptyMiles: p.network.EmptyMiles(truck.Market, n.place)}
			leg.Job.Deadhead = soa.Hours(leg.EmptyMiles / road.MPH).Ticks().Hours()
			trip := p.Rules.Schedule(*truck, &leg.Job)
			if trip.Outcome != soa.Served {
				continue
			}
			if math.IsNaN(waiting) {
				waiting = p.valueOf(truck, until)
			}
			leg.after, found = trip.Truck, found+1
			if gain := float64(t.Profit) - float64(p.costPerMile*float64(leg.EmptyMiles)) + p.valueOf(&leg.after, 0) - waiting; gain > 0 {
				p.auction.addBid(j, gain)
				p.options = append(p.options, leg)
			}
		}
	}
}

// valueOf is what a truck can still earn at the solver's prices, from pickups that close after an hour.
func (p *planner) valueOf(t *engine.Truck, after soa.Hours) float64 {
	const nearest = 60 // places
	best, free := 0.0, t.Free.Ticks()
	near := p.near[t.Market]
	for _, n := range near[:min(len(near), nearest)] {
		queue, cost := p.queues[n.place], float64(p.costPerMile*float64(n.miles))
		i, _ := slices.BinarySearchFunc(queue, max(free+n.drive, after.Ticks()), func(node int32, at soa.Ticks) int { return cmp.Compare(p.nodes[node].time(), at) })
		if i == len(queue) {
			continue
		}
		best = max(best, float64(p.unit*float64(p.values(queue[i])[p.steps.of(t.Week.Ticks()+n.drive)]))-cost)
		if to := p.reached(queue[i], t.Free.Ticks()+restart+n.drive); to != nowhere {
			best = max(best, float64(p.unit*float64(p.values(to)[0]))-cost)
		}
	}
	return best
}
