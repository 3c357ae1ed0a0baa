package main

// value is a vector of 16-bit lanes: a variable, of which each way has its own, or
// a constant with the same number in every lane. Clocks are signed. Times are
// unsigned and saturate, so a truck that is free days from now is simply late.
type value int

const (
	now value = iota
	driveLeft
	dutyLeft
	room
	variables // the number of variables

	// Fields of the query.
	hour // alone in having 32-bit lanes
	pickupFrom
	pickupBy
	deliverFrom
	deliverBy
	deadhead
	loading
	freshDrive
	driven
	worked

	// Constants of package soa.
	rest
	driveLimit
	dutyLimit
	dutyOverDrive
	never
)

const firstField, lastField, firstFixed, lastFixed = hour, worked, rest, never

// symbol is a constant's offset in the query, or its number, as go_asm.h has it.
func (v value) symbol() string {
	return [...]string{
		"query_hour", "query_pickupFrom", "query_pickupBy", "query_deliverFrom", "query_deliverBy",
		"query_deadhead", "query_loading", "query_freshDrive", "query_driven", "query_worked",
		"const_rest", "const_driveLimit", "const_dutyLimit", "(const_dutyLimit-const_driveLimit)", "const_laneNever",
	}[v-firstField]
}

// machine is what an instruction set must provide. Each way has one condition,
// set by less or long and used by the operations that end in If, and remembers
// which lanes have missed a deadline.
type machine interface {
	prologue() // up to the top of the loop over vectors
	load(to value, column string)
	loadNow() // the free column less the hour, narrowed with saturation
	min(to, a, b value)
	sub(to, a, b value)
	less(a, b value)
	long() // the condition is the query's long field
	addIf(to, a, b value)
	setIf(to, a value)
	restIf()
	waitUntil(from value)
	deadline(by value, first bool)
	// keep joins now, or never where a deadline was missed, with the order
	// column into 32-bit hits, and keeps the least.
	keep()
	epilogue() // closes the loops and stores the least hit
}

// scan emits query.finish for one vector of trucks.
func scan(m machine, out *listing) {
	m.prologue()
	m.loadNow()
	m.load(driveLeft, "block_driveLeft")
	m.load(dutyLeft, "block_dutyLeft")

	out.comment("Drive to the pickup.")
	m.min(room, driveLeft, dutyLeft)
	m.less(room, deadhead)
	m.addIf(dutyLeft, room, dutyLimit)
	m.addIf(driveLeft, room, driveLimit)
	m.restIf()
	m.sub(dutyLeft, dutyLeft, loading)
	m.deadline(pickupBy, true)
	m.waitUntil(pickupFrom)

	out.comment("Load.")
	m.less(dutyLeft, deadhead)
	m.addIf(dutyLeft, dutyLeft, dutyLimit)
	m.setIf(driveLeft, freshDrive)
	m.restIf()

	out.comment("Haul.")
	m.min(room, driveLeft, dutyLeft)
	m.long()
	m.addIf(dutyLeft, room, dutyOverDrive)
	m.less(room, driven)
	m.addIf(dutyLeft, room, dutyLimit)
	m.restIf()
	m.deadline(deliverBy, false)
	m.waitUntil(deliverFrom)

	out.comment("Unload.")
	m.less(dutyLeft, worked)
	m.restIf()

	out.comment("Keep the earliest finish, then the lowest rank.")
	m.keep()
	m.epilogue()
}
