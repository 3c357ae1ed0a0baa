package asmsim

import (
	"encoding/binary"
	"unsafe"
)

type operandKind int

const (
	immediate       operandKind = iota // $value
	generalRegister                    // AX
	vectorRegister                     // Z1
	maskRegister                       // K1
	inMemory                           // value(register)(index*scale)
	inFrame                            // name+value(FP)
	inSymbol                           // symbol<>+value(SB)
	label
)

type operand struct {
	kind     operandKind
	value    uint64
	register int // -1 in an address without a base
	index    int
	scale    int
	width    int // of a vector register, in bytes
	symbol   []byte
	label    string
}

// machine is the processor's state during one call.
type machine struct {
	general                     [16]uint64
	vectors                     [32]vector
	masks                       [8]uint64
	carry, zero, sign, overflow bool

	function *function
	next     int
	returned bool
	frame    []byte
	args     []any // held so that what they point to is on the heap, where it cannot move
}

// newMachine starts with junk in every register, as a real call does.
func newMachine(f *function, args []any) *machine {
	m := &machine{function: f, frame: layOut(args), args: args}
	const junk = 0x01A3_0275_03C9_045B
	for i := range m.general {
		m.general[i], m.masks[i%8] = junk, junk
	}
	for i := range m.vectors {
		for lane := range 8 {
			m.vectors[i].set(8, lane, junk)
		}
	}
	return m
}

func getUint(b []byte) uint64 {
	var word [8]byte
	copy(word[:], b)
	return binary.LittleEndian.Uint64(word[:])
}

func putUint(b []byte, value uint64) {
	for i := range b {
		b[i] = byte(value >> (8 * i))
	}
}

func truncate(value uint64, size int) uint64  { return value << (64 - 8*size) >> (64 - 8*size) }
func signExtend(value uint64, size int) int64 { return int64(value) << (64 - 8*size) >> (64 - 8*size) }

func (m *machine) address(o operand) uint64 {
	address := o.value + m.general[max(o.index, 0)]*uint64(o.scale)
	if o.register >= 0 {
		address += m.general[o.register]
	}
	return address
}

// memory returns the bytes that an operand addresses.
//
//go:nocheckptr
func (m *machine) memory(o operand, size int) []byte {
	switch o.kind {
	case inMemory:
		return unsafe.Slice((*byte)(unsafe.Add(nil, m.address(o))), size)
	case inFrame:
		return m.frame[o.value:m.function.frameSize:m.function.frameSize][:size]
	case inSymbol:
		return o.symbol[o.value:len(o.symbol):len(o.symbol)][:size]
	}
	panic("the instruction cannot take this kind of operand")
}

// read returns the low size bytes of an operand.
func (m *machine) read(o operand, size int) uint64 {
	switch o.kind {
	case immediate:
		return truncate(o.value, size)
	case generalRegister:
		return truncate(m.general[o.register], size)
	case maskRegister:
		return truncate(m.masks[o.register], size)
	case vectorRegister:
		return m.vectors[o.register].get(size, 0)
	}
	return getUint(m.memory(o, size))
}

// write stores size bytes. It clears the rest of a register, except that a write of
// one or two bytes to a general register keeps the rest.
func (m *machine) write(o operand, size int, value uint64) {
	value = truncate(value, size)
	switch o.kind {
	case generalRegister:
		if size < 4 {
			value |= m.general[o.register] >> (8 * size) << (8 * size)
		}
		m.general[o.register] = value
	case maskRegister:
		m.masks[o.register] = value
	case vectorRegister:
		m.vectors[o.register] = vector{}
		m.vectors[o.register].set(size, 0, value)
	default:
		putUint(m.memory(o, size), value)
	}
}
