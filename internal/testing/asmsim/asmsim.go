// Package asmsim interprets the Go assembly text of the amd64 kernels, so that a test
// can run an AVX-512 kernel on a processor that lacks AVX-512. It follows Intel's
// manual, volume 2, and shares no code with the generator.
//
// A function runs on the test's own memory, and is no safer than the real one. To add
// an instruction, add a line to the table in instructions.go.
package asmsim

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"runtime"
	"runtime/debug"
	"unsafe"
)

// Program is a file of assembly. Its functions may be called concurrently.
type Program struct {
	path      string
	defines   map[string]int64
	data      map[string][]byte
	functions map[string]*function
}

type function struct {
	frameSize  int // of the arguments and the result
	statements []statement
	labels     map[string]int
}

// statement is an instruction with its operands, in Go's order: the result is last.
type statement struct {
	line     int
	text     string
	run      instruction
	operands []operand // without the mask
	mask     int       // the K register that guards the result; 0 is none, as in the encoding
	zeroing  bool      // .Z: lanes that the mask leaves out become zero
	spread   bool      // .BCST: the memory operand is one element, for every lane
	width    int       // in bytes, of the widest vector register named
}

// maxSteps ends a loop that would never end.
const maxSteps = 50_000_000

// Call runs the named function on arguments of exactly the types in its Go
// declaration. It returns the bits of the result, which has at most eight bytes.
func (p *Program) Call(name string, args ...any) (result uint64, err error) {
	f := p.functions[name]
	if f == nil {
		return 0, fmt.Errorf("%s has no function %s", p.path, name)
	}
	m := newMachine(f, args)
	resultAt := len(m.frame)
	if resultSize := f.frameSize - resultAt; resultSize <= -8 || resultSize > 8 {
		return 0, fmt.Errorf("%s: the arguments have %d bytes, but %s declares %d with its result", p.path, resultAt, name, f.frameSize)
	}
	m.frame = append(m.frame, make([]byte, 8)...)

	var s *statement
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s:%d: %s: %v", p.path, s.line, s.text, cause)
		}
	}()
	for steps := 0; !m.returned; steps++ {
		if steps == maxSteps || m.next == len(f.statements) {
			return 0, fmt.Errorf("%s: %s did not reach RET", p.path, name)
		}
		s = &f.statements[m.next]
		m.next++
		s.run(m, s)
	}
	runtime.KeepAlive(m)
	return binary.LittleEndian.Uint64(m.frame[resultAt:]), nil
}

// layOut places arguments as Go's assembly convention does: each at its own
// alignment, and the whole padded to a word.
func layOut(args []any) (frame []byte) {
	padTo := func(alignment int) {
		for len(frame)%alignment != 0 {
			frame = append(frame, 0)
		}
	}
	for _, arg := range args {
		t := reflect.TypeOf(arg)
		value := reflect.New(t)
		value.Elem().Set(reflect.ValueOf(arg))
		padTo(t.Align())
		frame = append(frame, unsafe.Slice((*byte)(value.UnsafePointer()), t.Size())...)
	}
	padTo(8)
	return frame
}
