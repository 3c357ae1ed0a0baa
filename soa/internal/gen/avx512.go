package main

import "fmt"

// avx512 keeps every constant in a register from Z16 up. K1 and K2 are the ways'
// conditions, K3 and K4 their lanes that are on time, and K5 the long field.
type avx512 struct {
	x86
	onLong bool
}

func (m *avx512) operand(v value, way int) string {
	if v < variables {
		return m.variable(v, way)
	}
	return m.vector(16 + int(v-firstField))
}

func (m *avx512) condition(way int) string {
	if m.onLong {
		return "K5"
	}
	return fmt.Sprint("K", 1+way)
}

func onTime(way int) string { return fmt.Sprint("K", 3+way) }

func (m *avx512) prologue() {
	m.begin(m.name)
	for v := firstFixed; v <= lastFixed; v++ {
		m.op("MOVL $%s, AX", v.symbol())
		m.op("VPBROADCASTD AX, %s", m.operand(v, 0))
	}
	m.nextTask()
	for v := firstField; v <= lastField; v++ {
		m.op("VPBROADCASTD %s(DX), %s", v.symbol(), m.operand(v, 0))
	}
	m.op("KMOVW query_long(DX), K5")
	m.each(func(way int) { m.op("VMOVDQA32 %s, %s", m.operand(never, 0), m.variable(leastKey, way)) })
	m.label("vector")
}

func (m *avx512) binary(name string, to, a, b value) {
	m.each(func(way int) { m.op("%s %s, %s, %s", name, m.operand(b, way), m.operand(a, way), m.operand(to, way)) })
}

func (m *avx512) min(to, a, b value) { m.binary("VPMINSD", to, a, b) }
func (m *avx512) max(to, a, b value) { m.binary("VPMAXSD", to, a, b) }
func (m *avx512) sub(to, a, b value) { m.binary("VPSUBD", to, a, b) }
func (m *avx512) long()              { m.onLong = true }

func (m *avx512) less(a, b value) {
	m.onLong = false
	m.each(func(way int) { m.op("VPCMPGTD %s, %s, %s", m.operand(a, way), m.operand(b, way), m.condition(way)) })
}

func (m *avx512) addIf(to, a, b value) {
	m.each(func(way int) {
		m.op("VPADDD %s, %s, %s, %s", m.operand(b, way), m.operand(a, way), m.condition(way), m.operand(to, way))
	})
}

func (m *avx512) setIf(to, a value) {
	m.each(func(way int) { m.op("VMOVDQA32 %s, %s, %s", m.operand(a, way), m.condition(way), m.operand(to, way)) })
}

func (m *avx512) deadline(a, by value, first bool) {
	const lessOrEqual = 2
	m.each(func(way int) {
		masks := onTime(way)
		if !first {
			masks += ", " + masks
		}
		m.op("VPCMPD $%d, %s, %s, %s", lessOrEqual, m.operand(by, way), m.operand(a, way), masks)
	})
}

func (m *avx512) keep() {
	m.each(func(way int) {
		m.op("VPBLENDMD %s, %s, %s, %[1]s", m.operand(now, way), m.operand(never, way), onTime(way))
	})
	m.keepLeast()
}
