// Package exactdp finds the best accept/reject sequence for an instance with
// hindsight, under the engine's own assignment rule. It is the exact ceiling of
// A. Chandrasekaran, "Latency-Aware Bid Acceptance under Operational Feasibility"
// (arXiv:2607.07343).
//
// The search is depth-first over fleet snapshots, and exponential in the worst
// case. Three things shorten it without changing its answer: markets that cannot
// affect each other are solved apart, fleets that must behave alike are solved
// once, and a branch is dropped when a bound shows that it cannot win. No truck is
// ever taken to be better than another for being less tired, which would be wrong.
package exactdp
