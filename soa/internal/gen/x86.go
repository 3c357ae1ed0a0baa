package main

import "fmt"

// x86 is what AVX2 and AVX-512 share: the loops, and the scalar registers. DI is
// the task, SI the tasks left, BX the step in bytes, DX the query, CX the slots to scan, AX those
// scanned, and R8 and R9 are the blocks.
type x86 struct {
	*listing
	name   string
	prefix string // of a vector register's name
	lanes  int
}

// Each way has its variables, then its least hit, in consecutive registers.
const (
	leastHit        = variables
	registersPerWay = int(variables) + 1
)

func (x *x86) vector(n int) string { return fmt.Sprint(x.prefix, n) }

func (x *x86) variable(v value, way int) string { return x.vector(way*registersPerWay + int(v)) }

const sliceSize = 24

func blockRegister(way int) string { return fmt.Sprint("R", 8+way) }

// nextTask loads the query and blocks, and the larger of their sizes.
func (x *x86) nextTask() {
	if x.ways == 1 {
		x.op("MOVQ b+0(FP), R8")
		x.op("MOVQ q+8(FP), DX")
		x.op("MOVQ block_n(R8), CX")
		return
	}
	x.op("MOVQ tasks+0(FP), DI")
	x.op("MOVQ n+8(FP), SI")
	x.op("MOVQ step+16(FP), BX")
	x.op("IMULQ $query__size, BX")
	x.label("task")
	x.op("MOVQ task_queries(DI), DX")
	x.op("ADDQ BX, DX")
	x.op("MOVWQZX query_origin(DX), AX")
	x.op("IMUL3Q $market__size, AX, AX")
	x.op("CMPL query_form(DX), $const_narrow")
	x.op("JNE deferred")
	x.each(func(way int) {
		x.op("MOVQ task_markets+%d(DI), %s", way*sliceSize, blockRegister(way))
		x.op("MOVQ (market_leaf+leaf_block)(%s)(AX*1), %[1]s", blockRegister(way))
		x.op("TESTQ %s, %[1]s", blockRegister(way))
		x.op("JEQ deferred")
	})
	x.op("MOVQ block_n(R8), CX")
	x.op("CMPQ CX, block_n(R9)")
	x.op("CMOVQLT block_n(R9), CX")
}

func (x *x86) load(to value, column string) {
	move := "VMOVDQU"
	if x.prefix == "Z" {
		move = "VMOVDQU32"
	}
	x.each(func(way int) { x.op("%s %s(%s)(AX*2), %s", move, column, blockRegister(way), x.variable(to, way)) })
}

// keepLeast interleaves the order column with now, and updates the least hits.
func (x *x86) keepLeast() {
	x.load(room, "block_order")
	x.each(func(way int) {
		finish, order := x.variable(now, way), x.variable(room, way)
		low, high, least := x.variable(driveLeft, way), x.variable(dutyLeft, way), x.variable(leastHit, way)
		x.op("VPUNPCKLWD %s, %s, %s", finish, order, low)
		x.op("VPUNPCKHWD %s, %s, %s", finish, order, high)
		x.op("VPMINUD %s, %s, %[2]s", high, low)
		x.op("VPMINUD %s, %s, %[2]s", low, least)
	})
}

// packNow narrows two vectors of the free column, which leaves groups of four
// lanes to be put back in order.
func (x *x86) packNow(minusHour string, way int) {
	low, high := x.variable(now, way), x.variable(room, way)
	x.op("VPADDD block_free(%s)(AX*4), %s, %s", blockRegister(way), minusHour, low)
	x.op("VPADDD block_free+%d(%s)(AX*4), %s, %s", 2*x.lanes, blockRegister(way), minusHour, high)
	x.op("VPACKUSDW %s, %s, %[2]s", high, low)
}

func (x *x86) startLoop() {
	x.op("XORL AX, AX")
	x.label("vector")
}

func (x *x86) epilogue() {
	x.op("ADDQ $%d, AX", x.lanes)
	x.op("CMPQ AX, CX")
	x.op("JLT vector")

	x.comment("Reduce both ways at once, into the two lowest lanes of X0.")
	first, last := x.variable(leastHit, 0), x.variable(leastHit, x.ways-1)
	x.op("VPUNPCKLDQ %s, %s, %s", last, first, x.vector(0))
	x.op("VPUNPCKHDQ %s, %s, %s", last, first, x.vector(1))
	x.op("VPMINUD %s, %s, %[2]s", x.vector(1), x.vector(0))
	if x.prefix == "Z" {
		x.op("VEXTRACTI64X4 $1, Z0, Y1")
		x.op("VPMINUD Y1, Y0, Y0")
	}
	x.op("VEXTRACTI128 $1, Y0, X1")
	x.op("VPMINUD X1, X0, X0")
	x.op("VPUNPCKHQDQ X0, X0, X1")
	x.op("VPMINUD X1, X0, X0")
	if x.ways == 1 {
		x.op("VMOVD X0, AX")
		x.op("MOVL AX, ret+16(FP)")
	} else {
		x.op("VMOVQ X0, task_hits(DI)")
		x.label("next")
		x.op("ADDQ $task__size, DI")
		x.op("DECQ SI")
		x.op("JNE task")
	}
	x.op("VZEROUPPER")
	x.op("RET")
	if x.ways > 1 {
		x.label("deferred")
		x.each(func(way int) { x.op("MOVL $const_deferred, task_hits+%d(DI)", 4*way) })
		x.op("JMP next")
	}
}
