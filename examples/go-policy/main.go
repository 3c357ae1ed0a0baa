// Command go-policy is fbb with one more policy, which keeps the last idle trucks
// of a market for good loads:
//
//	go run ./examples/go-policy run --preset smoke --policies reserve,bid_price
package main

import (
	"freightbid/cmd/cli"
	"freightbid/engine"
	"freightbid/policy"
)

// reserveDollars is what a load must earn to take a market's last idle truck.
const reserveDollars = 1500

func reserve(s *engine.State) (engine.Decision, error) {
	t, model := &s.Tender, s.Model()
	moved := model.Value(t.Destination) - model.Value(t.Origin)
	hurdle := reserveDollars / engine.Dollars(max(s.Idle(), 1))
	score := t.Profit + moved - hurdle
	return engine.Decision{Accept: score >= 0 && s.Feasible(), Score: score}, nil
}

func main() { cli.Main(policy.Stateless("reserve", reserve)) }
