package main

// soonestFinish is a lower bound on a truck's finish in an exact fleet, whose columns hold its
// times rounded in its favour. soa/exact.go defines the fields. It counts only the rests that
// the truck is sure to take.
func soonestFinish() *expr {
	t, at := columns(unsigned), func(name string) *expr { return field(name, unsigned) }
	start, room := let("start", sub(t.now, at("hour"))), let("room", least(t.driveLeft, t.dutyLeft))
	atPickup := let("atPickup", restIf(less(room, field("deadhead", signed)), start))
	// A truck that may rest on the way may be fresh from there on.
	reaches := atLeast(room, field("surelyReaches", signed))
	restsHauling := both(reaches, not(both(atLeast(t.driveLeft, field("driven", signed)), atLeast(t.dutyLeft, field("hauled", signed)))))
	loading := let("loading", most(atPickup, at("pickupFrom")))
	delivered := let("delivered", restIf(restsHauling, loading))
	unloaded := let("unloaded", restIf(both(reaches, less(t.dutyLeft, field("unloaded", signed))), loading))
	lastFinish := constant("lastFinish", unsigned)
	finish := least(most(most(delivered, unloaded), at("deliverFrom")), lastFinish)
	inTime := func(now *expr, deadline string) *expr { return atMost(least(now, lastFinish), at(deadline)) }
	return choose(both(inTime(atPickup, "pickupBy"), inTime(delivered, "deliverBy")), finish, missed)
}
