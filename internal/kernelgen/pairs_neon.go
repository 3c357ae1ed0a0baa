package main

// The loop over pairs, as in pairs_x86.go. R0 is a pair's first branch, R1 the pairs
// left, R5 the step, and R7 the branches left to Go. R10 is the pair and R11 its
// markets, and R12 and R13 are those plus the winners' slots in lanes.

func (m neon) scanPairs(a *assembler) {
	a.op("MOVD branches+0(FP), R0")
	a.op("MOVD n+8(FP), R1")
	a.op("MOVD step+16(FP), R5")
	a.op("MOVD $(2*market__size), R6")
	a.op("MOVD $(const_noHit-1), R9")
	moves := a.scan.outputs != nil
	if moves {
		a.op("MOVD $const_spareSlot, R19")
		a.op("MOVD $const_never, R20")
	}
	a.op("MOVD ZR, R7")

	a.label("pair")
	a.op("MOVD branch_pair(R0), R10")
	a.op("MOVD Pair_markets(R10), R11")
	a.op("ADD R5<<1, R10, R2")
	a.op("MOVHU Tape_origin(R2), R4")
	a.op("MADD R6, R11, R4, R11")
	a.op("MOVD market_n(R11), R3")
	a.op("MOVD %s(R11), R4", inMarket("n", 1))
	a.op("CMP R4, R3")
	a.op("CSEL LT, R4, R3, R3")
	a.op("MOVHU Tape_form(R2), R14")
	a.op("CMP $const_lastBatchedForm, R14")
	a.op("BHI deferred")
	a.op("CMP $const_smallMarket, R3")
	a.op("BHI deferred")
	a.op("MOVD R11, R8")
	m.scanTrucks(a, 8)
	if moves {
		a.op("MOVWU market_nextOrder(R11), R21")
		a.op("MOVWU %s(R11), R22", inMarket("nextOrder", 1))
		a.op("ORR R21, R22, R3")
		a.op("ORR R3>>16, R14")
		a.op("CBNZ R14, report // the job is not local, or a market has run out of places")
		m.moveWinners(a)
		a.op("LSL $2, R7")
	} else {
		a.op("B report")
	}

	a.label("next")
	a.op("ADD $(2*branch__size), R0")
	a.op("SUBS $1, R1")
	a.op("BNE pair")
	a.op("MOVD R7, ret+24(FP)")
	a.op("RET")

	a.label("deferred")
	a.op("ORR R9<<32, R9, R4 // deferred is noHit-1")

	a.label("report")
	for way := range 2 {
		if way > 0 {
			a.op("LSR $32, R4")
		}
		a.op("MOVW R4, %s(R0)", inBranch("hit", way))
		a.op("CMPW R4, R9")
		a.op("ADC R7, R7 // shifts in the carry, if the hit is below noHit")
	}
	a.op("B next")
}

// moveWinners takes both hits in R4, and the markets' next orders in R21 and R22. If the
// clocks need them, it keeps both finishes in R23, and the old free ticks in R24 and R25.
func (m neon) moveWinners(a *assembler) {
	a.op("MOVHU Tape_duration(R2), R14")
	a.op("ADD R5<<3, R10")
	a.op("FMOVD Tape_Profit(R10), F1")
	if a.scan.outputsRead("free") {
		a.op("UBFX $16, R4, $16, R23")
		a.op("LSR $48, R4, R24")
		a.op("ORR R24<<16, R23")
	}
	for way := range 2 {
		lane, nextOrder := 12+way, 21+way
		a.comment("One side. The carry is set for a hit.")
		if way > 0 {
			a.op("LSR $32, R4")
		}
		a.op("CMPW R4, R9")
		a.op("MOVWU %s(R0), R3", inBranch("served", way))
		a.op("ADC ZR, R3")
		a.op("MOVW R3, %s(R0)", inBranch("served", way))
		a.op("FMOVD %s(R0), F0", inBranch("earned", way))
		a.op("FADDD F1, F0, F2")
		a.op("FCSELD HS, F2, F0, F0")
		a.op("FMOVD F0, %s(R0)", inBranch("earned", way))
		a.op("CSEL HS, R4, R19, R3")
		a.op("AND $const_slotMask, R3")
		a.op("ADD R3<<1, R11, R%d", lane)
		if a.scan.outputsRead("free") {
			a.op("MOVHU %s(R%d), R%d", inMarket("free", way), lane, 24+way)
		}

		a.op("ORR R3, R%d, R8", nextOrder)
		a.op("MOVH R8, %s(R%d)", inMarket("order", way), lane)
		a.op("ADD $const_slots, R%d", nextOrder)
		a.op("MOVW R%d, %s(R11)", nextOrder, inMarket("nextOrder", way))

		a.op("ADDW R4>>16, R14, R8")
		a.op("ADD R3<<2, R11, R3")
		a.op("MOVW R8, %s(R3)", inMarket("trueFree", way))
		a.op("CMP R20, R8")
		a.op("CSEL HI, R20, R8, R8")
		a.op("MOVH R8, %s(R%d)", inMarket("free", way), lane)
	}

	a.comment("The clocks of both.")
	a.turnToWinners()
	a.storeOutputs(func(register int, column string) {
		for way := range 2 {
			a.op("VMOV V%d.H[%d], R4", register, way)
			a.op("MOVH R4, %s(R%d)", inMarket(column, way), 12+way)
		}
	})
}

func (m neon) loadWinners(a *assembler, column string) int {
	to := a.take(signed)
	switch column {
	case "finish":
		a.op("MOVW R23, R3")
	case "free":
		a.op("ORR R25<<16, R24, R3")
	default:
		a.op("MOVHU %s(R12), R3", inMarket(column, 0))
		a.op("MOVHU %s(R13), R4", inMarket(column, 1))
		a.op("ORR R4<<16, R3")
	}
	a.op("FMOVS R3, F%d", to)
	return to
}
