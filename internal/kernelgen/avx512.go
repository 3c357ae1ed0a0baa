package main

import "fmt"

// avx512 keeps conditions in mask registers, and folds a choice into the arithmetic
// that it guards.
type avx512 struct{ x86 }

func avx512File(scans []*scan) string {
	m := &avx512{x86{"AVX512", "Z", 32, "VMOVDQU64"}}
	text := m.data(scans)
	for _, s := range scans {
		text += assemble(s, m, 32, 7, m.function)
	}
	return text
}

func (m *avx512) broadcast(a *assembler, e *expr, to int) {
	if e.kind == condition {
		a.op("KMOVD %s_%s(DX), K%d", a.scan.job, e.name, to)
	} else {
		m.x86.broadcast(a, e, to)
	}
}

func (m *avx512) compute(a *assembler, e *expr) operand {
	switch e.op {
	case opLess, opNot, opAnd:
		return operand{register: m.condition(a, e)}
	case opChoose:
		return operand{register: m.choose(a, e.args[0], e.args[1], e.args[2])}
	}
	return m.computeShared(a, e)
}

// comparison returns the opLess that a condition is or negates, if one instruction
// can compute it.
func comparison(a *assembler, c *expr) (_ *expr, negated bool) {
	if c.op == opNot && c.args[0].op == opLess && a.foldable(c.args[0]) {
		return c.args[0], true
	}
	if c.op == opLess {
		return c, false
	}
	return nil, false
}

func (m *avx512) condition(a *assembler, c *expr) int {
	var under []*expr // a comparison can be masked by another condition
	if c.op == opAnd && a.foldable(c.args[1]) {
		if less, _ := comparison(a, c.args[1]); less != nil {
			under, c = c.args[:1], c.args[1]
		}
	}
	less, negated := comparison(a, c)
	if less == nil {
		from, to := a.result(condition, c.args...)
		if c.op == opNot {
			a.op("KNOTD K%d, K%d", from[0], to)
		} else {
			a.op("KANDD K%d, K%d, K%d", from[0], from[1], to)
		}
		return to
	}

	const lessThan, notLessThan = 1, 5
	name, predicate, mask := "VPCMPW", lessThan, ""
	from, to := a.result(condition, append(under[:len(under):len(under)], less.args...)...)
	if less.args[0].kind == unsigned {
		name = "VPCMPUW"
	}
	if negated {
		predicate = notLessThan
	}
	if under != nil {
		mask, from = fmt.Sprintf("K%d, ", from[0]), from[1:]
	}
	a.op("%s $%d, Z%d, Z%d, %sK%d", name, predicate, from[1], from[0], mask, to)
	return to
}

func (m *avx512) choose(a *assembler, c, then, otherwise *expr) int {
	if !then.isArithmetic() || !a.foldable(then) {
		from, to := a.result(then.kind, c, then, otherwise)
		a.op("VPBLENDMW Z%d, Z%d, K%d, Z%d", from[1], from[2], from[0], to)
		return to
	}
	from, among := a.operands(c, then.args[0], then.args[1], otherwise), 0
	for _, arg := range then.args {
		if arg == otherwise {
			among++
		}
	}
	to := a.own(otherwise, among)
	a.op("%s Z%d, Z%d, K%d, Z%d", arithmeticX86(then), from[2], from[1], from[0], to)
	a.done(c, then.args[0], then.args[1])
	return to
}
