package main

import (
	"fmt"
	"slices"
	"strings"
)

// instructionSet is what a vector back end provides. Registers go by their numbers.
type instructionSet interface {
	// compute emits an expression, taking its operands from the assembler.
	compute(a *assembler, e *expr) operand
	// broadcast loads a field or a constant into every lane of a register.
	broadcast(a *assembler, e *expr, to int)
	copy(a *assembler, from, to int)
	// keepLeast joins each finish with the order column into a hit of 32 bits, and
	// keeps the least so far in a register.
	keepLeast(a *assembler, finish, least int)
}

// operand is where a value lies. A condition may lie inverted.
type operand struct {
	register int
	inverted bool
}

// winners stands for a way whose vector holds each market's winner, in its lowest lanes.
const winners = -1

// assembler writes one function, and gives out its vector registers. An expression
// is computed when it is first needed, and its register is free after its last use.
type assembler struct {
	strings.Builder
	set  instructionSet
	scan *scan
	way  int // which market of a pair is being scanned, or winners

	free, freeMasks []int
	hasMasks        bool // conditions have registers of their own
	exhausted       bool

	pinned map[*expr]int // the fields and constants that stay in registers
	placed map[*expr]operand
	uses   map[*expr]int // still to come
}

func (a *assembler) op(format string, args ...any) { fmt.Fprintf(a, "\t"+format+"\n", args...) }
func (a *assembler) label(name string)             { fmt.Fprintf(a, "\n%s:\n", name) }
func (a *assembler) comment(text string)           { fmt.Fprintf(a, "\n\t// %s\n", text) }

// assemble writes a scan with as many of its fields and constants pinned as leave
// registers enough. The others are loaded at each use. The lowest registers, one
// for each way, hold the least hits.
func assemble(s *scan, set instructionSet, registers, masks int, write func(*assembler)) string {
	order, uses := steps(s.results()...)
	inputs := slices.DeleteFunc(order, func(e *expr) bool { return e.op != opField && e.op != opConstant || masks > 0 && e.kind == condition })
	slices.SortStableFunc(inputs, func(x, y *expr) int { return uses[y] - uses[x] })
	// Last come the constants that only the outputs need.
	all, _ := steps(s.outputValues()...)
	for _, e := range all {
		if e.op == opConstant && !slices.Contains(inputs, e) {
			inputs = append(inputs, e)
		}
	}
	for n := len(inputs); n >= 0; n-- {
		a := &assembler{set: set, scan: s, hasMasks: masks > 0, pinned: map[*expr]int{}}
		for i, e := range inputs[:n] {
			a.pinned[e] = registers - 1 - i
		}
		for r := s.ways(); r < registers-n; r++ {
			a.free = append(a.free, r)
		}
		for k := range masks {
			a.freeMasks = append(a.freeMasks, 1+k)
		}
		if write(a); !a.exhausted {
			return a.String()
		}
	}
	panic(s.name + " needs more registers than there are")
}

// loadPinned loads the pinned fields, or the pinned constants.
func (a *assembler) loadPinned(o op) {
	order, _ := steps(append(a.scan.results(), a.scan.outputValues()...)...)
	for _, e := range order {
		if register, ok := a.pinned[e]; ok && e.op == o {
			a.set.broadcast(a, e, register)
		}
	}
}

// scanVector emits the rule for one vector of trucks in each way.
func (a *assembler) scanVector() {
	for a.way = range a.scan.ways() {
		a.placed = map[*expr]operand{}
		_, a.uses = steps(a.scan.finish)
		a.set.keepLeast(a, a.get(a.scan.finish).register, a.way)
		a.done(a.scan.finish)
	}
}

// turnToWinners frees the registers that only the scan of a pair needed.
func (a *assembler) turnToWinners() {
	a.way = winners
	a.giveBack(signed, 0, 1)
	_, uses := steps(a.scan.outputValues()...)
	for e, register := range a.pinned {
		if e.op == opField && uses[e] == 0 {
			a.giveBack(signed, register)
		}
	}
}

// reloadFields loads the pinned fields that the outputs need, after a scan of another job.
func (a *assembler) reloadFields() {
	order, _ := steps(a.scan.outputValues()...)
	for _, e := range order {
		if register, ok := a.pinned[e]; ok && e.op == opField {
			a.set.broadcast(a, e, register)
		}
	}
}

// storeOutputs emits the outputs for one vector of offers or winners.
func (a *assembler) storeOutputs(store func(register int, column string)) {
	a.placed = map[*expr]operand{}
	_, a.uses = steps(a.scan.outputValues()...)
	for _, o := range a.scan.outputs {
		store(a.get(o.value).register, o.column)
		a.done(o.value)
	}
}

func (a *assembler) pool(k kind) *[]int {
	if k == condition && a.hasMasks {
		return &a.freeMasks
	}
	return &a.free
}

func (a *assembler) take(k kind) int {
	pool := a.pool(k)
	if len(*pool) == 0 {
		a.exhausted = true
		return 0
	}
	register := slices.Min(*pool)
	*pool = slices.DeleteFunc(*pool, func(r int) bool { return r == register })
	return register
}

func (a *assembler) giveBack(k kind, registers ...int) { *a.pool(k) = append(*a.pool(k), registers...) }

// get returns where a value lies, computing it if need be. Follow it with done.
func (a *assembler) get(e *expr) operand {
	if register, ok := a.pinned[e]; ok {
		return operand{register: register}
	}
	where, ok := a.placed[e]
	if !ok {
		if e.op == opField || e.op == opConstant {
			where = operand{register: a.take(e.kind)}
			a.set.broadcast(a, e, where.register)
		} else {
			where = a.set.compute(a, e)
		}
		a.placed[e] = where
	}
	return where
}

// operands gets several values. It leaves fields and constants till last, as
// computing the others would free their registers.
func (a *assembler) operands(list ...*expr) (registers []int) {
	for _, e := range list {
		if e.op != opField && e.op != opConstant {
			a.get(e)
		}
	}
	for _, e := range list {
		registers = append(registers, a.get(e).register)
	}
	return registers
}

// done counts one use of each value.
func (a *assembler) done(list ...*expr) {
	for _, e := range list {
		a.uses[e]--
		if where, ok := a.placed[e]; ok && (a.uses[e] == 0 || e.op == opField || e.op == opConstant) {
			a.giveBack(e.kind, where.register)
			delete(a.placed, e)
		}
	}
}

// result returns the registers of some operands, and one for a result, which may
// be one of theirs.
func (a *assembler) result(k kind, list ...*expr) (from []int, to int) {
	from = a.operands(list...)
	a.done(list...)
	return from, a.take(k)
}

// own uses a value, and returns a register that holds it and may be overwritten.
// among is how many more of its uses the same instruction makes.
func (a *assembler) own(e *expr, among int) int {
	from := a.get(e).register
	if _, ok := a.placed[e]; ok && a.uses[e] == 1+among {
		delete(a.placed, e)
		a.uses[e]--
		return from
	}
	to := a.take(e.kind)
	a.set.copy(a, from, to)
	a.done(e)
	return to
}

// isLastUse reports whether a computed value's register is free after one more use.
func (a *assembler) isLastUse(e *expr) bool {
	_, placed := a.placed[e]
	return placed && a.uses[e] == 1
}

// foldable reports whether a value has one use and is not yet computed, so that the
// instruction that uses it may compute it too.
func (a *assembler) foldable(e *expr) bool {
	_, placed := a.placed[e]
	return !placed && a.uses[e] == 1 && !e.isInput()
}

// inverse emits a negation on an instruction set whose conditions are vectors.
func (a *assembler) inverse(c *expr) operand {
	inverted := a.get(c).inverted
	return operand{a.own(c, 0), !inverted}
}
