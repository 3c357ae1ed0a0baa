package main

// This file states the shorter rule of package playout, whose tape.go defines the
// fields, with an example.

// oneRestJob is the rule for a job that leaves no time to rest before the pickup,
// and whose work from there on fits one shift, as 98% of the benchmark's do. A truck
// then rests at most once, and its clocks as they are now say when. Its driveLeft must
// not exceed its dutyLeft. The clocks afterwards hold only for a short haul.
func oneRestJob() result {
	t := columns(signed)
	deadhead, driven := field("reach", signed), field("driven", signed)
	hauled, unloaded := field("hauled", signed), field("unloaded", signed)

	haulsWithoutRest := both(atLeast(t.driveLeft, driven), atLeast(t.dutyLeft, hauled))
	rests := not(both(haulsWithoutRest, atLeast(t.dutyLeft, unloaded)))
	deadline := let("deadline", choose(haulsWithoutRest, field("pickupBy", signed), field("pickupByIfResting", signed)))
	// A rest on the way outlasts any wait for the delivery window.
	unloading := let("unloading", most(t.now, choose(haulsWithoutRest, field("deliverFrom", signed), field("pickupFrom", signed))))
	onTime := both(atLeast(t.driveLeft, deadhead), atMost(t.now, deadline))

	// These are what would be left without a rest. Below zero, a rest adds a full clock.
	driveHauled := let("driveHauled", sub(t.driveLeft, driven))
	dutyUnloaded := let("dutyUnloaded", sub(t.dutyLeft, unloaded))
	room := let("room", least(driveHauled, sub(t.dutyLeft, hauled)))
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

var (
	zero          = constant("zero", signed)
	tooLate       = constant("tooLate", signed)
	general       = constant("general", signed)
	lastShortForm = constant("lastShortForm", signed)
)

// jobOfOffer derives oneRestJob's fields from an offer, and says whether it needs the
// whole rule instead. Each step keeps within a signed lane.
func jobOfOffer(input func(string, kind) *expr) []*expr {
	in := func(name string) *expr { return input(name, signed) }
	hour, deadhead, loading, unloading, haul := in("Hour"), in("Deadhead"), in("Loading"), in("Unloading"), in("haul")

	driven := let("driven", add(deadhead, in("lastShift")))
	hauled := let("hauled", add(driven, loading))
	duration := let("duration", add(hauled, unloading))
	// After a whole shift, the duty clock has dutyOverDrive more left than the drive
	// clock. So a shorter unloading cannot bring a rest.
	isLong := let("isLong", less(lastShortForm, haul))
	unloaded := let("unloaded", choose(isLong, hauled, duration))

	toLinehaul := let("toLinehaul", add(deadhead, loading))
	lastStart := let("lastStart", sub(in("pickupLatest"), deadhead))
	deliverBy := let("deliverBy", sub(most(in("haulLatest"), tooLate), toLinehaul))
	holdsOneRest := both(
		both(less(lastStart, rest), atMost(sub(duration, deadhead), dutyLimit)),
		atMost(choose(isLong, unloading, zero), constant("dutyOverDrive", signed)))
	pickupFrom := let("pickupFrom", add(hour, most(sub(in("pickupEarliest"), deadhead), zero)))
	// A truck's free tick is held to a deadline, so one that is before the window opens must stop them all.
	deadline := func(latest *expr) *expr { return choose(less(latest, pickupFrom), tooLate, latest) }
	return []*expr{
		let("reach", most(deadhead, zero)), driven, hauled, duration, unloaded,
		let("form", choose(holdsOneRest, haul, general)),
		let("pickupBy", deadline(add(hour, least(lastStart, deliverBy)))),
		let("pickupByIfResting", deadline(add(hour, least(lastStart, sub(deliverBy, rest))))),
		pickupFrom,
		let("deliverFrom", most(add(hour, sub(in("haulEarliest"), toLinehaul)), pickupFrom)),
	}
}
