package main

// avx2 keeps a condition in a vector, as all ones or all zeros in each lane. It can
// only ask "greater" and "equal", so it lets conditions lie inverted.
type avx2 struct{ x86 }

func avx2File(scans []*scan) string {
	m := &avx2{x86{"AVX2", "Y", 16, "VMOVDQU"}}
	text := m.data(scans)
	for _, s := range scans {
		text += assemble(s, m, 16, 0, m.function)
	}
	return text
}

func (m *avx2) compute(a *assembler, e *expr) operand {
	switch e.op {
	case opLess:
		return m.less(a, e.args[0], e.args[1])
	case opNot:
		return a.inverse(e.args[0])
	case opAnd:
		return m.both(a, e.args[0], e.args[1])
	case opChoose:
		return operand{register: m.choose(a, e.args[0], e.args[1], e.args[2])}
	}
	return m.computeShared(a, e)
}

func (m *avx2) less(a *assembler, x, y *expr) operand {
	if x.kind == signed {
		from, to := a.result(condition, x, y)
		m.instruction(a, "VPCMPGTW", from[0], from[1], to)
		return operand{register: to}
	}
	// For want of an unsigned comparison: x is not less if it is the greater.
	from, to := a.operands(x, y), a.take(condition)
	m.instruction(a, "VPMAXUW", from[0], from[1], to)
	m.instruction(a, "VPCMPEQW", from[0], to, to)
	a.done(x, y)
	return operand{to, true}
}

func (m *avx2) both(a *assembler, c, d *expr) operand {
	a.operands(c, d)
	first, second := a.get(c).inverted, a.get(d).inverted
	from, to := a.result(condition, c, d)
	switch {
	case first && second:
		m.instruction(a, "VPOR", from[0], from[1], to)
	case first:
		m.instruction(a, "VPANDN", from[1], from[0], to)
	case second:
		m.instruction(a, "VPANDN", from[0], from[1], to)
	default:
		m.instruction(a, "VPAND", from[0], from[1], to)
	}
	return operand{to, first && second}
}

func (m *avx2) choose(a *assembler, c, then, otherwise *expr) int {
	if then.op == opAdd && then.args[0] == otherwise && a.foldable(then) {
		// Adding under a mask is as short as a blend, and quicker on Intel's cores.
		from, addend := a.operands(otherwise, c, then.args[1]), a.take(signed)
		m.instruction(a, map[bool]string{false: "VPAND", true: "VPANDN"}[a.get(c).inverted], from[2], from[1], addend)
		m.instruction(a, arithmeticX86(then), addend, from[0], addend)
		a.done(c, then.args[1], otherwise, otherwise)
		return addend
	}
	if otherwise == missed {
		if a.operands(c, then); a.get(c).inverted {
			from, to := a.result(then.kind, c, then)
			m.instruction(a, "VPOR", from[0], from[1], to)
			return to
		}
	}
	if a.operands(then, otherwise, c); a.get(c).inverted {
		then, otherwise = otherwise, then
	}
	from, to := a.result(then.kind, c, then, otherwise)
	m.instruction(a, "VPBLENDVB", from[0], from[1], from[2], to)
	return to
}
