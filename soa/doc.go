// Package soa holds a fleet as struct-of-arrays columns and finds the truck that
// serves a load soonest.
//
// [Rules.Schedule] is the plain schedule rule, in hours. A [Fleet] applies it to
// every truck of a market at once: through a vector kernel on integer ticks, and
// through an index when the market is large. Both give exactly the plain rule's
// answer. Fleets share their columns copy-on-write, so a snapshot costs as much
// as the fleet has markets, not trucks.
//
// [Rules.FMCSA] replaces the benchmark's two clocks with the US hours of service. Its
// plain rule, closed form and search are in the files named fmcsa.
package soa
