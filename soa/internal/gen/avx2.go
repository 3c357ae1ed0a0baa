package main

import "fmt"

// avx2 has too few registers for the constants, so it broadcasts each into Y15
// when needed. Y10 and Y11 are the ways' conditions, Y12 and Y13 their lanes that
// are late, and Y14 is scratch.
type avx2 struct{ x86 }

func (m *avx2) condition(way int) string { return m.vector(10 + way) }
func (m *avx2) late(way int) string      { return m.vector(12 + way) }

// operand returns the register of each way that holds v.
func (m *avx2) operand(v value) func(way int) string {
	switch {
	case v < variables:
		return func(way int) string { return m.variable(v, way) }
	case v <= lastField:
		m.op("VPBROADCASTD %s(DX), Y15", v.symbol())
	default:
		m.op("VPBROADCASTD fixed<>+%d(SB), Y15", 4*int(v-firstFixed))
	}
	return func(int) string { return "Y15" }
}

func (m *avx2) prologue() {
	if m.ways == 1 {
		m.WriteString("\n")
		for v := firstFixed; v <= lastFixed; v++ {
			fmt.Fprintf(m, "DATA fixed<>+%d(SB)/4, $%s\n", 4*int(v-firstFixed), v.symbol())
		}
		fmt.Fprintf(m, "GLOBL fixed<>(SB), RODATA|NOPTR, $%d\n", 4*int(lastFixed-firstFixed+1))
	}
	m.begin(m.name)
	m.nextTask()
	start := m.operand(never)
	m.each(func(way int) { m.op("VMOVDQA %s, %s", start(way), m.variable(leastKey, way)) })
	m.label("vector")
}

func (m *avx2) binary(name string, to, a, b value) {
	second := m.operand(b)
	m.each(func(way int) { m.op("%s %s, %s, %s", name, second(way), m.variable(a, way), m.variable(to, way)) })
}

func (m *avx2) min(to, a, b value) { m.binary("VPMINSD", to, a, b) }
func (m *avx2) max(to, a, b value) { m.binary("VPMAXSD", to, a, b) }
func (m *avx2) sub(to, a, b value) { m.binary("VPSUBD", to, a, b) }

func (m *avx2) long() {
	m.each(func(way int) { m.op("VPBROADCASTD query_long(DX), %s", m.condition(way)) })
}

func (m *avx2) less(a, b value) {
	limit := m.operand(b)
	m.each(func(way int) { m.op("VPCMPGTD %s, %s, %s", m.variable(a, way), limit(way), m.condition(way)) })
}

func (m *avx2) addIf(to, a, b value) {
	addend := m.operand(b)
	m.each(func(way int) {
		if to == a {
			m.op("VPAND %s, %s, Y14", addend(way), m.condition(way))
			m.op("VPADDD Y14, %s, %[1]s", m.variable(to, way))
		} else {
			m.op("VPADDD %s, %s, Y14", addend(way), m.variable(a, way))
			m.op("VBLENDVPS %s, Y14, %s, %[2]s", m.condition(way), m.variable(to, way))
		}
	})
}

func (m *avx2) setIf(to, a value) { m.blend(to, a, m.condition) }

func (m *avx2) blend(to, a value, mask func(int) string) {
	from := m.operand(a)
	m.each(func(way int) { m.op("VBLENDVPS %s, %s, %s, %[3]s", mask(way), from(way), m.variable(to, way)) })
}

func (m *avx2) deadline(a, by value, first bool) {
	limit := m.operand(by)
	m.each(func(way int) {
		if first {
			m.op("VPCMPGTD %s, %s, %s", limit(way), m.variable(a, way), m.late(way))
		} else {
			m.op("VPCMPGTD %s, %s, Y14", limit(way), m.variable(a, way))
			m.op("VPOR Y14, %s, %[1]s", m.late(way))
		}
	})
}

func (m *avx2) keep() {
	m.blend(now, never, m.late)
	m.keepLeast()
}
