// Package casetest makes small, awkward instances on which tests can compare a
// ceiling with an exhaustive search.
package casetest

import (
	"math"
	"math/rand/v2"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

// Load is a tender in a market of [enginetest.Small], with no yard delays. It
// earns about its price.
func Load(job soa.Job, price engine.Dollars) engine.Tender {
	return engine.Tender{Job: job, Price: price}
}

// Instance completes the tenders, and returns the instance that has just them and
// the trucks.
func Instance(t testing.TB, options engine.Options, trucks []soa.Truck, tenders ...engine.Tender) engine.Instance {
	t.Helper()
	model := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), options)
	for i := range tenders {
		tenders[i].ID = i
		if err := model.Complete(&tenders[i]); err != nil {
			t.Fatal(err)
		}
	}
	return model.Instance(0).WithTrucks(trucks).WithTenders(func() engine.Tenders { return &list{tenders} })
}

type list struct{ rest []engine.Tender }

func (l *list) Next(t *engine.Tender) bool {
	if len(l.rest) == 0 {
		return false
	}
	*t, l.rest = l.rest[0], l.rest[1:]
	return true
}

// TiredTruck is one truck, with the given hours used on both clocks, and two loads
// of $1,000. With 8.9 hours it rests during the first load and can serve both.
// With 8 it must rest on the way to the second, and misses it.
func TiredTruck(t testing.TB, used soa.Hours) engine.Instance {
	t.Helper()
	return Instance(t, engine.Options{Mode: engine.Reference}, []soa.Truck{{Drive: used, Duty: used}},
		Load(soa.Job{Deadhead: 0.5, PickupEarliest: 1, PickupLatest: 5, Linehaul: 2, DeliveryEarliest: 3, DeliveryLatest: 20}, 1000),
		Load(soa.Job{Hour: 20, Deadhead: 1.5, PickupEarliest: 21, PickupLatest: 25, Linehaul: 2, DeliveryEarliest: 23, DeliveryLatest: 40}, 1000))
}

// Random returns a seed's instance, in either mode and sometimes with an ablation.
// It has tired and identical trucks, long waits, tight windows, losing loads and,
// for half the seeds, round numbers that make finishes and profits tie.
func Random(t testing.TB, seed uint64, maxTrucks, maxTenders int) engine.Instance {
	t.Helper()
	r := rand.New(rand.NewPCG(seed, 0))
	options := engine.Options{Mode: engine.Mode(r.IntN(2))}
	options.NoHOS, options.NoTimeWindows = r.IntN(6) == 0, r.IntN(10) == 0
	coarse, markets, gap := r.IntN(2) == 0, 1+r.IntN(3), 1+float64(r.Float64()*12)
	upTo := func(limit float64) soa.Hours {
		if coarse {
			return soa.Hours(math.Round(r.Float64() * limit))
		}
		return soa.Hours(r.Float64() * limit)
	}
	market := func() soa.Market { return soa.Market(r.IntN(markets)) }

	trucks := make([]soa.Truck, 1+r.IntN(maxTrucks))
	for k := range trucks {
		trucks[k] = soa.Truck{ID: int32(k), Market: market()}
		if r.IntN(3) > 0 {
			trucks[k].Free, trucks[k].Drive, trucks[k].Duty = upTo(6), upTo(float64(soa.DriveLimit)), upTo(float64(soa.DutyLimit))
		}
	}
	tenders := make([]engine.Tender, 1+r.IntN(maxTenders))
	var hour soa.Hours
	for i := range tenders {
		hour += upTo(gap)
		job := soa.Job{Origin: market(), Destination: market(), Hour: hour, Deadhead: upTo(3), Linehaul: upTo(float64(3 + 10*r.IntN(2)))}
		job.PickupEarliest = hour + upTo(13)
		job.PickupLatest = job.PickupEarliest + upTo(7)
		job.DeliveryEarliest = job.PickupEarliest + job.Linehaul + upTo(float64(2+12*r.IntN(2)))
		job.DeliveryLatest = job.DeliveryEarliest + upTo(14)
		tenders[i] = Load(job, 400*engine.Dollars(upTo(5)))
		tenders[i].DirectCost, tenders[i].PickupDelay, tenders[i].DropoffDelay = 400, upTo(0.7), upTo(0.7)
	}
	return Instance(t, options, trucks, tenders...)
}
