package engine_test

import (
	"math"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
)

// playWeek offers five loads of 100 miles and $1,000 to two trucks, and accepts them all.
// Each takes 5 hours: one empty over 25 miles, one at each dock and two loaded.
func playWeek(t *testing.T, warmUp, coolDown engine.Hours) engine.Result {
	scenario := engine.Scenario{HorizonHours: 168, CostPerMile: 2, Penalty: 10, TruckDayCost: 48, WarmUp: warmUp, CoolDown: coolDown}
	model := enginetest.Model(t, enginetest.Small(t), scenario, engine.Options{HOS: engine.FMCSA})
	var tenders []engine.Tender
	for i, opens := range []engine.Hours{5, 46, 46, 46, 167} { // no truck is left for the fourth
		tender := engine.Tender{ID: i, Price: 1000, DirectCost: 200, Distance: 100, DeadheadMiles: 25}
		tender.Hour, tender.Deadhead, tender.Linehaul = opens-1, 1, 2
		tender.PickupEarliest, tender.PickupLatest, tender.DeliveryLatest = opens, opens+1, opens+9
		if err := model.Complete(&tender); err != nil {
			t.Fatal(err)
		}
		tenders = append(tenders, tender)
	}
	instance := enginetest.Offer(model.Instance(1), tenders...).WithTrucks([]engine.Truck{{ID: 0}, {ID: 1}}).WithDays()
	result, _ := enginetest.Play(t, instance, engine.PolicyFunc(func(*engine.State) (engine.Decision, error) {
		return engine.Decision{Accept: true}, nil
	}))
	return result
}

func TestRatesCountTheLoadsBetweenWarmUpAndCoolDown(t *testing.T) {
	whole, part := playWeek(t, 0, 0), playWeek(t, 46, 38)
	const perLoad = 1000 - 200 - 0.9*25*2
	if want := engine.Dollars(4*perLoad - 10 - 2*7*48); whole.Profit != want || part.Profit != want {
		t.Errorf("profits of %v and %v, want %v with or without a warm-up", whole.Profit, part.Profit, want)
	}
	want := engine.Totals{Tenders: 5, Loads: 4, LoadedMiles: 400, EmptyMiles: 100, Revenue: 4000, Profit: whole.Profit, TruckHours: 336}
	if whole.Counted != want {
		t.Errorf("the whole week: got %+v, want %+v", whole.Counted, want)
	}
	c := part.Counted // two trucks for half a week
	got := []float64{c.ServiceRate(), c.EmptyShare(), c.MilesPerTruckWeek(), c.RevenuePerTruckWeek(), c.RevenuePerLoadedMile(), c.ProfitPerTruckWeek()}
	if want := []float64{2.0 / 3, 0.2, 250, 2000, 10, 2*perLoad - 10 - 7*48}; !slices.Equal(got, want) {
		t.Errorf("got the rates %v, want %v", got, want)
	}
	if none := playWeek(t, 100, 60).Counted; !math.IsNaN(none.ServiceRate()) || none.MilesPerTruckWeek() != 0 {
		t.Errorf("with no tender counted: %+v", none)
	}
}

func TestDaysHoldAllWorkAndRunPastTheHorizon(t *testing.T) {
	one := engine.Day{Tenders: 1, Loads: 1, LoadedMiles: 100, EmptyMiles: 25, Revenue: 1000, TrucksAtWork: 1}
	want := []engine.Day{
		0: one,
		1: {Tenders: 3, Loads: 2, LoadedMiles: 200, EmptyMiles: 50, Revenue: 2000, TrucksAtWork: 2},
		2: {TrucksAtWork: 2},
		6: one,
		7: {TrucksAtWork: 1},
	}
	if got := playWeek(t, 46, 38).Days; !slices.Equal(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}
