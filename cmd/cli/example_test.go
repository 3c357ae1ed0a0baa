package cli_test

import (
	"freightbid/cmd/cli"
	"freightbid/engine"
	"freightbid/policy"
)

// This is the whole of a program that has every fbb command, and one more policy.
func ExampleMain() {
	cli.Main(policy.Stateless("picky", func(s *engine.State) (engine.Decision, error) {
		return engine.Decision{Accept: s.Feasible() && s.Tender.Profit > 1000}, nil
	}))
}
