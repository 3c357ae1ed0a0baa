package main

// This file states the benchmark's schedule rule in closed form, once for every
// kernel and for Go. The plain rule, soa.Rules.Schedule, is the oracle that tests
// hold it to.
//
// All that is the same for every truck is folded into the job's fields; soa/query.go
// defines them, with an example. What is left is that each of the four stages holds
// at most one rest that depends on the truck, so each is a comparison and a choice.

var (
	rest       = constant("rest", signed)
	driveLimit = constant("driveLimit", signed)
	dutyLimit  = constant("dutyLimit", signed)
	missed     = constant("missed", unsigned) // the finish of a truck that is too late
)

// truck is a truck part of the way through a job.
type truck struct{ now, driveLeft, dutyLeft *expr }

// result is a truck after a job, and whether it met both windows.
type result struct {
	truck
	onTime *expr
}

func (r result) finish() *expr { return choose(r.onTime, r.now, missed) }

func restIf(c, now *expr) *expr { return choose(c, add(now, rest), now) }

// query is the fields of soa's type of that name.
type query struct {
	hour, pickupFrom, pickupBy, deliverFrom, deliverBy  *expr
	deadhead, loading, freshDrive, driven, worked, long *expr
}

func newQuery() *query {
	return &query{
		hour:       field("hour", unsigned),
		pickupFrom: field("pickupFrom", unsigned), pickupBy: field("pickupBy", unsigned),
		deliverFrom: field("deliverFrom", unsigned), deliverBy: field("deliverBy", unsigned),
		deadhead: field("deadhead", signed), loading: field("loading", signed), freshDrive: field("freshDrive", signed),
		driven: field("driven", signed), worked: field("worked", signed), long: field("long", condition),
	}
}

func columns(time kind) truck {
	return truck{column("free", time), column("driveLeft", signed), column("dutyLeft", signed)}
}

// anyJob is the whole rule.
func anyJob() result {
	q, t := newQuery(), columns(unsigned)
	t.now = let("start", sub(t.now, q.hour))
	atPickup := q.driveToPickup(t)
	delivered := q.loadAndHaul(atPickup)

	unloading := let("unloading", most(delivered.now, q.deliverFrom))
	rests := q.restsUnloading(delivered)
	dutyLeft := let("dutyUnloaded", sub(delivered.dutyLeft, q.worked))
	return result{
		truck{
			now:       restIf(rests, unloading),
			driveLeft: choose(rests, driveLimit, sub(delivered.driveLeft, q.driven)),
			dutyLeft:  choose(rests, add(dutyLeft, dutyLimit), dutyLeft),
		},
		both(atMost(atPickup.now, q.pickupBy), atMost(delivered.now, q.deliverBy)),
	}
}

// boundFromPickup is the rule from the pickup on, except that a rest while unloading
// comes before the wait for the delivery window. soa/bound.go says why.
func boundFromPickup() *expr {
	q, t := newQuery(), columns(unsigned)
	t.now.name = "arrival"
	delivered := q.loadAndHaul(t)
	finish := most(restIf(q.restsUnloading(delivered), delivered.now), q.deliverFrom)
	return choose(atMost(delivered.now, q.deliverBy), finish, missed)
}

func (q *query) driveToPickup(t truck) truck {
	room := let("room", least(t.driveLeft, t.dutyLeft))
	rests := let("restsOnTheWay", less(room, q.deadhead))
	return truck{
		now:       let("atPickup", restIf(rests, t.now)),
		driveLeft: let("driveAtPickup", choose(rests, add(room, driveLimit), t.driveLeft)),
		dutyLeft:  let("dutyAtPickup", choose(rests, add(room, dutyLimit), t.dutyLeft)),
	}
}

func (q *query) loadAndHaul(t truck) truck {
	now := let("loading", most(t.now, q.pickupFrom))
	dutyLeft := let("dutyLessLoading", sub(t.dutyLeft, q.loading))
	rests := let("restsLoading", less(dutyLeft, q.deadhead))
	now = let("loaded", restIf(rests, now))
	driveLeft := let("driveLoaded", choose(rests, q.freshDrive, t.driveLeft))
	dutyLeft = let("dutyLoaded", choose(rests, add(dutyLeft, dutyLimit), dutyLeft))

	// On a long haul the first rest falls when room runs out, and the others a whole
	// shift apart. So the truck starts its last shift with that same room to drive.
	room := let("roomLoaded", least(driveLeft, dutyLeft))
	driveLeft = let("driveLastShift", choose(q.long, room, driveLeft))
	dutyLeft = let("dutyLastShift", choose(q.long, add(room, constant("dutyOverDrive", signed)), dutyLeft))
	rests = let("restsHauling", less(room, q.driven))
	return truck{
		now:       let("delivered", restIf(rests, now)),
		driveLeft: let("driveDelivered", choose(rests, add(room, driveLimit), driveLeft)),
		dutyLeft:  let("dutyDelivered", choose(rests, add(room, dutyLimit), dutyLeft)),
	}
}

func (q *query) restsUnloading(delivered truck) *expr {
	return let("restsUnloading", less(delivered.dutyLeft, q.worked))
}

// oneRestJob is the rule for a job that leaves no time to rest before the pickup,
// and whose work from there on fits one shift, as 98% of the benchmark's do. A truck
// then rests at most once, and its clocks as they are now say when. The fields are
// those of playout's job. The clocks afterwards hold only for a short haul.
func oneRestJob() result {
	t := columns(signed)
	deadhead, driven := field("deadhead", signed), field("driven", signed)
	hauled, unloaded := field("hauled", signed), field("unloaded", signed)

	haulsWithoutRest := both(atLeast(t.driveLeft, driven), atLeast(t.dutyLeft, hauled))
	rests := not(both(haulsWithoutRest, atLeast(t.dutyLeft, unloaded)))
	loading := let("loading", most(t.now, field("pickupFrom", signed)))
	deadline := let("deadline", choose(haulsWithoutRest, field("pickupBy", signed), field("pickupByIfResting", signed)))
	// A rest on the way outlasts any wait for the delivery window.
	unloading := let("unloading", choose(haulsWithoutRest, most(loading, field("deliverFrom", signed)), loading))
	onTime := both(atLeast(least(t.driveLeft, t.dutyLeft), deadhead), atMost(loading, deadline))

	// These are what would be left without a rest. Below zero, a rest adds a full clock.
	driveHauled := let("driveHauled", sub(t.driveLeft, driven))
	dutyUnloaded := let("dutyUnloaded", sub(t.dutyLeft, unloaded))
	room := let("room", least(driveHauled, sub(t.dutyLeft, hauled)))
	zero := constant("0", signed)
	restsHauling, restsUnloading := let("restsHauling", less(room, zero)), let("restsUnloading", less(dutyUnloaded, zero))
	// A truck that rests while loading has driven only the linehaul since.
	driveRested := let("driveRested", add(most(room, sub(deadhead, driven)), driveLimit))
	dutyRested := let("dutyRested", add(sub(add(room, hauled), unloaded), dutyLimit))
	return result{
		truck{
			now:       restIf(rests, unloading),
			driveLeft: choose(restsHauling, driveRested, choose(restsUnloading, driveLimit, driveHauled)),
			dutyLeft:  choose(restsHauling, dutyRested, choose(restsUnloading, add(dutyUnloaded, dutyLimit), dutyUnloaded)),
		},
		onTime,
	}
}
