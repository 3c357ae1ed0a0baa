package main

import (
	"fmt"
	"strings"
)

// x86 is what AVX2 and AVX-512 share: the loops, and the scalar registers. DX is the
// job, R8 the trucks, CX how many to scan and AX how many have been.
type x86 struct {
	name   string
	prefix string // of a vector register's name
	lanes  int
	move   string // the instruction that loads or copies a vector
}

func (x *x86) vector(register int) string { return fmt.Sprint(x.prefix, register) }

// instruction emits one whose operands are all vectors, the last being its result.
func (x *x86) instruction(a *assembler, name string, registers ...int) {
	var names []string
	for _, r := range registers {
		names = append(names, x.vector(r))
	}
	a.op("%s %s", name, strings.Join(names, ", "))
}

func arithmeticX86(e *expr) string {
	return map[op][2]string{
		opAdd: {"VPADDW", "VPADDUSW"}, opSub: {"VPSUBW", "VPSUBUSW"}, opMin: {"VPMINSW", "VPMINUW"}, opMax: {"VPMAXSW", "VPMAXUW"},
	}[e.op][e.kind]
}

func (x *x86) copy(a *assembler, from, to int) { x.instruction(a, x.move, from, to) }

func (x *x86) broadcast(a *assembler, e *expr, to int) {
	switch {
	case e.op == opConstant:
		a.op("VPBROADCASTD %s<>(SB), %s", e.name, x.vector(to))
	case a.scan.loadsWhole(e):
		a.op("VPBROADCASTD %s_%s(DX), %s", a.scan.job, e.name, x.vector(to))
	default:
		a.op("VPBROADCASTW %s_%s(DX), %s", a.scan.job, e.name, x.vector(to))
	}
}

func (x *x86) loadColumn(a *assembler, name string) int {
	if a.way == winners {
		return x.loadWinners(a, name)
	}
	address := a.scan.columnOffset(name) + "(R8)(AX*2)"
	switch a.scan.layout {
	case stridedColumns:
		address = [...]string{"(R8)", "(R8)(R10*1)", "(R8)(R10*2)", "(R8)(R11*1)", "(R8)(R10*4)", "(R8)(R12*1)"}[columnIndex(name)]
	case marketPairs:
		address = fmt.Sprintf("(market_%s+%d*market__size)(R8)(AX*2)", name, a.way)
	case eachOffer:
		address = fmt.Sprintf("%s_%s(DX)(AX*2)", a.scan.job, name)
	}
	to := a.take(signed)
	a.op("%s %s, %s", x.move, address, x.vector(to))
	return to
}

// computeShared emits a column or arithmetic.
func (x *x86) computeShared(a *assembler, e *expr) operand {
	switch {
	case e.op == opColumn:
		return operand{register: x.loadColumn(a, e.name)}
	case a.scan.isWideStart(e):
		return operand{register: x.wideStart(a, e.args[1])}
	}
	from, to := a.result(e.kind, e.args...)
	x.instruction(a, arithmeticX86(e), from[1], from[0], to)
	return operand{register: to}
}

// wideStart subtracts the hour from two vectors of a block's free column, and narrows
// them with saturation. That leaves groups of four lanes to be put back in order.
func (x *x86) wideStart(a *assembler, hour *expr) int {
	low, high := a.take(signed), a.take(signed)
	for i, half := range []int{low, high} {
		a.op("%s block_free+%d(R8)(AX*4), %s", x.move, i*2*x.lanes, x.vector(half))
		x.instruction(a, "VPSUBD", a.get(hour).register, half, half)
	}
	a.done(hour)
	x.instruction(a, "VPACKUSDW", high, low, low)
	if x.prefix == "Z" {
		a.op("VMOVDQU64 unpacked<>(SB), %s", x.vector(high))
		x.instruction(a, "VPERMQ", low, high, low)
	} else {
		a.op("VPERMQ $0xD8, %s, %[1]s", x.vector(low))
	}
	a.giveBack(signed, high)
	return low
}

func (x *x86) keepLeast(a *assembler, finish, least int) {
	if a.scan.keepsAll {
		a.op("%s %s, %s_finishes(DX)(AX*2)", x.move, x.vector(finish), a.scan.job)
	}
	order, low := x.loadColumn(a, "order"), a.take(signed)
	x.instruction(a, "VPUNPCKLWD", finish, order, low)
	x.instruction(a, "VPUNPCKHWD", finish, order, order)
	x.instruction(a, "VPMINUD", order, low, low)
	x.instruction(a, "VPMINUD", low, least, least)
	a.giveBack(signed, order, low)
}

// data declares the constants that some scans broadcast.
func (x *x86) data(scans []*scan) string {
	var out strings.Builder
	declared := map[string]bool{}
	for _, s := range scans {
		order, _ := steps(append(s.results(), s.outputValues()...)...)
		for _, e := range order {
			if e.op == opConstant && !declared[e.name] {
				declared[e.name] = true
				fmt.Fprintf(&out, "\nDATA %s<>(SB)/4, $((const_%s&0xFFFF)*0x10001)\nGLOBL %[1]s<>(SB), RODATA|NOPTR, $4\n", e.name, e.laneName())
			}
			if s.isWideStart(e) && x.prefix == "Z" && !declared["unpacked"] {
				declared["unpacked"] = true
				out.WriteString("\n")
				for i, group := range []int{0, 2, 4, 6, 1, 3, 5, 7} {
					fmt.Fprintf(&out, "DATA unpacked<>+%d(SB)/8, $%d\n", 8*i, group)
				}
				out.WriteString("GLOBL unpacked<>(SB), RODATA|NOPTR, $64\n")
			}
		}
	}
	return out.String()
}

func (x *x86) function(a *assembler) {
	a.scan.header(a, x.name)
	a.loadPinned(opConstant)
	switch a.scan.layout {
	case oneBlock:
		a.op("MOVQ b+0(FP), R8")
		a.op("MOVQ job+8(FP), DX")
		a.op("MOVQ block_n(R8), CX")
		x.scanTrucks(a)
		a.op("MOVL AX, ret+16(FP)")
	case stridedColumns:
		a.op("MOVQ free+0(FP), R8")
		a.op("MOVQ stride+8(FP), R10")
		a.op("MOVQ n+16(FP), CX")
		a.op("MOVQ job+24(FP), DX")
		a.op("LEAQ (R10)(R10*2), R11")
		if a.scan.stridedCount() > 5 {
			a.op("LEAQ (R10)(R10*4), R12")
		}
		result := 32
		if a.scan.onTape {
			a.op("MOVQ step+32(FP), AX")
			a.op("LEAQ (DX)(AX*2), DX")
			result += 8
		}
		x.scanTrucks(a)
		a.op("MOVL AX, ret+%d(FP)", result)
	case eachOffer:
		a.op("MOVQ job+0(FP), DX")
		a.op("MOVQ n+8(FP), CX")
		a.op("XORL AX, AX")
		a.label("vector")
		a.storeOutputs(func(register int, column string) {
			a.op("%s %s, %s_%s(DX)(AX*2)", x.move, x.vector(register), a.scan.job, column)
		})
		a.op("ADDQ $%d, AX", x.lanes)
		a.op("CMPQ AX, CX")
		a.op("JLT vector")
	case marketPairs:
		x.scanPairs(a)
		return
	}
	a.op("VZEROUPPER")
	a.op("RET")
}

// scanTrucks leaves the least hit of each way in AX, the first in its low half.
func (x *x86) scanTrucks(a *assembler) {
	a.loadPinned(opField)
	for way := range a.scan.ways() {
		x.broadcast(a, missed, way)
	}
	a.op("XORL AX, AX")
	a.label("vector")
	a.scanVector()
	if a.scan.layout == stridedColumns {
		a.op("ADDQ $%d, R8", 2*x.lanes)
	}
	a.op("ADDQ $%d, AX", x.lanes)
	a.op("CMPQ AX, CX")
	a.op("JLT vector")

	a.comment("Reduce all ways at once, into the two lowest lanes of X0.")
	last, other := a.scan.ways()-1, a.take(signed)
	x.instruction(a, "VPUNPCKHDQ", last, 0, other)
	x.instruction(a, "VPUNPCKLDQ", last, 0, 0)
	x.instruction(a, "VPMINUD", other, 0, 0)
	if x.prefix == "Z" {
		a.op("VEXTRACTI64X4 $1, Z0, Y%d", other)
		a.op("VPMINUD Y%d, Y0, Y0", other)
	}
	a.op("VEXTRACTI128 $1, Y0, X%d", other)
	a.op("VPMINUD X%d, X0, X0", other)
	a.op("VPUNPCKHQDQ X0, X0, X%d", other)
	a.op("VPMINUD X%d, X0, X0", other)
	a.op("VMOVQ X0, AX")
}
