package main

import (
	"fmt"
	"strings"
)

// neon keeps a condition in a vector, as AVX2 does, and lets it lie inverted.
type neon struct{}

func neonFile(scans []*scan) (text string) {
	for _, s := range scans {
		text += assemble(s, neon{}, 32, 0, neon{}.function)
	}
	return text
}

// encodings holds the instructions by their names in Arm's syntax, with their codes
// from the Arm Architecture Reference Manual. Go's assembler lacks most of them.
var encodings = map[string]uint32{
	"add.8h": 0x4E608400, "sub.8h": 0x6E608400, "uqadd.8h": 0x6E600C00, "uqsub.8h": 0x6E602C00,
	"smin.8h": 0x4E606C00, "smax.8h": 0x4E606400, "umin.8h": 0x6E606C00, "umax.8h": 0x6E606400,
	"cmgt.8h": 0x4E603400, "cmhi.8h": 0x6E603400,
	"and.16b": 0x4E201C00, "bic.16b": 0x4E601C00, "orr.16b": 0x4EA01C00, "orn.16b": 0x4EE01C00,
	"bsl.16b": 0x6E601C00, "bit.16b": 0x6EA01C00, "bif.16b": 0x6EE01C00,
	"zip1.8h": 0x4E403800, "zip2.8h": 0x4E407800, "sub.4s": 0x6EA08400, "umin.4s": 0x6EA06C00, "uminp.4s": 0x6EA0AC00,
	"sqxtun.4h": 0x2E612800, "sqxtun2.8h": 0x6E612800,
}

// instruction emits one with its result first.
func (neon) instruction(a *assembler, name string, registers ...int) {
	code, operands := encodings[name], []string{}
	for place, register := range registers {
		code |= uint32(register) << [...]int{0, 5, 16}[place]
		operands = append(operands, fmt.Sprint("v", register))
	}
	a.op("WORD $0x%08X // %s %s", code, name, strings.Join(operands, ", "))
}

func (m neon) copy(a *assembler, from, to int) { a.op("VMOV V%d.B16, V%d.B16", from, to) }

func (m neon) compute(a *assembler, e *expr) operand {
	switch {
	case e.op == opColumn:
		return operand{register: m.loadColumn(a, e.name)}
	case a.scan.isWideStart(e):
		return operand{register: m.wideStart(a, e.args[1])}
	case e.op == opNot:
		return a.inverse(e.args[0])
	case e.op == opAnd:
		return m.both(a, e.args[0], e.args[1])
	case e.op == opChoose:
		return operand{register: m.choose(a, e.args[0], e.args[1], e.args[2])}
	}
	lanes := e.kind
	if e.op == opLess {
		lanes = e.args[0].kind
	}
	name := map[op][2]string{
		opAdd: {"add.8h", "uqadd.8h"}, opSub: {"sub.8h", "uqsub.8h"}, opMin: {"smin.8h", "umin.8h"}, opMax: {"smax.8h", "umax.8h"},
		opLess: {"cmgt.8h", "cmhi.8h"},
	}[e.op][lanes]
	from, to := a.result(e.kind, e.args...)
	if e.op == opLess {
		from[0], from[1] = from[1], from[0]
	}
	m.instruction(a, name, to, from[0], from[1])
	return operand{register: to}
}

// wideStart subtracts the hour from two vectors of a block's free column, and narrows
// them with saturation.
func (m neon) wideStart(a *assembler, hour *expr) int {
	low, high := a.take(signed), a.take(signed)
	a.op("FLDPQ.P 32(R10), (F%d, F%d)", low, high)
	m.instruction(a, "sub.4s", low, low, a.get(hour).register)
	m.instruction(a, "sub.4s", high, high, a.get(hour).register)
	m.instruction(a, "sqxtun.4h", low, low)
	m.instruction(a, "sqxtun2.8h", low, high)
	a.done(hour)
	a.giveBack(signed, high)
	return low
}

func (m neon) both(a *assembler, c, d *expr) operand {
	a.operands(c, d)
	first, second := a.get(c).inverted, a.get(d).inverted
	from, to := a.result(condition, c, d)
	switch {
	case first && second:
		m.instruction(a, "orr.16b", to, from[0], from[1])
	case first:
		m.instruction(a, "bic.16b", to, from[1], from[0])
	case second:
		m.instruction(a, "bic.16b", to, from[0], from[1])
	default:
		m.instruction(a, "and.16b", to, from[0], from[1])
	}
	return operand{to, first && second}
}

func (m neon) choose(a *assembler, c, then, otherwise *expr) int {
	if otherwise == missed {
		a.operands(then, c)
		name := map[bool]string{false: "orn.16b", true: "orr.16b"}[a.get(c).inverted]
		from, to := a.result(then.kind, then, c)
		m.instruction(a, name, to, from[0], from[1])
		return to
	}
	if a.operands(then, otherwise, c); a.get(c).inverted {
		then, otherwise = otherwise, then
	}
	// A blend overwrites one of its operands, so take one that is not needed again.
	name, overwritten, first, second := "bit.16b", otherwise, then, c
	switch {
	case a.isLastUse(then):
		name, overwritten, first = "bif.16b", then, otherwise
	case a.isLastUse(c):
		name, overwritten, first, second = "bsl.16b", c, then, otherwise
	}
	from, to := a.operands(first, second), a.own(overwritten, 0)
	m.instruction(a, name, to, from[0], from[1])
	a.done(first, second)
	return to
}

func (m neon) keepLeast(a *assembler, finish, least int) {
	if a.scan.keepsAll {
		a.op("FMOVQ.P F%d, 16(R9)", finish)
	}
	order, low := m.loadColumn(a, "order"), a.take(signed)
	m.instruction(a, "zip1.8h", low, order, finish)
	m.instruction(a, "zip2.8h", order, order, finish)
	m.instruction(a, "umin.4s", low, low, order)
	m.instruction(a, "umin.4s", least, least, low)
	a.giveBack(signed, order, low)
}
