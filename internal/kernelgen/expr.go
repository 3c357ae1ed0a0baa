package main

// expr is a step of a rule: one value for each truck. The back ends turn the same
// expressions into Go and into vector code, and leave out what a result does not need.
type expr struct {
	op   op
	kind kind
	args []*expr
	// name is that of a column, field or constant, or else of the variable that the
	// Go back end gives the value.
	name string
}

type op int

const (
	opColumn   op = iota // of the trucks
	opField              // of the job: the same for every truck
	opConstant           // of the package that the code is for
	opAdd
	opSub
	opMin
	opMax
	opLess
	opNot
	opAnd
	opChoose
)

// kind says how a value lies in a lane of 16 bits.
type kind int

const (
	signed kind = iota
	// unsigned values saturate at both ends, so a truck that is free days from now
	// is simply late.
	unsigned
	condition
)

func column(name string, k kind) *expr   { return &expr{op: opColumn, kind: k, name: name} }
func field(name string, k kind) *expr    { return &expr{op: opField, kind: k, name: name} }
func constant(name string, k kind) *expr { return &expr{op: opConstant, kind: k, name: name} }

// Arithmetic and comparisons are of the kind of their first operand.

func apply(o op, k kind, args ...*expr) *expr { return &expr{op: o, kind: k, args: args} }

func add(a, b *expr) *expr     { return apply(opAdd, a.kind, a, b) }
func sub(a, b *expr) *expr     { return apply(opSub, a.kind, a, b) }
func least(a, b *expr) *expr   { return apply(opMin, a.kind, a, b) }
func most(a, b *expr) *expr    { return apply(opMax, a.kind, a, b) }
func less(a, b *expr) *expr    { return apply(opLess, condition, a, b) }
func atLeast(a, b *expr) *expr { return not(less(a, b)) }
func atMost(a, b *expr) *expr  { return not(less(b, a)) }
func not(c *expr) *expr        { return apply(opNot, condition, c) }
func both(c, d *expr) *expr    { return apply(opAnd, condition, c, d) }

// choose is then where c holds, and otherwise elsewhere. Vector code is shortest
// when the arithmetic is in then.
func choose(c, then, otherwise *expr) *expr {
	return apply(opChoose, then.kind, c, then, otherwise)
}

// let names a value.
func let(name string, e *expr) *expr {
	e.name = name
	return e
}

func (e *expr) isInput() bool      { return e.op <= opConstant }
func (e *expr) isArithmetic() bool { return e.op >= opAdd && e.op <= opMax }

// steps lists what some results need, each after its operands, and counts its uses.
func steps(results ...*expr) (order []*expr, uses map[*expr]int) {
	uses = map[*expr]int{}
	var visit func(*expr)
	visit = func(e *expr) {
		if uses[e]++; uses[e] > 1 {
			return
		}
		for _, arg := range e.args {
			visit(arg)
		}
		order = append(order, e)
	}
	for _, result := range results {
		visit(result)
	}
	return order, uses
}

// laneName is the Go constant that gives a constant's value in a lane.
func (e *expr) laneName() string {
	if e == missed {
		return "laneNever"
	}
	return e.name
}
