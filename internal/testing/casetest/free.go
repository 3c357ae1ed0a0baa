package casetest

import (
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

// Free returns the same tenders and trucks under free dispatch.
func Free(t testing.TB, instance engine.Instance) engine.Instance {
	t.Helper()
	model := instance.Model()
	options := model.Options()
	options.Dispatch = engine.FreeDispatch
	return enginetest.Model(t, model.Network(), model.Scenario(), options).Instance(0).WithTrucks(instance.Trucks()).WithTenders(instance.Tenders)
}

// BestOverTrucks is the optimum under free dispatch, by brute force on the plain
// rule: it tries every truck on every tender, and none.
func BestOverTrucks(instance engine.Instance) engine.Dollars {
	model, trucks := instance.Model(), instance.Trucks()
	var from func([]engine.Tender) engine.Dollars
	from = func(tenders []engine.Tender) (best engine.Dollars) {
		if len(tenders) == 0 {
			for _, truck := range trucks {
				best += model.TerminalValue(truck.Market)
			}
			return best
		}
		t := &tenders[0]
		best = from(tenders[1:])
		for k, truck := range trucks {
			if trip := model.Rules().Schedule(truck, &t.Job); truck.Market == t.Origin && trip.Outcome == soa.Served {
				trucks[k] = trip.Truck
				best = max(best, t.Profit+from(tenders[1:]))
				trucks[k] = truck
			}
		}
		return best
	}
	return from(instance.AllTenders()) - model.FleetCost(len(trucks))
}
