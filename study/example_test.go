package study_test

import (
	"context"
	"fmt"
	"log"

	"freightbid/engine"
	"freightbid/io/config"
	"freightbid/io/network"
	"freightbid/policy"
	"freightbid/study"
)

// Compare a rule of your own with accepting everything, on a changed scenario.
func Example() {
	ctx := context.Background()
	tables := must(network.Load(ctx, network.Source{}))
	scenario := must(must(config.Load("")).Scenario("tight")).Scenario
	scenario.FleetSize = 40

	picky := policy.Stateless("picky", func(s *engine.State) (engine.Decision, error) {
		return engine.Decision{Accept: s.Feasible() && s.Tender.Profit > 1000}, nil
	})
	plan := study.Plan{
		Models:    []*engine.Model{must(engine.NewModel(tables.Network, scenario, engine.Options{}))},
		FirstSeed: 1, SeedCount: 5,
		Policies: []policy.Spec{must(policy.Find(policy.Builtin(), policy.AcceptAllFeasible)), picky},
	}
	for _, s := range must(plan.Run(ctx)).Summaries {
		fmt.Println(s.Policy, s.Runs, "runs, with a profit:", s.Profit > 0)
	}
	// Output:
	// accept_all_feasible 5 runs, with a profit: true
	// picky 5 runs, with a profit: true
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
