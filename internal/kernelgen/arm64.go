package main

// The loops around NEON's vector code. R2 is the job, R8 walks the 16-bit columns and
// R3 counts the trucks left. R10 walks a block's free column; from R11 on, one
// register walks each strided column after the first.

var stridedPointers = [...]int{8, 11, 12, 13, 14, 15}

func (neon) broadcast(a *assembler, e *expr, to int) {
	if e.op == opConstant {
		a.op("MOVD $const_%s, R4", e.laneName())
		a.op("VDUP R4, V%d.H8", to)
		return
	}
	a.op("ADD $%s_%s, R2, R4", a.scan.job, e.name)
	a.op("VLD1R (R4), [V%d.%s]", to, map[bool]string{false: "H8", true: "S4"}[a.scan.loadsWhole(e)])
}

func (m neon) loadColumn(a *assembler, name string) int {
	if a.way == winners {
		return m.loadWinners(a, name)
	}
	to := a.take(signed)
	switch a.scan.layout {
	case oneBlock:
		a.op("FMOVQ %s(R8), F%d", a.scan.columnOffset(name), to)
	case stridedColumns:
		a.op("FMOVQ (R%d), F%d", stridedPointers[columnIndex(name)], to)
	case marketPairs:
		a.op("FMOVQ (market_%s+%d*market__size)(R8), F%d", name, a.way, to)
	case eachOffer:
		a.op("FMOVQ %s_%s(R2), F%d", a.scan.job, name, to)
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
		if a.scan.keepsAll {
			a.op("ADD $%s_finishes, R2, R9", a.scan.job)
		}
		m.scanTrucks(a, 8)
		a.op("MOVW R4, ret+16(FP)")
	case stridedColumns:
		a.op("MOVD free+0(FP), R8")
		a.op("MOVD stride+8(FP), R4")
		a.op("MOVD n+16(FP), R3")
		a.op("MOVD job+24(FP), R2")
		pointers := stridedPointers[:a.scan.stridedCount()]
		for i, pointer := range pointers[1:] {
			a.op("ADD R4, R%d, R%d", pointers[i], pointer)
		}
		result := 32
		if a.scan.onTape {
			a.op("MOVD step+32(FP), R4")
			a.op("ADD R4<<1, R2")
			result += 8
		}
		m.scanTrucks(a, pointers...)
		a.op("MOVW R4, ret+%d(FP)", result)
	case eachOffer:
		a.op("MOVD job+0(FP), R2")
		a.op("MOVD n+8(FP), R3")
		a.label("vector")
		a.storeOutputs(func(register int, column string) { a.op("FMOVQ F%d, %s_%s(R2)", register, a.scan.job, column) })
		a.op("ADD $16, R2")
		a.op("SUBS $8, R3")
		a.op("BGT vector")
	case marketPairs:
		m.scanPairs(a)
		return
	}
	a.op("RET")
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
