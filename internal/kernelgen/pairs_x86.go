package main

import "fmt"

// The loop over pairs, which playout.scanPairsScalar states in Go. DI is a pair's first
// branch, SI the pairs left, BX the step, and R12 the branches left to Go. R11 is the
// pair, and R9 and R10 are the winners' slots.
//
// It scans all pairs, and then moves all winners. A move is a long chain of dependent
// instructions, and the processor overlaps only those that lie close together.

// inMarket and inBranch name a field of one side of a pair.
func inMarket(field string, way int) string {
	return fmt.Sprintf("(market_%s+%d*market__size)", field, way)
}
func inBranch(field string, way int) string {
	return fmt.Sprintf("(branch_%s+%d*branch__size)", field, way)
}

func (x *x86) scanPairs(a *assembler) {
	a.op("MOVQ step+16(FP), BX")
	a.op("XORL R12, R12")
	moves := a.scan.outputs != nil
	if moves {
		a.op("MOVL $const_never, R15")
	}

	startPairs(a, "scan")
	a.op("MOVWQZX Tape_origin(DX), R8")
	a.op("IMUL3Q $(2*market__size), R8, R8")
	a.op("ADDQ Pair_markets(R11), R8")
	a.op("MOVQ market_n(R8), CX")
	a.op("CMPQ CX, %s(R8)", inMarket("n", 1))
	a.op("CMOVQLT %s(R8), CX", inMarket("n", 1))
	a.op("CMPB Tape_form(DX), $const_lastBatchedForm")
	a.op("JHI deferred")
	a.op("CMPQ CX, $const_smallMarket")
	a.op("JHI deferred")
	x.scanTrucks(a)
	a.label("scanned")
	if moves {
		x.movePairs(a)
	} else {
		reportHits(a)
		nextPair(a, "scan")
	}
	a.op("MOVQ R12, ret+24(FP)")
	a.op("VZEROUPPER")
	a.op("RET")

	a.label("deferred")
	a.op("MOVQ $(const_deferred*0x100000001), AX")
	a.op("JMP scanned")

	if moves {
		a.label("report")
		reportHits(a)
		a.op("JMP next")
	}
}

// movePairs closes the loop of scans, and runs that of moves.
func (x *x86) movePairs(a *assembler) {
	a.op("MOVQ R8, branch_markets(DI)")
	a.op("MOVQ AX, branch_hits(DI)")
	nextPair(a, "scan")

	startPairs(a, "move")
	a.op("MOVQ branch_markets(DI), R8")
	a.op("MOVQ branch_hits(DI), AX")
	a.op("CMPL AX, $const_deferred")
	a.op("JEQ report")
	a.op("MOVL market_nextOrder(R8), CX")
	a.op("ORL %s(R8), CX", inMarket("nextOrder", 1))
	a.op("SHRL $16, CX")
	a.op("ORB Tape_form(DX), CX")
	a.op("JNE report // the job is not local, or a market has run out of places")
	x.moveWinners(a)
	a.op("LEAQ (R12*4), R12")

	a.label("next")
	nextPair(a, "move")
}

// reportHits leaves both hits in AX to Go.
func reportHits(a *assembler) {
	for way := range 2 {
		if way > 0 {
			a.op("SHRQ $32, AX")
		}
		a.op("MOVL AX, %s(DI)", inBranch("hit", way))
		a.op("CMPL AX, $const_noHit")
		a.op("ADCQ R12, R12 // shifts in the borrow, if the hit is below noHit")
	}
}

// startPairs opens a loop over the pairs, and nextPair closes it.
func startPairs(a *assembler, loop string) {
	a.op("MOVQ branches+0(FP), DI")
	a.op("MOVQ n+8(FP), SI")
	a.label(loop)
	a.op("MOVQ branch_pair(DI), R11")
	a.op("LEAQ (R11)(BX*2), DX")
}

func nextPair(a *assembler, loop string) {
	a.op("ADDQ $(2*branch__size), DI")
	a.op("DECQ SI")
	a.op("JNE %s", loop)
}

// moveWinners takes both hits in AX. Whether there is one is too random to predict, so
// a miss earns nothing and moves the market's spare slot, which stays free at never.
func (x *x86) moveWinners(a *assembler) {
	a.op("MOVWQZX Tape_duration(DX), R13")
	freeLast := a.scan.outputsRead("free")
	for way := range 2 {
		slot := fmt.Sprint("R", 9+way)
		a.comment(fmt.Sprint("Side ", way, ". CX is all ones for a hit."))
		if way > 0 {
			a.op("SHRQ $32, AX")
		}
		a.op("CMPL AX, $const_noHit")
		a.op("MOVL $const_spareSlot, %s", slot)
		a.op("CMOVLCS AX, %s", slot)
		a.op("SBBQ CX, CX")
		a.op("ANDL $const_slotMask, %s", slot)
		a.op("SUBL CX, %s(DI)", inBranch("served", way))
		a.op("ANDQ Tape_Profit(R11)(BX*8), CX")
		a.op("VMOVQ CX, X0")
		a.op("VADDSD %s(DI), X0, X0", inBranch("earned", way))
		a.op("VMOVQ X0, %s(DI)", inBranch("earned", way))

		if !freeLast {
			a.op("MOVL AX, CX")
			a.op("SHRL $16, CX")
			x.setFree(a, way)
		}

		a.op("MOVL %s(R8), CX", inMarket("nextOrder", way))
		a.op("ADDL $const_slots, %s(R8)", inMarket("nextOrder", way))
		a.op("ORL %s, CX", slot)
		a.op("MOVW CX, %s(R8)(%s*2)", inMarket("order", way), slot)
	}

	a.comment("The clocks of both.")
	a.turnToWinners()
	a.reloadFields()
	a.storeOutputs(func(register int, column string) {
		for way := range 2 {
			a.op("VPEXTRW $%d, X%d, %s(R8)(R%d*2)", way, register, inMarket(column, way), 9+way)
		}
	})
	for way := 0; freeLast && way < 2; way++ {
		a.op("MOVWQZX %s, CX", finishOf(way))
		x.setFree(a, way)
	}
}

func finishOf(way int) string { return fmt.Sprintf("(branch_hits+%d)(DI)", 4*way+2) }

// setFree takes a winner's finish in CX.
func (x *x86) setFree(a *assembler, way int) {
	a.op("ADDL R13, CX")
	a.op("MOVL CX, %s(R8)(R%d*4)", inMarket("trueFree", way), 9+way)
	a.op("CMPL CX, $const_never")
	a.op("CMOVLHI R15, CX")
	a.op("MOVW CX, %s(R8)(R%d*2)", inMarket("free", way), 9+way)
}

func (x *x86) loadWinners(a *assembler, column string) int {
	to, first, second := a.take(signed), inMarket(column, 0)+"(R8)(R9*2)", inMarket(column, 1)+"(R8)(R10*2)"
	if column == "finish" {
		first, second = finishOf(0), finishOf(1)
	}
	a.op("VPBROADCASTW %s, X%d", first, to)
	a.op("VPINSRW $1, %s, X%d, X%[2]d", second, to)
	return to
}
