package main

import (
	"fmt"
	"strings"
)

// neon keeps every constant in a register from V16 up, and the long field in
// V31. V10 and V11 are the ways' conditions, V12 and V13 their lanes that are
// late, and V14 is scratch. R0 is the task, R1 the tasks left, R2 the query, R3
// the slots left, and R8 and R9 walk the 16-bit columns, R10 and R11 the free column.
type neon struct {
	*listing
	onLong bool
}

const scratch = 14

// instruction is one that Go's assembler lacks, with its encoding from the Arm
// Architecture Reference Manual.
type instruction struct {
	name string
	code uint32
}

var (
	smin    = instruction{"smin.8h", 0x4E606C00}
	umax    = instruction{"umax.8h", 0x6E606400}
	uqadd   = instruction{"uqadd.8h", 0x6E600C00}
	cmgt    = instruction{"cmgt.8h", 0x4E603400}
	cmhi    = instruction{"cmhi.8h", 0x6E603400}
	uminp   = instruction{"uminp.4s", 0x6EA0AC00}
	sqxtun  = instruction{"sqxtun.4h", 0x2E612800}
	sqxtun2 = instruction{"sqxtun2.8h", 0x6E612800}
)

func (m *neon) word(i instruction, registers ...int) {
	var operands []string
	for place, register := range registers {
		i.code |= uint32(register) << [...]int{0, 5, 16}[place]
		operands = append(operands, fmt.Sprint("v", register))
	}
	m.op("WORD $0x%08X // %s %s", i.code, i.name, strings.Join(operands, ", "))
}

func (m *neon) register(v value, way int) int {
	if v <= leastHit {
		return way*registersPerWay + int(v)
	}
	return 16 + int(v-firstField)
}

func (m *neon) condition(way int) int {
	if m.onLong {
		return 31
	}
	return 10 + way
}

func (m *neon) late(way int) int { return 12 + way }

func (m *neon) prologue() {
	m.begin("NEON")
	for v := firstFixed; v <= lastFixed; v++ {
		m.op("MOVD $%s, R4", v.symbol())
		m.op("VDUP R4, V%d.H8", m.register(v, 0))
	}
	if m.ways == 1 {
		m.op("MOVD b+0(FP), R8")
		m.op("MOVD q+8(FP), R2")
		m.op("MOVD block_n(R8), R3")
	} else {
		m.op("MOVD tasks+0(FP), R0")
		m.op("MOVD n+8(FP), R1")
		m.op("MOVD step+16(FP), R5")
		m.op("MOVD $query__size, R4")
		m.op("MUL R4, R5")
		m.op("MOVD $market__size, R6")
		m.label("task")
		m.op("MOVD task_queries(R0), R2")
		m.op("ADD R5, R2")
		m.op("MOVW query_form(R2), R4")
		m.op("CMP $const_narrow, R4")
		m.op("BNE deferred")
		m.op("MOVHU query_origin(R2), R4")
		m.op("MUL R6, R4")
		m.each(func(way int) {
			m.op("MOVD task_markets+%d(R0), %s", way*sliceSize, blockRegister(way))
			m.op("ADD R4, %s", blockRegister(way))
			m.op("MOVD (market_leaf+leaf_block)(%s), %[1]s", blockRegister(way))
			m.op("CBZ %s, deferred", blockRegister(way))
		})
		m.op("MOVD block_n(R8), R3")
		m.op("MOVD block_n(R9), R4")
		m.op("CMP R4, R3")
		m.op("CSEL LT, R4, R3, R3")
	}
	broadcast := func(field string, to int, lanes string) {
		m.op("ADD $%s, R2, R4", field)
		m.op("VLD1R (R4), [V%d.%s]", to, lanes)
	}
	broadcast(hour.symbol(), m.register(hour, 0), "S4")
	for v := hour + 1; v <= lastField; v++ {
		broadcast(v.symbol(), m.register(v, 0), "H8")
	}
	broadcast("query_long", 31, "S4")
	m.each(func(way int) {
		m.op("ADD $block_free, %s, R%d", blockRegister(way), 10+way)
		m.op("VMOV V%d.B16, V%d.B16", m.register(never, 0), m.register(leastHit, way))
	})
	m.label("vector")
}

func (m *neon) load(to value, column string) {
	m.each(func(way int) { m.op("FMOVQ %s(%s), F%d", column, blockRegister(way), m.register(to, way)) })
}

func (m *neon) loadNow() {
	m.each(func(way int) {
		low, high := m.register(now, way), m.register(now, way)+1
		m.op("VLD1.P 32(R%d), [V%d.S4, V%d.S4]", 10+way, low, high)
		m.op("VSUB V%d.S4, V%d.S4, V%[2]d.S4", m.register(hour, 0), low)
		m.op("VSUB V%d.S4, V%d.S4, V%[2]d.S4", m.register(hour, 0), high)
		m.word(sqxtun, low, low)
		m.word(sqxtun2, low, high)
	})
}

func (m *neon) binary(i instruction, to, a, b value) {
	m.each(func(way int) { m.word(i, m.register(to, way), m.register(a, way), m.register(b, way)) })
}

func (m *neon) min(to, a, b value)   { m.binary(smin, to, a, b) }
func (m *neon) waitUntil(from value) { m.binary(umax, now, now, from) }
func (m *neon) long()                { m.onLong = true }

func (m *neon) sub(to, a, b value) {
	m.each(func(way int) {
		m.op("VSUB V%d.H8, V%d.H8, V%d.H8", m.register(b, way), m.register(a, way), m.register(to, way))
	})
}

func (m *neon) less(a, b value) {
	m.onLong = false
	m.each(func(way int) { m.word(cmgt, m.condition(way), m.register(b, way), m.register(a, way)) })
}

// blend copies the lanes of from that mask selects.
func (m *neon) blend(to, from, mask int) { m.op("VBIT V%d.B16, V%d.B16, V%d.B16", mask, from, to) }

func (m *neon) or(to, from int) { m.op("VORR V%d.B16, V%d.B16, V%[2]d.B16", from, to) }

func (m *neon) addIf(to, a, b value) {
	m.each(func(way int) {
		m.op("VADD V%d.H8, V%d.H8, V%d.H8", m.register(b, way), m.register(a, way), scratch)
		m.blend(m.register(to, way), scratch, m.condition(way))
	})
}

func (m *neon) setIf(to, a value) {
	m.each(func(way int) { m.blend(m.register(to, way), m.register(a, way), m.condition(way)) })
}

func (m *neon) restIf() {
	m.each(func(way int) {
		m.word(uqadd, scratch, m.register(now, way), m.register(rest, way))
		m.blend(m.register(now, way), scratch, m.condition(way))
	})
}

func (m *neon) deadline(by value, first bool) {
	m.each(func(way int) {
		if first {
			m.word(cmhi, m.late(way), m.register(now, way), m.register(by, way))
		} else {
			m.word(cmhi, scratch, m.register(now, way), m.register(by, way))
			m.or(m.late(way), scratch)
		}
	})
}

func (m *neon) keep() {
	m.load(room, "block_order")
	m.each(func(way int) {
		finish, order := m.register(now, way), m.register(room, way)
		low, high, least := m.register(driveLeft, way), m.register(dutyLeft, way), m.register(leastHit, way)
		m.or(finish, m.late(way))
		m.op("VZIP1 V%d.H8, V%d.H8, V%d.H8", finish, order, low)
		m.op("VZIP2 V%d.H8, V%d.H8, V%d.H8", finish, order, high)
		m.op("VUMIN V%d.S4, V%d.S4, V%[2]d.S4", high, low)
		m.op("VUMIN V%d.S4, V%d.S4, V%[2]d.S4", low, least)
	})
}

func (m *neon) epilogue() {
	m.each(func(way int) { m.op("ADD $16, %s", blockRegister(way)) })
	m.op("SUBS $8, R3")
	m.op("BGT vector")

	m.comment("Reduce both ways at once, into the two lowest lanes of V0.")
	m.word(uminp, 0, m.register(leastHit, 0), m.register(leastHit, m.ways-1))
	m.word(uminp, 0, 0, 0)
	if m.ways == 1 {
		m.op("VMOV V0.S[0], R4")
		m.op("MOVW R4, ret+16(FP)")
	} else {
		m.op("FMOVD F0, task_hits(R0)")
		m.label("next")
		m.op("ADD $task__size, R0")
		m.op("SUBS $1, R1")
		m.op("BNE task")
	}
	m.op("RET")
	if m.ways > 1 {
		m.label("deferred")
		m.op("MOVD $const_deferred, R4")
		m.each(func(way int) { m.op("MOVW R4, task_hits+%d(R0)", 4*way) })
		m.op("B next")
	}
}
