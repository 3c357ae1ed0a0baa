package main

// This file states the legal hours of service in closed form, for schedules with no
// stop between the offer and the pickup but the time off that the truck is already on,
// and at most one rest after it. soa/fmcsa_query.go defines the fields and says when
// that is enough. The plain rule, soa/fmcsa.go, is the oracle that tests hold it to.
//
// Time zero is the latest departure that meets the opening of the pickup window, or
// the offer if that is later. A truck's time is counted from there, less the stages
// done so far. Its time off before zero matters too, for up to a restart. So a lane
// begins that much earlier, and the free hour in it is also when a restart would end.

var (
	restart   = constant("restart", unsigned)
	breakTime = constant("breakTime", signed)
)

// legalJob builds the rule for one kind of job.
type legalJob struct {
	// short says that the linehaul is too short to need a break.
	short  bool
	fields map[string]*expr
}

func newLegalJob(short bool) legalJob { return legalJob{short, map[string]*expr{}} }

// field returns the same expression for each use, so that they share a register.
func (j legalJob) field(name string) *expr {
	if j.fields[name] == nil {
		j.fields[name] = field(name, signed)
	}
	return j.fields[name]
}

// legalTruck is a truck as of its free hour.
type legalTruck struct {
	// An early free hour is better for the truck's time and a late one for its window.
	// These are the same, but for the ideal truck that bounds many.
	early, late                              *expr
	driveLeft, dutyLeft, breakLeft, weekLeft *expr
}

func newLegalTruck(early, late *expr) legalTruck {
	return legalTruck{
		early, late,
		column("driveLeft", signed), column("dutyLeft", signed), column("breakLeft", signed), column("weekLeft", signed),
	}
}

// plans is when a truck reaches the receiver by each plan, or missed.
type plans struct {
	rested, goingOn *expr
	weekShort       *expr // so that the rested driver has had a restart
	// Of a driver who goes on: the time at the shipper, and what is then left of the window.
	start, window *expr
}

func (j legalJob) plans(t legalTruck) plans {
	p := plans{weekShort: let("weekShort", less(t.weekLeft, j.field("weekNeeded")))}
	deadhead, pickupBy := j.field("deadhead"), j.field("pickupBy")

	// A driver who would need a break on the deadhead takes it first.
	needsBreak := let("needsBreak", less(t.breakLeft, deadhead))
	ready := let("ready", choose(needsBreak, add(t.early, breakTime), t.early))
	lastReady := ready
	if t.late != t.early {
		lastReady = let("lastReady", choose(needsBreak, add(t.late, breakTime), t.late))
	}
	closes := let("windowCloses", add(t.late, t.dutyLeft))
	reach := let("reach", least(t.driveLeft, sub(closes, most(lastReady, j.field("offer")))))
	p.window = let("window", sub(closes, most(lastReady, restart)))
	p.start = let("start", sub(ready, restart))
	canGoOn := both(both(not(p.weekShort), atLeast(reach, deadhead)), atMost(p.start, pickupBy))
	p.goingOn = let("goingOn", choose(canGoOn, j.haul(p.start, t.driveLeft, p.window), missed))

	restEnds := let("restEnds", choose(less(t.dutyLeft, dutyLimit), add(t.early, rest), t.early))
	rested := let("startRested", choose(p.weekShort, t.early, sub(restEnds, restart)))
	p.rested = let("rested", choose(less(rested, j.field("tooLate")), j.haulRested(rested), missed))
	return p
}

// haulRested adds to a time the stops of a driver who left rested, if the job has any.
func (j legalJob) haulRested(now *expr) *expr {
	if stops := j.field("freshStops"); stops != zero {
		return add(now, stops)
	}
	return now
}

// haul adds the stops on the linehaul to a time. The more room a driver has in the
// first shift, the shorter they are.
func (j legalJob) haul(now, driveLeft, window *expr) *expr {
	room := let("room", least(driveLeft, sub(window, j.field("loading"))))
	if j.short {
		return let("hauled", restIf(less(room, j.field("noRestFrom")), now))
	}
	roomAfterBreak := let("roomAfterBreak", least(driveLeft, sub(window, j.field("loadingAndBreak"))))
	hauled := choose(less(roomAfterBreak, j.field("oneRestFrom")), missed, add(now, j.field("oneRestStops")))
	hauled = let("resting", choose(less(room, j.field("noBreakFrom")), let("restingAndBreaking", hauled), add(now, rest)))
	return let("hauled", choose(less(roomAfterBreak, j.field("noRestFrom")), hauled, add(now, j.field("noRestStops"))))
}

func (j legalJob) finish(t legalTruck) *expr {
	p := j.plans(t)
	return most(let("delivered", least(p.rested, p.goingOn)), j.field("deliverFrom"))
}

// clocksAfter is the driving, window and week left to a truck that serves a short haul
// and has a given finish. The last two may be below zero.
func (j legalJob) clocksAfter(t legalTruck) []*expr {
	p, finish := j.plans(t), column("finish", unsigned)
	deadhead, loading, driven, unloading := j.field("deadhead"), j.field("loading"), j.field("noRestFrom"), j.field("unloading")

	// The rested plan wins a tie.
	goesOn := let("goesOn", less(finish, p.rested))
	driveLeft := let("driveAtStart", choose(goesOn, t.driveLeft, driveLimit))
	dutyLeft := let("dutyLessLoading", sub(choose(not(goesOn), dutyLimit, p.window), loading))
	weekLeft := let("weekAtStart", choose(j.keepsWeek(t), t.weekLeft, constant("weekLimit", signed)))

	room := let("drivenFirst", most(least(driveLeft, dutyLeft), deadhead))
	rests := let("rests", less(room, driven))
	driveLeft = let("driveDelivered", sub(choose(rests, add(room, driveLimit), driveLeft), driven))
	dutyLeft = let("dutyDelivered", sub(choose(rests, add(room, dutyLimit), dutyLeft), driven))

	wait := let("wait", sub(finish, choose(goesOn, restIf(rests, p.start), p.rested)))
	waitIsShort := let("waitIsShort", less(wait, rest))
	return []*expr{
		choose(waitIsShort, driveLeft, driveLimit),
		sub(choose(waitIsShort, sub(dutyLeft, wait), dutyLimit), unloading),
		sub(sub(weekLeft, j.field("weekNeeded")), unloading),
	}
}

// keepsWeek holds for a truck that has no restart before it serves the job.
func (j legalJob) keepsWeek(t legalTruck) *expr {
	return both(atLeast(t.weekLeft, j.field("weekNeeded")), less(constant("zero", unsigned), t.early))
}

func legalTarget() target {
	const clocks, fields = "driveLeft, dutyLeft, breakLeft, weekLeft", "q.%s.ticks()"
	whole, short := newLegalJob(false), newLegalJob(true)
	// Go's callers put the free hour in a lane's range themselves.
	free, narrowed := column("free", unsigned), sub(column("free", unsigned), field("hour", unsigned))
	inGo, inLanes := newLegalTruck(free, free), newLegalTruck(narrowed, narrowed)
	ideal := newLegalTruck(column("firstFree", unsigned), column("lastFree", unsigned))
	return target{
		dir: "soa", prefix: "fmcsa_",
		functions: []function{{
			"finish is a truck's new free tick less q.end, if that is below q.exactBelow. It is\nwhat the kernels compute for each truck, and leaves the delivery deadline to its\ncaller. Here and below, a free hour is as [legalQuery.inLane] gives it.",
			"(q *legalQuery) finish(free, " + clocks + " Ticks) Ticks", fields, []*expr{whole.finish(inGo)},
		}, {
			"bound is no more than the finish of any truck that is free from firstFree to lastFree,\nand has at most so much on its clocks.",
			"(q *legalQuery) bound(firstFree, lastFree, " + clocks + " Ticks) Ticks", fields, []*expr{whole.finish(ideal)},
		}, {
			"clocksAfter is the driving, window and week left to a truck that serves a short haul\nand has that finish. The last two may be below zero.",
			"(q *legalQuery) clocksAfter(finish, free, " + clocks + " Ticks) (_, _, _ Ticks)", fields, short.clocksAfter(inGo),
		}},
		scans: []*scan{
			{name: "scanLegal", layout: oneBlock, block: "legalBlock", job: "legalQuery", doubled: true, finish: whole.finish(inLanes)},
		},
	}
}
