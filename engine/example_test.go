package engine_test

import (
	"context"
	"fmt"
	"log"

	"freightbid/engine"
)

// A policy that takes what it can serve at a profit, on a network of two lanes.
func Example() {
	network, err := engine.NewNetwork("shuttle", []engine.Lane{
		{Origin: "Dallas", Destination: "Houston", RateMidpoint: 1400, Scarcity: 1, Tons: 100, TonMiles: 24},
		{Origin: "Houston", Destination: "Dallas", RateMidpoint: 1200, Scarcity: 1, Tons: 80, TonMiles: 19.2},
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	scenario := engine.Scenario{HorizonHours: 48, LoadsPerHour: 4, FleetSize: 20, CostPerMile: 2.5, FixedLoadCost: 250}
	model, err := engine.NewModel(network, scenario, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	profitable := func(s *engine.State) (engine.Decision, error) {
		return engine.Decision{Accept: s.Tender.Profit > 0 && s.Feasible()}, nil
	}
	result, err := model.Instance(1).Play(context.Background(), engine.PolicyFunc(profitable), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d of %d tenders, $%.0f\n", result.Accepted, result.Seen, result.Profit)
	// Output: 75 of 188 tenders, $22886
}
