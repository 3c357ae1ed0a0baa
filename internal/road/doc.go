// Package road plans a fleet on a map. Each truck holds a sequence of promised loads,
// and a [Plan] keeps all of them legal and on time while it fits tenders in and saves
// empty miles.
//
// Appointments nearly fix when each load is hauled, so what is left to choose is which
// load follows which. The planner therefore works on gaps, the places in a sequence
// where a truck stands empty, and has one move: it gives a gap a new tail of loads,
// and then finds a gap for the tail that this displaced (search.go). An index finds the
// gaps that can reach a load (index.go), and the schedule rule of package soa has the
// last word on each. docs/road.md describes it for users.
package road
