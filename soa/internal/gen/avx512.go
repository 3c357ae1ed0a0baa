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
	if m.ways == 1 {
		m.WriteString("\n")
		for i, group := range []int{0, 2, 4, 6, 1, 3, 5, 7} {
			fmt.Fprintf(m, "DATA unpacked<>+%d(SB)/8, $%d\n", 8*i, group)
		}
		m.WriteString("GLOBL unpacked<>(SB), RODATA|NOPTR, $64\n")
	}
	m.begin(m.name)
	m.op("VMOVDQU64 unpacked<>(SB), Z31")
	m.op("VPXOR X14, X14, X14")
	for v := firstFixed; v <= lastFixed; v++ {
		m.op("MOVL $%s, AX", v.symbol())
		m.op("VPBROADCASTW AX, %s", m.operand(v, 0))
	}
	m.nextTask()
	m.op("VPSUBD.BCST %s(DX), Z14, %s", hour.symbol(), m.operand(hour, 0))
	for v := hour + 1; v <= lastField; v++ {
		m.op("VPBROADCASTW %s(DX), %s", v.symbol(), m.operand(v, 0))
	}
	m.op("KMOVD query_long(DX), K5")
	m.each(func(way int) { m.op("VMOVDQA32 %s, %s", m.operand(never, 0), m.variable(leastHit, way)) })
	m.startLoop()
}

func (m *avx512) loadNow() {
	m.each(func(way int) {
		m.packNow(m.operand(hour, 0), way)
		m.op("VPERMQ %s, Z31, %[1]s", m.variable(now, way))
	})
}

func (m *avx512) binary(name string, to, a, b value) {
	m.each(func(way int) { m.op("%s %s, %s, %s", name, m.operand(b, way), m.operand(a, way), m.operand(to, way)) })
}

func (m *avx512) min(to, a, b value)   { m.binary("VPMINSW", to, a, b) }
func (m *avx512) sub(to, a, b value)   { m.binary("VPSUBW", to, a, b) }
func (m *avx512) waitUntil(from value) { m.binary("VPMAXUW", now, now, from) }
func (m *avx512) long()                { m.onLong = true }

func (m *avx512) less(a, b value) {
	m.onLong = false
	m.each(func(way int) { m.op("VPCMPGTW %s, %s, %s", m.operand(a, way), m.operand(b, way), m.condition(way)) })
}

func (m *avx512) masked(name string, to, a, b value) {
	m.each(func(way int) {
		m.op("%s %s, %s, %s, %s", name, m.operand(b, way), m.operand(a, way), m.condition(way), m.operand(to, way))
	})
}

func (m *avx512) addIf(to, a, b value) { m.masked("VPADDW", to, a, b) }
func (m *avx512) setIf(to, a value)    { m.masked("VPBLENDMW", to, to, a) }
func (m *avx512) restIf()              { m.masked("VPADDUSW", now, now, rest) }

func (m *avx512) deadline(by value, first bool) {
	const lessOrEqual = 2
	m.each(func(way int) {
		masks := onTime(way)
		if !first {
			masks += ", " + masks
		}
		m.op("VPCMPUW $%d, %s, %s, %s", lessOrEqual, m.operand(by, way), m.operand(now, way), masks)
	})
}

func (m *avx512) keep() {
	m.each(func(way int) {
		m.op("VPBLENDMW %s, %s, %s, %[1]s", m.operand(now, way), m.operand(never, way), onTime(way))
	})
	m.keepLeast()
}
