package engine

import (
	"freightbid/internal/numeric/timetable"
	"freightbid/soa"
)

// roundTimetable puts a read tender's starts, drives and deadlines on ticks, in the
// truck's favour. Its yard delays cost money, so they go to the nearest tick; the
// deadline's rounding covers that half tick.
func (t *Tender) roundTimetable() {
	for _, h := range [...]*Hours{&t.Hour, &t.PickupEarliest, &t.DeliveryEarliest, &t.Deadhead, &t.Linehaul} {
		*h = timetable.Start(*h, soa.TicksPerHour)
	}
	t.PickupLatest = timetable.Deadline(t.PickupLatest, soa.TicksPerHour)
	t.DeliveryLatest = timetable.Deadline(t.DeliveryLatest, soa.TicksPerHour)
}

// allowForFloats does the same for reference mode, where 0.1 + 0.2 is later than 0.3.
// If a timetable's times do not add exactly, its deadlines gain four microseconds.
func (t *Tender) allowForFloats() {
	const slack = 1e-9
	inexact := false
	for _, h := range [...]Hours{t.Hour, t.PickupEarliest, t.PickupLatest, t.DeliveryLatest, t.Deadhead, t.Linehaul, t.PickupDelay} {
		inexact = inexact || timetable.IsWholeSeconds(h) && h != h.Ticks().Hours()
	}
	for _, deadline := range [...]*Hours{&t.PickupLatest, &t.DeliveryLatest} {
		if inexact && timetable.IsWholeSeconds(*deadline) {
			*deadline = min(*deadline+slack, soa.MaxHour)
		}
	}
}
