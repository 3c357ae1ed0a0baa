package main

import (
	"fmt"
	"strings"
)

// function is a rule's results as a Go method of the job.
type function struct {
	doc, signature string
	fieldFormat    string // how to read a field as ticks, such as "q.%s"
	results        []*expr
}

// source writes the method. It has no branches: whether a truck rests is too random
// to predict, and each call of when compiles to a conditional move.
func (f function) source() string {
	var out strings.Builder
	fmt.Fprintf(&out, "\n// %s\nfunc %s {\n", strings.ReplaceAll(f.doc, "\n", "\n// "), f.signature)
	order, _ := steps(f.results...)
	for _, e := range order {
		if e.name != "" && !e.isInput() {
			fmt.Fprintf(&out, "\t%s := %s\n", e.name, f.formula(e))
		}
	}
	if strings.HasSuffix(f.signature, ")") && !strings.Contains(f.signature, ") (") {
		return out.String() + f.stores() + "}\n"
	}
	var results []string
	for _, e := range f.results {
		results = append(results, f.operand(e))
	}
	fmt.Fprintf(&out, "\treturn %s\n}\n", strings.Join(results, ",\n\t\t"))
	return out.String()
}

// stores ends a method that returns nothing: its results go to the tape's columns of
// their names.
func (f function) stores() (text string) {
	for _, e := range f.results {
		text += fmt.Sprintf("\tstore(&t.%s[i], %[1]s)\n", e.name)
	}
	return text
}

func (f function) operand(e *expr) string {
	switch {
	case e.op == opField && e.kind == condition:
		return fmt.Sprintf(f.fieldFormat, e.name) + " != 0"
	case e.op == opField:
		return fmt.Sprintf(f.fieldFormat, e.name)
	case e.name != "":
		return e.name
	}
	return f.formula(e)
}

func (f function) formula(e *expr) string {
	if e.op == opChoose {
		return f.choice(e.args[0], f.operand(e.args[1]), f.operand(e.args[2]))
	}
	a, b := f.operand(e.args[0]), f.operand(e.args[1])
	switch e.op {
	case opAdd:
		return a + " + " + b
	case opSub:
		if e.args[1].name == "" && (e.args[1].op == opAdd || e.args[1].op == opSub) {
			b = "(" + b + ")"
		}
		if e.kind == unsigned {
			return fmt.Sprintf("max(%s - %s, 0)", a, b)
		}
		return a + " - " + b
	case opMin:
		return fmt.Sprintf("min(%s, %s)", a, b)
	case opMax:
		return fmt.Sprintf("max(%s, %s)", a, b)
	case opLess:
		return a + " < " + b
	}
	panic("a compound condition cannot have a name")
}

// choice nests one call of when for each comparison, since && would be a branch.
func (f function) choice(c *expr, then, otherwise string) string {
	switch c.op {
	case opNot:
		return f.choice(c.args[0], otherwise, then)
	case opAnd:
		return f.choice(c.args[0], f.choice(c.args[1], then, otherwise), otherwise)
	}
	return fmt.Sprintf("when(%s, %s, %s)", f.operand(c), then, otherwise)
}
