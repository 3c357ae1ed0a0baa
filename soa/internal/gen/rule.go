package main

// value is a vector operand: a variable, of which each way has its own, or a
// constant with the same number in every lane.
type value int

const (
	now value = iota
	driveLeft
	dutyLeft
	room
	variables // the number of variables

	// Fields of the query.
	hour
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
		"const_rest", "const_driveLimit", "const_dutyLimit", "(const_dutyLimit-const_driveLimit)", "const_never",
	}[v-firstField]
}

// machine is what an instruction set must provide. Each way has one condition,
// set by less or long and used by the operations that end in If, and remembers
// which lanes have missed a deadline.
type machine interface {
	prologue() // up to the top of the loop over vectors
	load(to value, column string)
	min(to, a, b value)
	max(to, a, b value)
	sub(to, a, b value)
	less(a, b value)
	long() // the condition is the query's long field
	addIf(to, a, b value)
	setIf(to, a value)
	deadline(a, by value, first bool)
	// keep joins now, or never where a deadline was missed, with the order
	// column into 64-bit keys, and keeps the least. Keys are compared as
	// float64s, whose order they share, since only AVX-512 has an integer minimum.
	keep()
	epilogue() // closes the loops and stores the least key
}

// scan emits query.finish for one vector of trucks.
func scan(m machine, out *listing) {
	m.prologue()
	m.load(now, "block_free")
	m.load(driveLeft, "block_driveLeft")
	m.load(dutyLeft, "block_dutyLeft")

	out.comment("Drive to the pickup.")
	m.min(room, driveLeft, dutyLeft)
	m.max(now, now, hour)
	m.less(room, deadhead)
	m.addIf(dutyLeft, room, dutyLimit)
	m.addIf(driveLeft, room, driveLimit)
	m.addIf(now, now, rest)
	m.sub(dutyLeft, dutyLeft, loading)
	m.deadline(now, pickupBy, true)
	m.max(now, now, pickupFrom)

	out.comment("Load.")
	m.less(dutyLeft, deadhead)
	m.addIf(dutyLeft, dutyLeft, dutyLimit)
	m.setIf(driveLeft, freshDrive)
	m.addIf(now, now, rest)

	out.comment("Haul.")
	m.min(room, driveLeft, dutyLeft)
	m.long()
	m.addIf(dutyLeft, room, dutyOverDrive)
	m.less(room, driven)
	m.addIf(dutyLeft, room, dutyLimit)
	m.addIf(now, now, rest)
	m.deadline(now, deliverBy, false)
	m.max(now, now, deliverFrom)

	out.comment("Unload.")
	m.less(dutyLeft, worked)
	m.addIf(now, now, rest)

	out.comment("Keep the earliest finish, then the lowest rank.")
	m.keep()
	m.epilogue()
}
