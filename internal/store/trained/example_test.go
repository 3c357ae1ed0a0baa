package trained_test

import (
	"fmt"

	"freightbid/engine"
	"freightbid/internal/store/trained"
	"freightbid/policy"
)

func ExampleReadValues() {
	values, err := trained.ReadValues("testdata/value_policy_v1.json")
	if err != nil {
		panic(err)
	}
	network, err := engine.NewNetwork("one lane", []engine.Lane{{Origin: "A", Destination: "A", RateMidpoint: 900, Scarcity: 1}}, nil)
	if err != nil {
		panic(err)
	}
	model, err := engine.NewModel(network, engine.Scenario{Name: "mine", HorizonHours: 24, LoadsPerHour: 2, FleetSize: 5}, engine.Options{})
	if err != nil {
		panic(err)
	}
	// The trainer takes its net from the file, if that has one for the model.
	_, err = policy.NewTrainer(model, policy.Settings{ValueNet: values.For})
	fmt.Println(err)
	// Output: testdata/value_policy_v1.json was trained on the scenarios ["freightbidbench_tight_capacity"], but this run has "mine"; fbb train makes a new one
}
