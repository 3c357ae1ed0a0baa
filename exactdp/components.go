package exactdp

import (
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/soa"
)

// component is a group of markets whose decisions affect no other group.
type component struct {
	model  *engine.Model
	places []int // of its tenders in the whole stream
	jobs   []soa.Job
	// gains are the tenders' profits plus the change in terminal value, so a plan
	// earns the starting fleet's terminal value plus the gains of its loads.
	gains  []engine.Dollars
	trucks []soa.Truck // in joining order; a truck's ID is its index
}

// split divides an instance into components, smallest first.
func split(model *engine.Model, tenders []engine.Tender, trucks []soa.Truck) []*component {
	group := groupMarkets(model, tenders)
	var components []*component
	byGroup := make([]*component, len(group))
	for place, t := range tenders {
		p := byGroup[group[t.Origin]]
		if p == nil {
			p = &component{model: model}
			byGroup[group[t.Origin]], components = p, append(components, p)
		}
		p.places, p.jobs = append(p.places, place), append(p.jobs, t.Job)
		p.gains = append(p.gains, t.Profit+(model.TerminalValue(t.Destination)-model.TerminalValue(t.Origin)))
	}
	alike := map[soa.Truck]int{}
	for _, truck := range trucks {
		p := byGroup[group[truck.Market]]
		truck.ID = 0
		// Identical trucks are used in joining order, at most one for each tender.
		if p != nil && alike[truck] < len(p.jobs) {
			alike[truck]++
			truck.ID = int32(len(p.trucks))
			p.trucks = append(p.trucks, truck)
		}
	}
	slices.SortStableFunc(components, func(a, b *component) int { return len(a.jobs) - len(b.jobs) })
	return components
}

// groupMarkets names each market's group. A tender ties its two markets together
// only if its truck could arrive in time for a later tender.
func groupMarkets(model *engine.Model, tenders []engine.Tender) []soa.Market {
	group := make([]soa.Market, model.Network().Markets())
	lastPickup := make([]soa.Hours, len(group)) // among the tenders still to come
	for m := range group {
		group[m], lastPickup[m] = soa.Market(m), soa.Hours(math.Inf(-1))
	}
	find := func(m soa.Market) soa.Market {
		for group[m] != m {
			group[m] = group[group[m]]
			m = group[m]
		}
		return m
	}
	rules := model.Rules()
	for _, t := range slices.Backward(tenders) {
		if soonestFree(rules, &t.Job) <= lastPickup[t.Destination] {
			group[find(t.Origin)] = find(t.Destination)
		}
		lastPickup[t.Origin] = max(lastPickup[t.Origin], deadline(rules, &t.Job))
	}
	for m := range group {
		group[m] = find(soa.Market(m))
	}
	return group
}

// soonestFree is an hour before which no truck is done with a job: that of an idle
// truck that needs no rest, less a little for rounding.
func soonestFree(rules soa.Rules, job *soa.Job) soa.Hours {
	rules.NoHOS = true
	lenient := *job
	lenient.PickupLatest, lenient.DeliveryLatest = soa.Hours(math.Inf(1)), soa.Hours(math.Inf(1))
	return rules.Schedule(soa.Truck{}, &lenient).Truck.Free - 1e-6
}

// deadline is an hour after which a truck that becomes free cannot serve a job.
func deadline(rules soa.Rules, job *soa.Job) soa.Hours {
	if rules.NoWindows {
		return soa.Hours(math.Inf(1))
	}
	return job.PickupLatest
}
