// Package certified brackets the most that any policy can earn
// on an instance, with hindsight.
//
// From above it gives a Lagrangian bound like that of A. Chandrasekaran,
// "Latency-Aware Bid Acceptance under Operational Feasibility" (arXiv:2607.07343),
// but one that never assumes that a less tired truck does better. The bound holds
// whoever picks the trucks, and for a fleet of any size. From below it
// gives a plan, played through the engine. docs/certified.md has the proof.
//
// Effort is counted in work and never by the clock, so the result is the same on
// every processor and for any number of workers.
package certified
