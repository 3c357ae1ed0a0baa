package lagrangian_test

import (
	"context"
	"fmt"
	"log"

	"freightbid/engine"
	"freightbid/lagrangian"
)

func Example() {
	network, err := engine.NewNetwork("shuttle", []engine.Lane{
		{Origin: "A", Destination: "B", RateMidpoint: 1800, Scarcity: 1, Tons: 100, TonMiles: 20},
		{Origin: "B", Destination: "A", RateMidpoint: 1200, Scarcity: 1, Tons: 50, TonMiles: 10},
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	model, err := engine.NewModel(network,
		engine.Scenario{Key: "day", Name: "day", HorizonHours: 24, LoadsPerHour: 4, FleetSize: 6, CostPerMile: 3},
		engine.Options{Mode: engine.Reference})
	if err != nil {
		log.Fatal(err)
	}
	ctx, instance := context.Background(), model.Instance(1)

	relaxed, err := lagrangian.Relax(ctx, instance)
	if err != nil {
		log.Fatal(err)
	}
	priced, err := lagrangian.Solve(ctx, instance, lagrangian.Options{Iterations: 30, StepScale: 100})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("relaxed $%.0f, L(0) $%.0f, least L $%.0f\n", relaxed.Bound, priced.Trajectory[0].Bound, priced.Bound)
	// Output: relaxed $51067, L(0) $18453, least L $17308
}
