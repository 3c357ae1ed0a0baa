package rollout_test

import (
	"context"
	"fmt"
	"log"

	"freightbid/engine"
	"freightbid/rollout"
)

// A teacher with more futures than the paper's five.
func ExampleTeacher() {
	lanes := []engine.Lane{{Origin: "TX", Destination: "TX", RateMidpoint: 1200, Scarcity: 1, Tons: 100, TonMiles: 11}}
	network, err := engine.NewNetwork("one market", lanes, nil)
	if err != nil {
		log.Fatal(err)
	}
	model, err := engine.NewModel(network, engine.Scenario{HorizonHours: 24, LoadsPerHour: 10, FleetSize: 40, CostPerMile: 3}, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	teacher, err := rollout.NewTeacher(rollout.Config{Replications: 20})
	if err != nil {
		log.Fatal(err)
	}
	result, err := model.Instance(1).Play(context.Background(), teacher, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Accepted, "of", result.Seen)
	// Output: 119 of 256
}
