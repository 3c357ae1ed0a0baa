package exactdp_test

import (
	"context"
	"fmt"
	"log"

	"freightbid/engine"
	"freightbid/exactdp"
)

func ExampleSolve() {
	lanes := []engine.Lane{{Origin: "TX", Destination: "TX", RateMidpoint: 2000, Scarcity: 1, Tons: 100, TonMiles: 12}}
	network, err := engine.NewNetwork("one lane", lanes, nil)
	if err != nil {
		log.Fatal(err)
	}
	scenario := engine.Scenario{Key: "small", Name: "small", HorizonHours: 24, LoadsPerHour: 2, FleetSize: 2, CostPerMile: 3}
	model, err := engine.NewModel(network, scenario, engine.Options{Mode: engine.Reference})
	if err != nil {
		log.Fatal(err)
	}
	best, err := exactdp.Solve(context.Background(), model.Instance(1).WithLimit(8), exactdp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("$%.2f by %v, optimal: %v\n", best.Profit, best.Accept, best.Optimal)
	// Output: $4933.65 by [true true false true false false false false], optimal: true
}
