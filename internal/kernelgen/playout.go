package main

// This file lists the rules of package playout, and fits the legal hours to its tape.

// shortLegalJob is the rule of fmcsa.go for a haul that a rested driver makes without a stop.
func shortLegalJob() legalJob {
	j := newLegalJob(true)
	for name, onTape := range map[string]string{
		"deadhead": "Deadhead", "loading": "Loading", "unloading": "Unloading", "weekNeeded": "hauled", "noRestFrom": "driven", "tooLate": "lateFrom",
	} {
		j.fields[name] = field(onTape, signed)
	}
	j.fields["freshStops"] = zero
	return j
}

// inTime is a truck's finish, or missed if that is past the delivery deadline.
func (j legalJob) inTime(t legalTruck) *expr {
	finish := let("finish", j.finish(t))
	return choose(atMost(finish, j.field("deliverBy")), finish, missed)
}

// columnsAfter is a winner's clocks as a market holds them. The week is in two parts, of which
// weekBeyond is used up first.
func (j legalJob) columnsAfter(t legalTruck) []output {
	after, keeps, onDuty := j.clocksAfter(t), j.keepsWeek(t), add(j.field("weekNeeded"), j.field("unloading"))
	dutyLeft := most(after[1], zero)
	within := choose(keeps, t.weekLeft, constant("laneWeek", signed))
	beyond := choose(keeps, column("weekBeyond", unsigned), constant("beyondLaneWeek", unsigned))
	return []output{
		{"driveLeft", least(after[0], dutyLeft)}, {"dutyLeft", dutyLeft},
		{"weekLeft", apply(opSub, unsigned, within, apply(opSub, unsigned, onDuty, beyond))}, {"weekBeyond", sub(beyond, onDuty)},
		{"breakLeft", constant("breakAfter", signed)},
	}
}

// legalJobOfOffer derives shortLegalJob's fields from an offer, and says whether it needs the
// plain rule instead. pickupFrom is the rule's time zero, from which the other times count, and
// duration leads from a finish to a free tick.
func legalJobOfOffer(input func(string, kind) *expr) []*expr {
	in := func(name string) *expr { return input(name, signed) }
	hour, deadhead, loading, unloading, linehaul, haul := in("Hour"), in("Deadhead"), in("Loading"), in("Unloading"), in("lastShift"), in("haul")

	driven := let("driven", add(deadhead, linehaul))
	hauled := let("hauled", add(driven, loading))
	lead := let("lead", most(sub(in("pickupEarliest"), deadhead), zero))
	pickupFrom := let("pickupFrom", add(hour, lead))
	lastStart := let("lastStart", sub(in("pickupLatest"), deadhead))
	pickupBy := let("pickupBy", sub(lastStart, lead))
	toLinehaul := let("toLinehaul", add(add(lead, deadhead), loading))
	deliverFrom := let("deliverFrom", most(sub(in("haulEarliest"), toLinehaul), zero))
	deliverBy := let("deliverBy", sub(most(in("haulLatest"), tooLate), toLinehaul))

	needsNoStop := both(both(atMost(linehaul, constant("breakAfter", signed)), atMost(driven, driveLimit)), atMost(hauled, dutyLimit))
	isShort := both(both(atMost(haul, lastShortForm), less(zero, linehaul)), atLeast(least(loading, unloading), breakTime))
	fitsLanes := both(
		both(atLeast(pickupBy, zero), less(lastStart, sub(constant("legalNever", signed), hour))),
		both(atLeast(deliverBy, deliverFrom), less(deliverBy, add(rest, rest))))
	return []*expr{
		let("form", choose(both(both(needsNoStop, isShort), fitsLanes), haul, general)),
		driven, hauled, let("duration", add(add(hauled, unloading), add(pickupFrom, constant("legalEpoch", signed)))), pickupBy, deliverFrom, deliverBy,
		pickupFrom, let("lateFrom", sub(pickupBy, tooLate)), let("offer", sub(restart, lead)),
	}
}

// freeSince is a free column that uses its sign, counted from its least value plus a field.
func freeSince(name string) *expr {
	return apply(opSub, unsigned, add(column("free", signed), constant("signBit", signed)), field(name, unsigned))
}

// queuedFinish is the rule without windows, for a job that holds one rest at most.
func queuedFinish(start *expr) *expr {
	t := columns(signed)
	return restIf(not(both(atLeast(t.driveLeft, field("driven", signed)), atLeast(t.dutyLeft, field("unloaded", signed)))), start)
}

// outputsOf stores each value in the column of its name.
func outputsOf(values []*expr) (outputs []output) {
	for _, e := range values {
		outputs = append(outputs, output{e.name, e})
	}
	return outputs
}

func playoutTarget() target {
	const fields, legalClocks = "Ticks(t.%s[i])", "driveLeft, dutyLeft, breakLeft, weekLeft"
	short, legal := oneRestJob(), shortLegalJob()
	clocks := []output{{"driveLeft", least(short.driveLeft, short.dutyLeft)}, {"dutyLeft", short.dutyLeft}}
	free, inLane := column("free", unsigned), freeSince("pickupFrom")
	inGo, inLanes := newLegalTruck(free, free), newLegalTruck(inLane, inLane)
	return target{
		dir: "engine/internal/playout",
		functions: append(queryMethods(), []function{{
			"derive makes a job of an offer.", "(t *Tape) derive(i uint8)", fields, jobOfOffer(field),
		}, {
			"finish is a truck's new free tick less a job's duration, or missed.",
			"(t *Tape) finish(i uint8, free, driveLeft, dutyLeft Ticks) Ticks", fields, []*expr{short.finish()},
		}, {
			"clocksAfter is what is left on the clocks of a truck that serves a short haul.",
			"(t *Tape) clocksAfter(i uint8, driveLeft, dutyLeft Ticks) (_, _ Ticks)", fields, []*expr{short.driveLeft, short.dutyLeft},
		}, {
			"deriveLegal is derive under the legal hours.", "(t *Tape) deriveLegal(i uint8)", fields, legalJobOfOffer(field),
		}, {
			"legalFinish is finish under the legal hours, less the job's pickupFrom. Here and below, a\nfree tick is as [Tape.inLane] gives it.",
			"(t *Tape) legalFinish(i uint8, free, " + legalClocks + " Ticks) Ticks", fields, []*expr{legal.inTime(inGo)},
		}, {
			"legalClocksAfter is the driving, window and week left to a truck with that finish. The\nlast two may be below zero.",
			"(t *Tape) legalClocksAfter(i uint8, finish, free, " + legalClocks + " Ticks) (_, _, _ Ticks)", fields, legal.clocksAfter(inGo),
		}, {
			"queuedFinish is finish without windows. It and the start count from the offer.",
			"(t *Tape) queuedFinish(i uint8, start, driveLeft, dutyLeft Ticks) Ticks", fields, []*expr{queuedFinish(column("start", unsigned))},
		}}...),
		scans: []*scan{
			{name: "derive", layout: eachOffer, job: "Tape", outputs: outputsOf(jobOfOffer(column))},
			{name: "scanPairs", layout: marketPairs, job: "Tape", onTape: true, finish: short.finish(), outputs: clocks},
			{name: "scanOneRest", layout: stridedColumns, job: "Tape", onTape: true, finish: short.finish()},
			{name: "scanGeneral", layout: stridedColumns, job: "query", finish: anyJob().finish()},
			{name: "deriveLegal", layout: eachOffer, job: "Tape", outputs: outputsOf(legalJobOfOffer(column))},
			{name: "scanLegalPairs", layout: marketPairs, job: "Tape", onTape: true, finish: legal.inTime(inLanes), outputs: legal.columnsAfter(inLanes)},
			{name: "scanLegal", layout: stridedColumns, job: "Tape", onTape: true, finish: legal.inTime(inLanes)},
			{name: "scanQueuedPairs", layout: marketPairs, job: "Tape", onTape: true, finish: queuedFinish(freeSince("Hour"))},
			{name: "scanQueued", layout: stridedColumns, job: "Tape", onTape: true, finish: queuedFinish(freeSince("Hour"))},
		},
	}
}
