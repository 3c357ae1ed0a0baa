package bench_test

import (
	"context"
	"fmt"
	"log"

	"freightbid/bench"
	"freightbid/engine"
	"freightbid/policy"
	"freightbid/soa"
)

func ExampleSubject_Latencies() {
	lanes := []engine.Lane{{Origin: "TX", Destination: "TX", RateMidpoint: 1200, Scarcity: 1, Tons: 100, TonMiles: 11}}
	network, err := engine.NewNetwork("one market", lanes, nil)
	if err != nil {
		log.Fatal(err)
	}
	model, err := engine.NewModel(network, engine.Scenario{HorizonHours: 24, LoadsPerHour: 10, FleetSize: 40}, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	teacher, err := policy.Find(policy.Builtin(), policy.RolloutTeacher)
	if err != nil {
		log.Fatal(err)
	}
	subject := bench.Subject{Model: model, Policies: []policy.Spec{teacher}, EvalSeed: 1}
	rows, err := subject.Latencies(context.Background(), []soa.Kernel{soa.Auto}, []int{1}, 200)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rows[0].Rollouts.Count, "rollouts and", rows[0].EarlyRejects.Count, "early rejects")
	// Output: 157 rollouts and 99 early rejects
}
