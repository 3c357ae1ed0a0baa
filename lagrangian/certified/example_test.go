package certified_test

import (
	"context"
	"fmt"
	"log"

	"freightbid/engine"
	"freightbid/lagrangian/certified"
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
	bracket, err := certified.Solve(context.Background(), model.Instance(1).WithLimit(8), certified.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the best profit is between $%.0f and $%.0f\n", bracket.PlanProfit, bracket.UpperBound)
	// Output: the best profit is between $4934 and $5739
}
