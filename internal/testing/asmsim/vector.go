package asmsim

import "math"

// vector is a Z register. Y and X are its first 32 and 16 bytes.
type vector [64]byte

func (v *vector) get(size, lane int) uint64        { return getUint(v[lane*size:][:size]) }
func (v *vector) set(size, lane int, value uint64) { putUint(v[lane*size:][:size], value) }

// element is the type of a lane.
type element struct {
	size   int // in bytes
	signed bool
}

var (
	i8       = element{1, true}
	i16, u16 = element{2, true}, element{2, false}
	i32, u32 = element{4, true}, element{4, false}
	i64      = element{8, true}
)

func (e element) of(v *vector, lane int) int64 {
	if e.signed {
		return signExtend(v.get(e.size, lane), e.size)
	}
	return int64(v.get(e.size, lane))
}

func (e element) saturate(x int64) int64 {
	if e.signed {
		return min(max(x, -1<<(8*e.size-1)), 1<<(8*e.size-1)-1)
	}
	return min(max(x, 0), 1<<(8*e.size)-1)
}

func (s *statement) last() operand { return s.operands[len(s.operands)-1] }

// source reads a vector operand, counting back from the result: 1 is what the manual
// calls SRC1, and 2 is SRC2.
func (m *machine) source(s *statement, e element, back int) *vector {
	o, v := s.operands[len(s.operands)-1-back], new(vector)
	switch {
	case o.kind == vectorRegister:
		if o.width != s.width {
			panic("the registers differ in width")
		}
		*v = m.vectors[o.register]
	case s.spread:
		for lane := range s.width / e.size {
			v.set(e.size, lane, m.read(o, e.size))
		}
	default:
		copy(v[:], m.memory(o, s.width))
	}
	return v
}

func (m *machine) selects(s *statement, lane int) bool {
	return s.mask == 0 || m.masks[s.mask]>>lane&1 == 1
}

// result writes the lanes that the mask selects. The others stay, or with .Z become
// zero. A register is cleared beyond the width that the instruction names.
func (m *machine) result(s *statement, e element, value func(lane int) int64) {
	var to []byte
	if o := s.last(); o.kind == vectorRegister {
		to = m.vectors[o.register][:o.width]
		clear(m.vectors[o.register][o.width:])
	} else {
		to = m.memory(o, s.width)
	}
	for lane := range len(to) / e.size {
		if at := to[lane*e.size:][:e.size]; m.selects(s, lane) {
			putUint(at, uint64(value(lane)))
		} else if s.zeroing {
			clear(at)
		}
	}
}

// laneFunc computes a lane from SRC1's and SRC2's. What does not fit is cut off.
type laneFunc func(a, b int64) int64

func plus(a, b int64) int64    { return a + b }
func minus(a, b int64) int64   { return a - b }
func least(a, b int64) int64   { return min(a, b) }
func most(a, b int64) int64    { return max(a, b) }
func and(a, b int64) int64     { return a & b }
func andNot(a, b int64) int64  { return ^a & b }
func or(a, b int64) int64      { return a | b }
func xor(a, b int64) int64     { return a ^ b }
func inverse(a, _ int64) int64 { return ^a }

func bit(set bool) int64 {
	if set {
		return 1
	}
	return 0
}

func lanewise(e element, f laneFunc) instruction {
	return func(m *machine, s *statement) {
		a, b := m.source(s, e, 1), m.source(s, e, 2)
		m.result(s, e, func(lane int) int64 { return f(e.of(a, lane), e.of(b, lane)) })
	}
}

func saturating(e element, f laneFunc) instruction {
	return lanewise(e, func(a, b int64) int64 { return e.saturate(f(a, b)) })
}

func moveVector(e element) instruction {
	return func(m *machine, s *statement) {
		from := m.source(s, e, 1)
		m.result(s, e, func(lane int) int64 { return e.of(from, lane) })
	}
}

func broadcast(e element) instruction {
	return func(m *machine, s *statement) {
		value := int64(m.read(s.operands[0], e.size))
		m.result(s, e, func(int) int64 { return value })
	}
}

// compare sets a mask register by the predicate in its first operand. Lanes that its
// own mask leaves out are cleared.
func compare(e element) instruction {
	return func(m *machine, s *statement) {
		first, second := m.source(s, e, 1), m.source(s, e, 2)
		var mask uint64
		for lane := range s.width / e.size {
			a, b := e.of(first, lane), e.of(second, lane)
			holds := [8]bool{a == b, a < b, a <= b, false, a != b, a >= b, a > b, true}[s.operands[0].value&7]
			mask |= uint64(bit(holds && m.selects(s, lane))) << lane
		}
		m.write(s.last(), 8, mask)
	}
}

// blend takes SRC2 where the mask is set, and SRC1, or with .Z zero, elsewhere.
func blend(e element) instruction {
	return func(m *machine, s *statement) {
		a, b := m.source(s, e, 1), m.source(s, e, 2)
		m.vectors[s.last().register] = *a
		m.result(s, e, func(lane int) int64 { return e.of(b, lane) })
	}
}

// blendBySign is VPBLENDVB, whose first operand chooses each byte by its top bit.
func blendBySign(m *machine, s *statement) {
	a, b, chooser := m.source(s, i8, 1), m.source(s, i8, 2), m.source(s, i8, 3)
	m.result(s, i8, func(lane int) int64 { return i8.of([]*vector{a, b}[chooser[lane]>>7], lane) })
}

// unpack interleaves the low (0) or high (1) halves of each 16 bytes of the sources.
func unpack(e element, half int) instruction {
	return func(m *machine, s *statement) {
		sources, n := []*vector{m.source(s, e, 1), m.source(s, e, 2)}, 16/e.size
		m.result(s, e, func(lane int) int64 { return e.of(sources[lane%2], lane/n*n+half*n/2+lane%n/2) })
	}
}

// pack narrows with saturation. Each 16 bytes of the result hold SRC1's and then SRC2's.
func pack(from, to element) instruction {
	return func(m *machine, s *statement) {
		sources, n := []*vector{m.source(s, from, 1), m.source(s, from, 2)}, 16/from.size
		m.result(s, to, func(lane int) int64 { return to.saturate(from.of(sources[lane/n%2], lane/(2*n)*n+lane%n)) })
	}
}

// permute looks SRC1's lanes up in SRC2. With an immediate in place of SRC1, each two
// of its bits choose among four lanes.
func permute(e element) instruction {
	return func(m *machine, s *statement) {
		if order := s.operands[0]; order.kind == immediate {
			table := m.source(s, e, 1)
			m.result(s, e, func(lane int) int64 { return e.of(table, lane/4*4+int(order.value>>(lane%4*2)&3)) })
			return
		}
		indices, table := m.source(s, e, 1), m.source(s, e, 2)
		m.result(s, e, func(lane int) int64 { return e.of(table, int(e.of(indices, lane))&(s.width/e.size-1)) })
	}
}

// extractHalf copies the half of a register that its first operand names.
func extractHalf(m *machine, s *statement) {
	from, half := m.source(s, i64, 1), *s
	half.width /= 2
	m.result(&half, i64, func(lane int) int64 { return i64.of(from, int(s.operands[0].value&1)*half.width/8+lane) })
}

func zeroUpper(m *machine, _ *statement) {
	for i := range 16 {
		clear(m.vectors[i][16:])
	}
}

// insertWord is "OP $lane, word, SRC1, result".
func insertWord(m *machine, s *statement) {
	v := m.source(s, i16, 1)
	v.set(2, int(s.operands[0].value%8), m.read(s.operands[1], 2))
	m.result(s, i64, func(lane int) int64 { return i64.of(v, lane) })
}

// extractWord is "OP $lane, vector, memory".
func extractWord(m *machine, s *statement) {
	putUint(m.memory(s.last(), 2), m.vectors[s.operands[1].register].get(2, int(s.operands[0].value%8)))
}

// addLowDoubles keeps SRC1's upper lane.
func addLowDoubles(m *machine, s *statement) {
	v := m.source(s, i64, 1)
	v.set(8, 0, math.Float64bits(math.Float64frombits(v.get(8, 0))+math.Float64frombits(m.read(s.operands[0], 8))))
	m.result(s, i64, func(lane int) int64 { return i64.of(v, lane) })
}
