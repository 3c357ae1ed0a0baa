package asmsim

import "math/bits"

// move copies from bytes into to bytes, extending them with zeros.
func move(from, to int) instruction {
	return func(m *machine, s *statement) { m.write(s.operands[1], to, m.read(s.operands[0], from)) }
}

func loadAddress(m *machine, s *statement) {
	if s.operands[0].kind != inMemory {
		panic("only an address in registers can be taken")
	}
	m.write(s.operands[1], 8, m.address(s.operands[0]))
}

// operation computes a result of some size, and sets the flags.
type operation func(m *machine, size int, a, b uint64) uint64

// update is "OP b, a", which leaves its result in a.
func update(size int, op operation) instruction {
	return func(m *machine, s *statement) {
		m.write(s.operands[1], size, op(m, size, m.read(s.operands[1], size), m.read(s.operands[0], size)))
	}
}

// test is "OP a, b", which only sets the flags. Here Go keeps Intel's order.
func test(size int, op operation) instruction {
	return func(m *machine, s *statement) { op(m, size, m.read(s.operands[0], size), m.read(s.operands[1], size)) }
}

// byOne increments or decrements, which leaves the carry as it was.
func byOne(size int, op operation) instruction {
	return func(m *machine, s *statement) {
		carry := m.carry
		m.write(s.operands[0], size, op(m, size, m.read(s.operands[0], size), 1))
		m.carry = carry
	}
}

// multiply takes two operands or three. The flags after it are not modelled.
func multiply(m *machine, s *statement) {
	m.write(s.last(), 8, m.read(s.operands[0], 8)*m.read(s.operands[1], 8))
}

func (m *machine) setFlags(size int, result uint64, carry, overflow bool) uint64 {
	signed := signExtend(result, size)
	m.zero, m.sign, m.carry, m.overflow = signed == 0, signed < 0, carry, overflow
	return result
}

func (m *machine) sum(size int, a, b, carryIn uint64) uint64 {
	result, carry := bits.Add64(a, b, carryIn)
	return m.setFlags(size, result, carry != 0 || result != truncate(result, size), signExtend((a^result)&(b^result), size) < 0)
}

func add(m *machine, size int, a, b uint64) uint64 { return m.sum(size, a, b, 0) }

func addWithCarry(m *machine, size int, a, b uint64) uint64 {
	return m.sum(size, a, b, uint64(bit(m.carry)))
}

func subtract(m *machine, size int, a, b uint64) uint64 {
	return m.setFlags(size, a-b, a < b, signExtend((a^b)&(a^(a-b)), size) < 0)
}

// subtractWithBorrow models the result alone.
func subtractWithBorrow(m *machine, _ int, a, b uint64) uint64 { return a - b - uint64(bit(m.carry)) }

// shiftRight models the result alone.
func shiftRight(_ *machine, size int, a, b uint64) uint64 { return a >> (b % uint64(8*size)) }

func logical(f laneFunc) operation {
	return func(m *machine, size int, a, b uint64) uint64 {
		return m.setFlags(size, uint64(f(int64(a), int64(b))), false, false)
	}
}

type condition func(*machine) bool

func always(*machine) bool    { return true }
func equal(m *machine) bool   { return m.zero }
func less(m *machine) bool    { return m.sign != m.overflow }
func greater(m *machine) bool { return !m.zero && !less(m) }
func below(m *machine) bool   { return m.carry }
func above(m *machine) bool   { return !m.zero && !m.carry }

func not(holds condition) condition { return func(m *machine) bool { return !holds(m) } }

func jump(holds condition) instruction {
	return func(m *machine, s *statement) {
		target, ok := m.function.labels[s.operands[0].label]
		if !ok {
			panic("no such label")
		}
		if holds(m) {
			m.next = target
		}
	}
}

// moveIf clears the upper half of a 32-bit result even when it moves nothing.
func moveIf(size int, holds condition) instruction {
	return func(m *machine, s *statement) {
		from := s.operands[1]
		if holds(m) {
			from = s.operands[0]
		}
		m.write(s.operands[1], size, m.read(from, size))
	}
}

// onMasks is "OP b, a, result" or "OP a, result" on mask registers, for 32 lanes.
func onMasks(f laneFunc) instruction {
	const size = 4
	return func(m *machine, s *statement) {
		a, b := m.read(s.operands[len(s.operands)-2], size), m.read(s.operands[0], size)
		m.write(s.last(), size, uint64(f(int64(a), int64(b))))
	}
}
