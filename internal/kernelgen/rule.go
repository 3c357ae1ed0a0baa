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

// queryMethods is the whole rule in Go.
func queryMethods() []function {
	whole := anyJob()
	return []function{{
		"finish is a truck's new free tick less the job's hour and duration, or missed. It\nis what the kernels compute for each truck.",
		"(q *query) finish(free, driveLeft, dutyLeft Ticks) Ticks", "q.%s", []*expr{whole.finish()},
	}, {
		"clocksAfter is what is left on the clocks of a truck that serves the job.",
		"(q *query) clocksAfter(driveLeft, dutyLeft Ticks) (_, _ Ticks)", "q.%s", []*expr{whole.driveLeft, whole.dutyLeft},
	}}
}

func fleetTarget() target {
	return target{
		dir: "soa",
		functions: append(queryMethods(), function{
			"boundFromPickup bounds the finish of trucks that reach the pickup no earlier, and\nwith no more on their clocks; see node.bound.",
			"(q *query) boundFromPickup(arrival, driveLeft, dutyLeft Ticks) Ticks", "q.%s", []*expr{boundFromPickup()},
		}, function{
			"soonestFinish is no more than a truck's finish, or missed if it is sure to be late.",
			"(l *limits) soonestFinish(free, driveLeft, dutyLeft Ticks) Ticks", "l.%s", []*expr{soonestFinish()},
		}),
		scans: []*scan{
			{name: "scan", layout: oneBlock, job: "query", finish: anyJob().finish()},
			{name: "scanSoonest", layout: oneBlock, job: "limits", finish: soonestFinish(), keepsAll: true},
		},
	}
}
