package certified

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/audit"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

// after is a truck once it has served a tender, and what that earns.
func after(model *engine.Model, truck engine.Truck, t *engine.Tender, notBefore engine.Hours) (engine.Truck, float64, bool) {
	job, miles := t.Job, model.Network().EmptyMiles(truck.Market, t.Origin)
	job.Hour, job.Deadhead = max(job.Hour, notBefore), engine.Hours(miles/50).Ticks().Hours()
	trip := model.Rules().Schedule(truck, &job)
	return trip.Truck, float64(t.Profit) - 1.55*float64(miles), trip.Outcome == soa.Served && miles <= model.Scenario().Road.Reach
}

// bruteForce gives the tenders to the trucks in every order, with or without a rest or a restart before each.
func bruteForce(model *engine.Model, trucks []engine.Truck, tenders []engine.Tender, used uint) (best float64) {
	if len(trucks) == 0 {
		return 0
	}
	best = bruteForce(model, trucks[1:], tenders, used)
	for j := range tenders {
		var seen []engine.Truck
		for _, off := range []engine.Hours{0, soa.Rest, soa.Restart} {
			if next, gain, ok := after(model, trucks[0], &tenders[j], trucks[0].Free+off); ok && used>>j&1 == 0 && !slices.Contains(seen, next) {
				seen, best = append(seen, next), max(best, gain+bruteForce(model, append([]engine.Truck{next}, trucks[1:]...), tenders, used|1<<j))
			}
		}
	}
	return best
}

func TestTheRoadsBracketHoldsTheBruteForceOptimum(t *testing.T) {
	model, tight := enginetest.Road(t, 2, 7, engine.Options{}, nil), 0
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		place := func() engine.Market { return engine.Market(100 + 9*r.IntN(12)) }
		upTo := func(most int) engine.Hours { return engine.Hours(r.IntN(4*most)) / 4 }
		tenders := make([]engine.Tender, 8)
		for j := range tenders {
			u := &tenders[j]
			u.ID, u.Origin, u.Destination, u.Hour, u.Linehaul = j, place(), place(), engine.Hours(j), upTo(24)
			u.PickupEarliest, u.Price = u.Hour+upTo(120), engine.Dollars(300+r.IntN(1500))
			u.PickupLatest, u.DeliveryEarliest = u.PickupEarliest+upTo(20), u.PickupEarliest+upTo(30)
			u.DeliveryLatest = u.DeliveryEarliest + u.Linehaul + upTo(40)
			if err := model.Complete(u); err != nil {
				t.Fatal(err)
			}
		}
		instance := enginetest.Offer(model.Instance(0), tenders...).WithTrucks([]engine.Truck{{Market: place(), Week: upTo(70)}, {ID: 1, Market: place(), Drive: 9, Duty: 12, Week: 60}})
		bracket, err := Solve(t.Context(), instance, Options{})
		if err != nil {
			t.Fatal(err)
		}
		best := bruteForce(model, instance.Trucks(), tenders, 0)
		if float64(bracket.UpperBound) < best || float64(bracket.PlanProfit) > best+1e-6 {
			t.Errorf("seed %d: the optimum %v is outside %v to %v", seed, best, bracket.PlanProfit, bracket.UpperBound)
		} else if float64(bracket.UpperBound) < 1.05*best {
			tight++
		}
	}
	if tight < 20 {
		t.Errorf("the bound is within 5%% on only %d instances", tight)
	}
}

// bestFlow solves the assignment of each truck and each tender to the tender that follows it, by
// successive shortest paths. It is exact if no tender's times depend on its truck.
func bestFlow(model *engine.Model, trucks []engine.Truck, tenders []engine.Tender) (total float64) {
	type arc struct {
		from, to int
		gain     float64
		open     bool
	}
	var arcs []arc
	add := func(from, to int, gain float64) {
		arcs = append(arcs, arc{from, to, gain, true}, arc{to, from, -gain, false})
	}
	const source, sink = 0, 1
	stands := slices.Clone(trucks)
	for j := range tenders {
		u := &tenders[j]
		stands = append(stands, engine.Truck{Market: u.Destination, Free: u.DeliveryEarliest + u.Unloading})
	}
	pickups := 2 + len(stands)
	for i, stand := range stands {
		if add(2+i, sink, 0); i < len(trucks) {
			add(source, 2+i, 0)
		} else {
			add(pickups+i-len(trucks), 2+i, 0)
		}
		for j := range tenders {
			if _, gain, ok := after(model, stand, &tenders[j], 0); ok {
				add(2+i, pickups+j, gain)
			}
		}
	}
	for range trucks {
		gain, by := slices.Repeat([]float64{math.Inf(-1)}, pickups+len(tenders)), make([]int, pickups+len(tenders))
		gain[source] = 0
		for changed := true; changed; {
			changed = false
			for i, a := range arcs {
				if a.open && gain[a.from]+a.gain > gain[a.to]+1e-6 {
					gain[a.to], by[a.to], changed = gain[a.from]+a.gain, i, true
				}
			}
		}
		for node := sink; node != source; node = arcs[by[node]].from {
			arcs[by[node]].open, arcs[by[node]^1].open = false, true
		}
		total += gain[sink]
	}
	return total
}

func TestFixedAppointmentsWithoutHoursComeNearTheFlowOptimum(t *testing.T) {
	model := enginetest.Road(t, 100, 14, engine.Options{Ablations: engine.Ablations{NoHOS: true}}, nil)
	tenders := model.Instance(101).AllTenders()
	for j := range tenders {
		tenders[j].PickupLatest, tenders[j].DeliveryLatest = tenders[j].PickupEarliest, tenders[j].DeliveryEarliest
	}
	instance := enginetest.Offer(model.Instance(101), tenders...)
	bracket, err := Solve(t.Context(), instance, Options{})
	if err != nil {
		t.Fatal(err)
	}
	best := engine.Dollars(bestFlow(model, instance.Trucks(), tenders))
	if t.Logf("plan %.4f, bound %.4f", bracket.PlanProfit/best, bracket.UpperBound/best); bracket.UpperBound < best || bracket.UpperBound > 1.02*best || bracket.PlanProfit < 0.98*best {
		t.Errorf("the optimum is %v, and the bracket %v to %v", best, bracket.PlanProfit, bracket.UpperBound)
	}
}

func TestTheRoadsPlanKeepsTheLawAndItsWindows(t *testing.T) {
	model := enginetest.Road(t, 40, 14, engine.Options{}, nil)
	instance := model.Instance(3)
	bracket, err := Solve(t.Context(), instance, Options{})
	if err != nil {
		t.Fatal(err)
	}
	logs, profit := map[int32][]audit.Entry{}, engine.Dollars(0)
	for _, load := range bracket.Loads {
		_, stretches := model.Rules().Stretches(load.Truck, load.Job, nil)
		for _, s := range stretches {
			u, status := load.Tender, audit.OffDuty
			if s.Activity.Driving() {
				status = audit.Driving
			} else if s.Activity.OnDuty() {
				status = audit.OnDuty
			}
			if status != audit.OffDuty && s.Start < u.Hour || s.Activity == soa.Loading && (s.Start < u.PickupEarliest || s.Start > u.PickupLatest) ||
				s.Activity == soa.Unloading && (s.Start < u.DeliveryEarliest || s.Start > u.DeliveryLatest) {
				t.Errorf("%+v is outside the times of %+v", s, u)
			}
			logs[load.Truck.ID] = append(logs[load.Truck.ID], audit.Entry{Status: status, Start: float64(s.Start), End: float64(s.End)})
		}
		profit += load.Profit
	}
	var f audit.Findings
	for _, k := range instance.Trucks() {
		f.CheckHours("a truck", audit.Past{Driven: float64(k.Drive), SinceOnDuty: float64(k.Duty), SinceBreak: float64(k.SinceBreak), SinceRestart: float64(k.Week)}, logs[k.ID])
	}
	if len(f.Breaches) > 0 || math.Abs(float64(profit-bracket.PlanProfit)) > 0.01 || profit < 0.8*bracket.UpperBound {
		t.Errorf("the plan earns %v, is said to earn %v of %v, and has the breaches %v", profit, bracket.PlanProfit, bracket.UpperBound, f.Breaches)
	}
}
