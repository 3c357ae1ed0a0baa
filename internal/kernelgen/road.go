package main

// This file states the road planner's filter on gaps; internal/road/finder.go defines the
// fields. Times are in the miles that a truck could drive in them. The filter may admit a
// gap that cannot take the load, but never leaves out one that can.

// gapRank is how well a gap suits a load, the less the better, or missed.
func gapRank() *expr {
	fields := map[string]*expr{}
	load := func(name string) *expr {
		if fields[name] == nil {
			fields[name] = field(name, unsigned)
		}
		return fields[name]
	}
	gap := func(name string) *expr { return column(name, unsigned) }

	miles := load("localMiles")
	for _, direction := range []string{"east", "north", "northEast", "southEast"} {
		at := gap(direction)
		miles = most(miles, let(direction+"Miles", sub(most(at, load(direction)), least(at, load(direction)))))
	}
	miles = let("miles", miles)

	free := let("from", sub(gap("free"), load("hour")))
	rested := let("rested", choose(less(gap("shiftLeft"), miles), add(free, constant("rest", unsigned)), free))
	needsRestart := less(gap("weekLeft"), add(miles, load("weekNeeded")))
	ready := let("ready", choose(needsRestart, add(free, restart), rested))
	arrival := let("arrival", add(most(ready, load("now")), miles))

	// Miles count twice beyond those that the gap has already. rankPerMile of waiting count as one.
	rank := let("detour", add(miles, sub(miles, gap("empty"))))
	for _, name := range []string{"twice", "fourfold", "eightfold", "sixteenfold"} {
		rank = let(name, add(rank, rank))
	}
	rank = let("rank", least(add(rank, sub(load("pickupFrom"), arrival)), constant("worstRank", unsigned)))

	// Hits come in order of rank and slot, and the query says which was the last.
	leastRank := let("leastRank", choose(less(gap("order"), load("nextSlot")), load("nextRank"), load("lastRank")))
	inTime := both(atMost(miles, load("reach")), atMost(arrival, load("pickupBy")))
	return choose(both(both(inTime, atLeast(add(free, gap("span")), load("dueFrom"))), atLeast(rank, leastRank)), rank, missed)
}

func roadTarget() target {
	return target{
		dir: "internal/road",
		functions: []function{{
			"rank is what the kernels compute for each gap.",
			"(q *query) rank(free, east, north, northEast, southEast, shiftLeft, weekLeft, span, empty, order int32) int32",
			"int32(q.%s)", []*expr{gapRank()},
		}},
		scans: []*scan{{name: "scan", layout: oneBlock, block: "block", job: "query", finish: gapRank()}},
	}
}
