// Package lagrangian computes two of the ceilings on an instance's profit in
// A. Chandrasekaran, "Latency-Aware Bid Acceptance under Operational Feasibility"
// (arXiv:2607.07343).
//
// [Solve] lets any number of trucks take a tender, each paying a price λ for it:
//
//	L(λ) = Σ λ + Σ over trucks of the best value of that truck alone − the fleet's cost
//
// and lowers L by subgradient steps. As in the paper, a truck's free hour and
// clocks are rounded down after every load. That does not always help the truck,
// so L is not a proven bound unless [Proven] says so; package certified has one
// that always is.
//
// [Relax] is the much looser bound that ignores where the trucks are.
//
// Neither uses the assignment rule, so each means the same under free dispatch.
package lagrangian
