package engine_test

import (
	"math"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

// fixedPrice is a policy that works out its own break-even price.
type fixedPrice struct{ engine.Policy }

func (fixedPrice) BreakEven(*engine.Tender, engine.Decision) engine.Dollars { return 123 }

func TestExplain(t *testing.T) {
	model := dispatchModel(t, engine.Options{Dispatch: engine.FreeDispatch})
	tender := model.Instance(1).AllTenders()[0]
	tender.PickupLatest, tender.DeliveryLatest = tender.Hour+100, tender.Hour+500
	idle := engine.Truck{Market: tender.Origin}
	busy := engine.Truck{ID: 1, Market: tender.Origin, Free: tender.Hour + 1}
	late := engine.Truck{ID: 2, Market: tender.Origin, Free: tender.Hour + 101}
	away := engine.Truck{ID: 3, Market: (tender.Origin + 1) % 3}
	type fleet = []engine.Truck
	accept, never, none := engine.Decision{Accept: true, Score: 40}, engine.Decision{Score: engine.Dollars(math.Inf(-1))}, engine.Dollars(math.NaN())

	for _, c := range []struct {
		trucks   fleet
		decision engine.Decision
		pricer   bool
		reason   string
		price    engine.Dollars
	}{
		{fleet{busy}, accept, false, "", tender.Price - 40},
		{fleet{busy}, accept, true, "", 123},
		{fleet{away}, accept, true, "no_truck_at_origin", none},
		{fleet{late, away}, accept, false, "no_feasible_truck", none},
		{fleet{late}, never, false, "no_feasible_truck", none},
		{fleet{late, idle}, accept.WithTruck(late.ID), false, "wrong_truck", tender.Price - 40},
		{fleet{away, idle}, accept.WithTruck(away.ID), false, "wrong_truck", tender.Price - 40},
		{fleet{busy}, never, false, "no_idle_truck", none},
		{fleet{idle}, never, false, "low_score", none},
		{fleet{busy}, engine.Decision{Score: -25}, false, "low_score", tender.Price + 25},
		{fleet{idle}, engine.Decision{}, false, "declined", none},
		{fleet{idle}, engine.Decision{Score: none}, false, "declined", none},
	} {
		episode, err := enginetest.Offer(model.Instance(1), tender).WithTrucks(c.trucks).NewEpisode()
		if err != nil {
			t.Fatal(err)
		}
		var policy engine.Policy = engine.PolicyFunc(func(*engine.State) (engine.Decision, error) { return c.decision, nil })
		if c.pricer {
			policy = fixedPrice{policy}
		}
		episode.Next()
		event, err := episode.Step(c.decision)
		if err != nil {
			t.Fatal(err)
		}
		why := episode.Explain(policy)
		samePrice := why.BreakEven == c.price || math.IsNaN(float64(why.BreakEven)) && math.IsNaN(float64(c.price))
		if why.Reason.String() != c.reason || !samePrice || (event.Outcome == soa.Served) != (c.reason == "") {
			t.Errorf("%+v with %+v: %v, %q at %v; want %q at %v", c.decision, c.trucks, event.Outcome, why.Reason, why.BreakEven, c.reason, c.price)
		}
	}
}
