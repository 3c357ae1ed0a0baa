package main

import "fmt"

// avx2 has too few registers for the constants, so it broadcasts each into Y15
// when needed. Y10 and Y11 are the ways' conditions, Y12 and Y13 how late their
// lanes are, and Y14 is scratch.
type avx2 struct{ x86 }

func (m *avx2) condition(way int) string { return m.vector(10 + way) }
func (m *avx2) late(way int) string      { return m.vector(12 + way) }

// operand returns the register of each way that holds v.
func (m *avx2) operand(v value) func(way int) string {
	switch {
	case v < variables:
		return func(way int) string { return m.variable(v, way) }
	case v <= lastField:
		m.op("VPBROADCASTW %s(DX), Y15", v.symbol())
	default:
		m.op("VPBROADCASTD fixed<>+%d(SB), Y15", 4*int(v-firstFixed))
	}
	return func(int) string { return "Y15" }
}

func (m *avx2) prologue() {
	if m.ways == 1 {
		m.WriteString("\n")
		for v := firstFixed; v <= lastFixed; v++ {
			fmt.Fprintf(m, "DATA fixed<>+%d(SB)/4, $(%s*0x10001)\n", 4*int(v-firstFixed), v.symbol())
		}
		fmt.Fprintf(m, "GLOBL fixed<>(SB), RODATA|NOPTR, $%d\n", 4*int(lastFixed-firstFixed+1))
	}
	m.begin(m.name)
	m.nextTask()
	start := m.operand(never)
	m.each(func(way int) { m.op("VMOVDQA %s, %s", start(way), m.variable(leastHit, way)) })
	m.startLoop()
}

func (m *avx2) loadNow() {
	m.op("VPBROADCASTD %s(DX), Y15", hour.symbol())
	m.op("VPXOR Y14, Y14, Y14")
	m.op("VPSUBD Y15, Y14, Y15")
	m.each(func(way int) {
		m.packNow("Y15", way)
		m.op("VPERMQ $0xD8, %s, %[1]s", m.variable(now, way))
	})
}

func (m *avx2) binary(name string, to, a, b value) {
	second := m.operand(b)
	m.each(func(way int) { m.op("%s %s, %s, %s", name, second(way), m.variable(a, way), m.variable(to, way)) })
}

func (m *avx2) min(to, a, b value)   { m.binary("VPMINSW", to, a, b) }
func (m *avx2) sub(to, a, b value)   { m.binary("VPSUBW", to, a, b) }
func (m *avx2) waitUntil(from value) { m.binary("VPMAXUW", now, now, from) }
func (m *avx2) restIf()              { m.increaseIf("VPADDUSW", now, rest) }

func (m *avx2) long() {
	m.each(func(way int) { m.op("VPBROADCASTD query_long(DX), %s", m.condition(way)) })
}

func (m *avx2) less(a, b value) {
	limit := m.operand(b)
	m.each(func(way int) { m.op("VPCMPGTW %s, %s, %s", m.variable(a, way), limit(way), m.condition(way)) })
}

func (m *avx2) increaseIf(add string, to, by value) {
	addend := m.operand(by)
	m.each(func(way int) {
		m.op("VPAND %s, %s, Y14", addend(way), m.condition(way))
		m.op("%s Y14, %s, %[2]s", add, m.variable(to, way))
	})
}

func (m *avx2) addIf(to, a, b value) {
	if to == a {
		m.increaseIf("VPADDW", to, b)
		return
	}
	addend := m.operand(b)
	m.each(func(way int) {
		m.op("VPADDW %s, %s, Y14", addend(way), m.variable(a, way))
		m.op("VPBLENDVB %s, Y14, %s, %[2]s", m.condition(way), m.variable(to, way))
	})
}

func (m *avx2) setIf(to, a value) {
	from := m.operand(a)
	m.each(func(way int) { m.op("VPBLENDVB %s, %s, %s, %[3]s", m.condition(way), from(way), m.variable(to, way)) })
}

// deadline subtracts with saturation, for want of an unsigned comparison.
func (m *avx2) deadline(by value, first bool) {
	limit := m.operand(by)
	m.each(func(way int) {
		if first {
			m.op("VPSUBUSW %s, %s, %s", limit(way), m.variable(now, way), m.late(way))
		} else {
			m.op("VPSUBUSW %s, %s, Y14", limit(way), m.variable(now, way))
			m.op("VPOR Y14, %s, %[1]s", m.late(way))
		}
	})
}

func (m *avx2) keep() {
	missed := m.operand(never)
	m.op("VPXOR Y14, Y14, Y14")
	m.each(func(way int) {
		m.op("VPCMPEQW Y14, %s, %[1]s", m.late(way))
		m.op("VPBLENDVB %s, %s, %s, %[2]s", m.late(way), m.variable(now, way), missed(way))
	})
	m.keepLeast()
}
