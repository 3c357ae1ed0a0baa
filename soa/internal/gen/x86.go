package main

import "fmt"

// x86 is what AVX2 and AVX-512 share: the loops, and the scalar registers. DI is
// the task, SI the tasks left, DX the query, CX the slots left, and R8 and R9
// walk the blocks.
type x86 struct {
	*listing
	name   string
	prefix string // of a vector register's name
	lanes  int
}

// Each way has its variables, then its least key, in consecutive registers.
const (
	leastKey        = variables
	registersPerWay = int(variables) + 1
)

func (x *x86) vector(n int) string { return fmt.Sprint(x.prefix, n) }

func (x *x86) variable(v value, way int) string { return x.vector(way*registersPerWay + int(v)) }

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
	x.label("task")
	x.op("MOVQ task_query(DI), DX")
	x.op("MOVQ task_blocks(DI), R8")
	x.op("MOVQ task_blocks+8(DI), R9")
	x.op("MOVQ block_n(R8), CX")
	x.op("CMPQ CX, block_n(R9)")
	x.op("CMOVQLT block_n(R9), CX")
}

func (x *x86) load(to value, column string) {
	move := "VMOVDQU"
	if x.prefix == "Z" {
		move = "VMOVDQU32"
	}
	x.each(func(way int) { x.op("%s %s(%s), %s", move, column, blockRegister(way), x.variable(to, way)) })
}

// keepLeast interleaves the order column with now, and updates the least keys.
func (x *x86) keepLeast() {
	x.load(room, "block_order")
	x.each(func(way int) {
		finish, order := x.variable(now, way), x.variable(room, way)
		low, high, least := x.variable(driveLeft, way), x.variable(dutyLeft, way), x.variable(leastKey, way)
		x.op("VPUNPCKLDQ %s, %s, %s", finish, order, low)
		x.op("VPUNPCKHDQ %s, %s, %s", finish, order, high)
		x.op("VMINPD %s, %s, %[2]s", high, low)
		x.op("VMINPD %s, %s, %[2]s", low, least)
	})
}

func (x *x86) epilogue() {
	x.each(func(way int) { x.op("ADDQ $%d, %s", 4*x.lanes, blockRegister(way)) })
	x.op("SUBQ $%d, CX", x.lanes)
	x.op("JGT vector")

	x.comment("Reduce both ways at once: the first ends in the low half of X0.")
	first, last := x.variable(leastKey, 0), x.variable(leastKey, x.ways-1)
	x.op("VPUNPCKLQDQ %s, %s, %s", last, first, x.vector(0))
	x.op("VPUNPCKHQDQ %s, %s, %s", last, first, x.vector(1))
	x.op("VMINPD %s, %s, %[2]s", x.vector(1), x.vector(0))
	if x.lanes == 16 {
		x.op("VEXTRACTF64X4 $1, Z0, Y1")
		x.op("VMINPD Y1, Y0, Y0")
	}
	x.op("VEXTRACTF128 $1, Y0, X1")
	x.op("VMINPD X1, X0, X0")
	if x.ways == 1 {
		x.op("VMOVQ X0, AX")
		x.op("MOVQ AX, ret+16(FP)")
	} else {
		x.op("VMOVDQU X0, task_best(DI)")
		x.op("ADDQ $task__size, DI")
		x.op("DECQ SI")
		x.op("JNE task")
	}
	x.op("VZEROUPPER")
	x.op("RET")
}
