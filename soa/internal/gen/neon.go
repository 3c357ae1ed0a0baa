package main

// neon keeps every constant in a register from V16 up, and the long field in
// V31. V10 and V11 are the ways' conditions, V12 and V13 their lanes that are
// late, and V14 is scratch. R0 is the task, R1 the tasks left, R2 the query, R3
// the slots left, and R8 and R9 walk the blocks.
type neon struct {
	*listing
	onLong bool
}

const scratch = 14

// Encodings from the Arm Architecture Reference Manual, of instructions that
// Go's assembler lacks.
const (
	smin = 0x4EA06C00
	smax = 0x4EA06400
	cmgt = 0x4EA03400
	fmin = 0x4EE0F400
)

func (m *neon) word(code uint32, to, a, b int) {
	name := map[uint32]string{smin: "smin.4s", smax: "smax.4s", cmgt: "cmgt.4s", fmin: "fmin.2d"}[code]
	m.op("WORD $0x%08X // %s v%d, v%d, v%d", code|uint32(b<<16|a<<5|to), name, to, a, b)
}

func (m *neon) register(v value, way int) int {
	if v <= leastKey {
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
		m.op("VDUP R4, V%d.S4", m.register(v, 0))
	}
	if m.ways == 1 {
		m.op("MOVD b+0(FP), R8")
		m.op("MOVD q+8(FP), R2")
		m.op("MOVD block_n(R8), R3")
	} else {
		m.op("MOVD tasks+0(FP), R0")
		m.op("MOVD n+8(FP), R1")
		m.label("task")
		m.op("MOVD task_query(R0), R2")
		m.op("LDP task_blocks(R0), (R8, R9)")
		m.op("MOVD block_n(R8), R3")
		m.op("MOVD block_n(R9), R4")
		m.op("CMP R4, R3")
		m.op("CSEL LT, R4, R3, R3")
	}
	broadcast := func(field string, to int) {
		m.op("ADD $%s, R2, R4", field)
		m.op("VLD1R (R4), [V%d.S4]", to)
	}
	for v := firstField; v <= lastField; v++ {
		broadcast(v.symbol(), m.register(v, 0))
	}
	broadcast("query_long", 31)
	m.each(func(way int) { m.op("VMOV V%d.B16, V%d.B16", m.register(never, 0), m.register(leastKey, way)) })
	m.label("vector")
}

func (m *neon) load(to value, column string) {
	m.each(func(way int) { m.op("FMOVQ %s(%s), F%d", column, blockRegister(way), m.register(to, way)) })
}

func (m *neon) binary(code uint32, to, a, b value) {
	m.each(func(way int) { m.word(code, m.register(to, way), m.register(a, way), m.register(b, way)) })
}

func (m *neon) min(to, a, b value) { m.binary(smin, to, a, b) }
func (m *neon) max(to, a, b value) { m.binary(smax, to, a, b) }
func (m *neon) long()              { m.onLong = true }

func (m *neon) sub(to, a, b value) {
	m.each(func(way int) {
		m.op("VSUB V%d.S4, V%d.S4, V%d.S4", m.register(b, way), m.register(a, way), m.register(to, way))
	})
}

func (m *neon) less(a, b value) {
	m.onLong = false
	m.each(func(way int) { m.word(cmgt, m.condition(way), m.register(b, way), m.register(a, way)) })
}

// blend copies the lanes of from that mask selects.
func (m *neon) blend(to, from, mask int) { m.op("VBIT V%d.B16, V%d.B16, V%d.B16", mask, from, to) }

func (m *neon) addIf(to, a, b value) {
	m.each(func(way int) {
		m.op("VADD V%d.S4, V%d.S4, V%d.S4", m.register(b, way), m.register(a, way), scratch)
		m.blend(m.register(to, way), scratch, m.condition(way))
	})
}

func (m *neon) setIf(to, a value) {
	m.each(func(way int) { m.blend(m.register(to, way), m.register(a, way), m.condition(way)) })
}

func (m *neon) deadline(a, by value, first bool) {
	m.each(func(way int) {
		if first {
			m.word(cmgt, m.late(way), m.register(a, way), m.register(by, way))
		} else {
			m.word(cmgt, scratch, m.register(a, way), m.register(by, way))
			m.op("VORR V%d.B16, V%d.B16, V%[2]d.B16", scratch, m.late(way))
		}
	})
}

func (m *neon) keep() {
	m.load(room, "block_order")
	m.each(func(way int) {
		finish, order := m.register(now, way), m.register(room, way)
		low, high, least := m.register(driveLeft, way), m.register(dutyLeft, way), m.register(leastKey, way)
		m.blend(finish, m.register(never, way), m.late(way))
		m.op("VZIP1 V%d.S4, V%d.S4, V%d.S4", finish, order, low)
		m.op("VZIP2 V%d.S4, V%d.S4, V%d.S4", finish, order, high)
		m.word(fmin, low, low, high)
		m.word(fmin, least, least, low)
	})
}

func (m *neon) epilogue() {
	m.each(func(way int) { m.op("ADD $16, %s", blockRegister(way)) })
	m.op("SUBS $4, R3")
	m.op("BGT vector")

	m.comment("Reduce both ways at once: the first ends in the low half of V0.")
	first, last := m.register(leastKey, 0), m.register(leastKey, m.ways-1)
	m.op("VZIP1 V%d.D2, V%d.D2, V0.D2", last, first)
	m.op("VZIP2 V%d.D2, V%d.D2, V1.D2", last, first)
	m.word(fmin, 0, 0, 1)
	if m.ways == 1 {
		m.op("VMOV V0.D[0], R4")
		m.op("MOVD R4, ret+16(FP)")
	} else {
		m.op("FMOVQ F0, task_best(R0)")
		m.op("ADD $task__size, R0")
		m.op("SUBS $1, R1")
		m.op("BNE task")
	}
	m.op("RET")
}
