package main

// The loops around NEON's vector code. R2 is the job, R8 walks the 16-bit columns and
// R3 counts the trucks left. R10 walks a block's free column; R11 to R13 are one to
// three strides. For pairs, R0 is the task, R1 the tasks left, R5 the step in bytes,
// and R7 the branches with a hit. A second block has R9 and R11 for R8 and R10.

func (neon) broadcast(a *assembler, e *expr, to int) {
	if e.op == opConstant {
		a.op("MOVD $const_%s, R4", e.laneName())
		a.op("VDUP R4, V%d.H8", to)
		return
	}
	a.op("ADD $%s_%s, R2, R4", a.scan.job, e.name)
	a.op("VLD1R (R4), [V%d.%s]", to, map[bool]string{false: "H8", true: "S4"}[a.scan.loadsWhole(e)])
}

func (neon) loadColumn(a *assembler, name string) int {
	to := a.take(signed)
	switch a.scan.layout {
	case oneBlock, twoBlocks:
		a.op("FMOVQ %s(R%d), F%d", a.scan.columnOffset(name), 8+a.way, to)
	case stridedColumns:
		a.op("FMOVQ (R%d), F%d", [...]int{8, 11, 12, 13}[columnIndex(name)], to)
	case marketPairs:
		a.op("FMOVQ (market_%s+%d*market__size)(R8), F%d", name, a.way, to)
	}
	return to
}

func (m neon) function(a *assembler) {
	a.scan.header(a, "NEON")
	a.loadPinned(opConstant)
	switch a.scan.layout {
	case oneBlock:
		a.op("MOVD b+0(FP), R8")
		a.op("MOVD job+8(FP), R2")
		a.op("MOVD block_n(R8), R3")
		a.op("ADD $block_free, R8, R10")
		m.scanTrucks(a, 8)
		a.op("MOVW R4, ret+16(FP)")
	case stridedColumns:
		a.op("MOVD free+0(FP), R8")
		a.op("MOVD stride+8(FP), R4")
		a.op("MOVD n+16(FP), R3")
		a.op("MOVD job+24(FP), R2")
		a.op("ADD R4, R8, R11")
		a.op("ADD R4, R11, R12")
		a.op("ADD R4, R12, R13")
		m.scanTrucks(a, 8, 11, 12, 13)
		a.op("MOVW R4, ret+32(FP)")
	case twoBlocks:
		a.op("MOVD first+0(FP), R8")
		a.op("MOVD second+8(FP), R9")
		a.op("MOVD job+16(FP), R2")
		a.op("MOVD block_n(R8), R3")
		a.op("MOVD block_n(R9), R4")
		a.op("CMP R4, R3")
		a.op("CSEL LT, R4, R3, R3")
		a.op("ADD $block_free, R8, R10")
		a.op("ADD $block_free, R9, R11")
		m.scanTrucks(a, 8, 9)
		a.op("MOVD R4, ret+24(FP)")
	case marketPairs:
		m.scanTasks(a)
		return
	}
	a.op("RET")
}

func (m neon) scanTasks(a *assembler) {
	a.op("MOVD tasks+0(FP), R0")
	a.op("MOVD n+8(FP), R1")
	a.op("MOVD step+16(FP), R5")
	a.op("MOVD $%s__size, R4", a.scan.job)
	a.op("MUL R4, R5")
	a.op("MOVD $(2*market__size), R6")
	a.op("MOVD $(const_noHit-1), R9")
	a.op("MOVD ZR, R7")

	a.label("task")
	a.op("MOVD task_jobs(R0), R2")
	a.op("ADD R5, R2")
	a.op("MOVHU %s_origin(R2), R4", a.scan.job)
	a.op("MOVD task_markets(R0), R8")
	a.op("MADD R6, R8, R4, R8")
	a.op("MOVD R2, task_job(R0)")
	a.op("MOVD R8, task_origin(R0)")
	a.op("MOVD market_n(R8), R3")
	a.op("MOVD (market_n+market__size)(R8), R4")
	a.op("CMP R4, R3")
	a.op("CSEL LT, R4, R3, R3")
	a.op("MOVBU %s_form(R2), R4", a.scan.job)
	a.op("CMP $const_lastBatchedForm, R4")
	a.op("BHI deferred")
	a.op("CMP $const_smallMarket, R3")
	a.op("BHI deferred")
	m.scanTrucks(a, 8)
	a.op("MOVD R4, task_hits(R0)")
	a.comment("Shift in a bit for each branch: the carry, if its hit is below noHit.")
	a.op("CMPW R4, R9")
	a.op("ADC R7, R7")
	a.op("CMP R4>>32, R9")
	a.op("ADC R7, R7")

	a.label("next")
	a.op("ADD $task__size, R0")
	a.op("SUBS $1, R1")
	a.op("BNE task")
	a.op("MOVD R7, ret+24(FP)")
	a.op("RET")

	a.label("deferred")
	a.op("MOVD $const_deferred, R4")
	a.op("MOVW R4, task_hits(R0)")
	a.op("MOVW R4, task_hits+4(R0)")
	a.op("LSL $2, R7")
	a.op("ORR $3, R7")
	a.op("B next")
}

// scanTrucks steps some pointers along the columns, and leaves the least hit of each
// way in R4, the first in its low half.
func (m neon) scanTrucks(a *assembler, pointers ...int) {
	a.loadPinned(opField)
	for way := range a.scan.ways() {
		a.op("VMOVI $255, V%d.B16", way)
	}
	a.label("vector")
	a.scanVector()
	for _, pointer := range pointers {
		a.op("ADD $16, R%d", pointer)
	}
	a.op("SUBS $8, R3")
	a.op("BGT vector")

	a.comment("Reduce all ways at once, into the two lowest lanes of V0.")
	m.instruction(a, "uminp.4s", 0, 0, a.scan.ways()-1)
	m.instruction(a, "uminp.4s", 0, 0, 0)
	a.op("FMOVD F0, R4")
}
