package engine_test

import (
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

func dispatchModel(t *testing.T, options engine.Options) *engine.Model {
	return enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), options)
}

func TestANamedTruckServesOrMisses(t *testing.T) {
	for _, mode := range []engine.Mode{engine.Native, engine.Reference} {
		model := dispatchModel(t, engine.Options{Mode: mode, Dispatch: engine.FreeDispatch})
		instance := model.Instance(3)
		trucks, outcomes := instance.Trucks(), map[soa.Outcome]int{}
		episode, err := instance.NewEpisode()
		if err != nil {
			t.Fatal(err)
		}
		for s, ok := episode.Next(); ok; s, ok = episode.Next() {
			truck := &trucks[s.Index()*7%len(trucks)]
			want, reward := soa.Trip{Outcome: soa.NoTruck}, -model.Scenario().Penalty
			if truck.Market == s.Tender.Origin {
				want = model.Rules().Schedule(*truck, &s.Tender.Job)
			}
			if want.Outcome == soa.Served {
				reward = s.Tender.Profit
			}
			event, err := episode.Step(engine.Decision{Accept: true}.WithTruck(truck.ID))
			if err != nil || event.Outcome != want.Outcome || event.Truck != want.Truck || event.Reward != reward {
				t.Fatalf("%v: got %+v, %v; want %+v and %v", mode, event, err, want, reward)
			}
			if outcomes[want.Outcome]++; want.Outcome == soa.Served {
				if event.Before != *truck {
					t.Fatalf("the truck was %+v, not %+v", *truck, event.Before)
				}
				*truck = want.Truck
			}
		}
		if outcomes[soa.Served] == 0 || outcomes[soa.NoTruck] == 0 || outcomes[soa.PickupMiss] == 0 {
			t.Errorf("%v: only these outcomes were tried: %v", mode, outcomes)
		}
	}
}

func TestNamingATruckCanBeAnError(t *testing.T) {
	for _, c := range []struct {
		dispatch engine.Dispatch
		trucks   []engine.Truck
		want     string
	}{
		{engine.RuleDispatch, []engine.Truck{{ID: 5}}, "use --dispatch free"},
		{engine.FreeDispatch, []engine.Truck{{ID: 4}}, "truck 5, which the fleet does not have"},
		{engine.FreeDispatch, []engine.Truck{{ID: 5}, {ID: 5}}, "two trucks have the id 5"},
	} {
		name := func(*engine.State) (engine.Decision, error) { return engine.Decision{Accept: true}.WithTruck(5), nil }
		instance := dispatchModel(t, engine.Options{Dispatch: c.dispatch}).Instance(1).WithTrucks(c.trucks)
		if _, err := instance.Play(t.Context(), engine.PolicyFunc(name), nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestListingAndNamingTrucksDoesNotAllocate(t *testing.T) {
	episode, err := dispatchModel(t, engine.Options{Dispatch: engine.FreeDispatch}).Instance(1).NewEpisode()
	if err != nil {
		t.Fatal(err)
	}
	buf, named := make([]soa.Assignment, 0, 100), 0
	decide := func() {
		s, _ := episode.Next()
		var d engine.Decision
		if buf = s.Candidates(0, buf[:0]); len(buf) > 0 {
			d, named = engine.Decision{Accept: true}.WithTruck(buf[len(buf)-1].Before.ID), named+1
		}
		if _, err := episode.Step(d); err != nil {
			t.Fatal(err)
		}
	}
	for range 100 {
		decide()
	}
	if n := testing.AllocsPerRun(200, decide); n != 0 || named < 50 {
		t.Errorf("%v allocations a decision, %d trucks named", n, named)
	}
}

func TestTrucksCostTheSameUsedOrNot(t *testing.T) {
	scenario := enginetest.Scenario("tight")
	reject := engine.PolicyFunc(func(*engine.State) (engine.Decision, error) { return engine.Decision{}, nil })
	free, _ := enginetest.Play(t, enginetest.Model(t, enginetest.Small(t), scenario, engine.Options{}).Instance(1), reject)
	scenario.TruckDayCost = 100
	paid, _ := enginetest.Play(t, enginetest.Model(t, enginetest.Small(t), scenario, engine.Options{}).Instance(1), reject)
	// 70 trucks for 3 days at $100.
	if paid.TruckCost != 21_000 || paid.Profit != free.Profit-21_000 {
		t.Errorf("a cost of %v and a profit of %v, against %v without", paid.TruckCost, paid.Profit, free.Profit)
	}
}
