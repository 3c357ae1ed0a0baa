package lagrangian

import (
	"cmp"
	"context"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/soa"
)

// maxRelaxedTenders keeps the relaxed bound to a few gigabytes.
const maxRelaxedTenders = 5_000_000

// Term is a tender that counts towards the relaxed bound.
type Term struct {
	ID                  int
	Hour                engine.Hours
	Origin, Destination engine.Market
	Profit              engine.Dollars
	Work                engine.Hours // loading, linehaul and unloading
	FreshBusy           engine.Hours // from its hour until a fresh truck is done with it
}

// Relaxation is the paper's relaxed bound and its parts.
type Relaxation struct {
	Tenders, Trucks int
	// Terms are the profitable tenders that a fresh truck, idle at the origin, can
	// serve, in stream order.
	Terms []Term
	// Capacity is trucks × (horizon + the longest FreshBusy), with the horizon
	// stretched to the last tender. It is infinite under rules that put no limit on
	// a truck's hours.
	Capacity engine.Hours

	Total     engine.Dollars // bound A, the profit of all terms
	Knapsack  engine.Dollars // bound B, that of the best whose Work fits Capacity
	Terminal  engine.Dollars // with every truck in the best market
	TruckCost engine.Dollars // see [engine.Model.FleetCost]
	Bound     engine.Dollars // min(A, B) + Terminal − TruckCost

	// Proven is the same bound with the two gaps in its proof closed. It also counts
	// the tenders that only a tired truck might serve, by resting before the pickup,
	// and takes the capacity from the last delivery window. Bound is sure to be a
	// ceiling when it is at least Proven.
	Proven engine.Dollars
}

// Relax computes the relaxed bound, which lets a truck be wherever it is needed.
func Relax(ctx context.Context, instance engine.Instance) (*Relaxation, error) {
	for stream, t, n := instance.Tenders(), new(engine.Tender), 0; stream.Next(t) && ctx.Err() == nil; n++ {
		if n == maxRelaxedTenders {
			return nil, fault.Inputf("the relaxed bound takes at most %d tenders; use fewer tenders or a smaller scale", maxRelaxedTenders)
		}
	}
	model, trucks := instance.Model(), instance.Trucks()
	if err := model.NeedBenchmarkHOS("the relaxed bound"); err != nil {
		return nil, err
	}
	if _, err := model.NewFleet(trucks); err != nil {
		return nil, fault.Inputf("starting fleet: %w", err)
	}
	rules := model.Rules()
	r := &Relaxation{Trucks: len(trucks)}
	var counted, possible []item
	var longest, provenHours engine.Hours
	horizon := engine.Hours(model.Scenario().HorizonHours)
	for stream, t := instance.Tenders(), (engine.Tender{}); stream.Next(&t); r.Tenders++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		horizon = max(horizon, t.Hour)
		if t.Profit <= 0 {
			continue
		}
		work := t.Loading + t.Linehaul + t.Unloading
		fresh := rules.Schedule(soa.Truck{}, &t.Job)
		if fresh.Outcome == soa.Served {
			r.Terms = append(r.Terms, Term{t.ID, t.Hour, t.Origin, t.Destination, t.Profit, work, fresh.Truck.Free - t.Hour})
			r.Total, counted = r.Total+t.Profit, append(counted, item{t.Profit, work})
			longest = max(longest, fresh.Truck.Free-t.Hour)
		}
		if mightBeServed(rules, t.Job) {
			possible = append(possible, item{t.Profit, work})
			provenHours = max(provenHours, mostWork(rules, &t.Job))
		}
	}

	var best engine.Dollars
	for m := range model.Network().Markets() {
		best = max(best, model.TerminalValue(engine.Market(m)))
	}
	r.Terminal = engine.Dollars(engine.Dollars(r.Trucks) * best)
	r.Capacity = capacity(rules, r.Trucks, horizon+longest)
	r.Knapsack = knapsack(counted, r.Capacity)
	r.TruckCost = model.FleetCost(r.Trucks)
	r.Bound = r.Knapsack + r.Terminal - r.TruckCost
	r.Proven = knapsack(possible, capacity(rules, r.Trucks, provenHours)) + r.Terminal - r.TruckCost
	return r, nil
}

// capacity is a fleet's hours. Without windows a truck can queue any number of
// loads, and a wait that rewinds its time lets it work the same hours twice.
func capacity(rules soa.Rules, trucks int, each engine.Hours) engine.Hours {
	if trucks > 0 && (rules.NoWindows || rules.Rewind) {
		return engine.Hours(math.Inf(1))
	}
	return engine.Hours(engine.Hours(trucks) * each)
}

// mightBeServed reports false only if no truck can serve a job. None starts loading
// sooner than one that drives straight there, and from then until delivery there is
// no wait to hide a rest in, so clocks at zero are best.
func mightBeServed(rules soa.Rules, job soa.Job) bool {
	const rounding = 1e-6
	job.Hour, job.Deadhead = job.Hour+job.Deadhead, 0
	job.PickupLatest, job.DeliveryLatest = job.PickupLatest+rounding, job.DeliveryLatest+rounding
	return rules.Schedule(soa.Truck{}, &job).Outcome == soa.Served
}

// mostWork bounds the hours that a truck has worked when its last load is unloaded.
// It reaches that delivery within the window, having worked at most the duty
// limit between rests.
func mostWork(rules soa.Rules, job *soa.Job) engine.Hours {
	before := job.DeliveryLatest
	if !rules.NoHOS {
		before = min(before, (before+soa.Rest)*soa.DutyLimit/(soa.DutyLimit+soa.Rest))
	}
	return before + job.Unloading
}

type item struct {
	profit engine.Dollars
	work   engine.Hours
}

// knapsack returns the most profit that fits a capacity if items can be cut.
func knapsack(items []item, capacity engine.Hours) engine.Dollars {
	rate := func(i item) float64 { return float64(i.profit) / float64(i.work) }
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(rate(b), rate(a)) })
	var total engine.Dollars
	for _, i := range items {
		if i.work > capacity {
			return total + engine.Dollars(i.profit*engine.Dollars(capacity/i.work))
		}
		total, capacity = total+i.profit, capacity-i.work
	}
	return total
}
