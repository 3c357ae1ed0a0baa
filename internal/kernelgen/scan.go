package main

import (
	"cmp"
	"slices"
)

// scan is a kernel: a rule, and the trucks that it is run over. It returns the least
// hit, which is a truck's finish above its entry in the order column. In the layout
// eachOffer it runs over offers instead, and fills in columns.
type scan struct {
	name   string // the instruction set's is appended
	layout layout
	job    string // the Go type that holds the fields
	// block, if set, is a Go type that begins with a block and holds further columns.
	block string
	// doubled says that each field holds its value twice, so that it loads as 32 bits,
	// which needs no shuffle.
	doubled bool
	// onTape says that each field is a column of 16 bits, of which a step picks the row.
	onTape bool
	finish *expr
	// keepsAll says that a scan of a block also stores each truck's finish, in the job's finishes.
	keepsAll bool
	// outputs are values to store: for each offer, or for the winners in a pair.
	outputs []output
}

type output struct {
	column string
	value  *expr
}

func (s *scan) outputValues() (values []*expr) {
	for _, o := range s.outputs {
		values = append(values, o.value)
	}
	return values
}

// outputsRead reports whether the outputs depend on a column.
func (s *scan) outputsRead(column string) bool {
	order, _ := steps(s.outputValues()...)
	return slices.ContainsFunc(order, func(e *expr) bool { return e.op == opColumn && e.name == column })
}

// results is what the scan's loop computes.
func (s *scan) results() []*expr {
	if s.layout == eachOffer {
		return s.outputValues()
	}
	return []*expr{s.finish}
}

type layout int

const (
	// oneBlock is func(b *block, job *T) hit. The free column has 32 bits, as has the
	// hour that is subtracted from it.
	oneBlock layout = iota
	// stridedColumns is func(free *uint16, stride, n int, job *T) hit, for n trucks
	// whose columns start stride bytes apart. On a tape it also takes the step.
	stridedColumns
	// marketPairs is func(branches *branch, n, step int) (found uint64). For each of n
	// pairs it scans both branches for the job at that step of its tape. If it has outputs,
	// it also moves the winners of a local job; see pairs_x86.go.
	marketPairs
	// eachOffer is func(job *T, n int), for the first n rows of a tape.
	eachOffer
)

// ways is how many least hits the scan keeps.
func (s *scan) ways() int {
	return map[layout]int{oneBlock: 1, stridedColumns: 1, marketPairs: 2}[s.layout]
}

// header starts the function for an instruction set.
func (s *scan) header(a *assembler, set string) {
	parameters, size := "(b *"+cmp.Or(s.block, "block")+", job *"+s.job+") hit", "20"
	switch s.layout {
	case stridedColumns:
		parameters, size = "(free *uint16, stride, n int, job *"+s.job+") hit", "36"
		if s.onTape {
			parameters, size = "(free *uint16, stride, n int, job *"+s.job+", step int) hit", "44"
		}
	case eachOffer:
		parameters, size = "(job *"+s.job+", n int)", "16"
	case marketPairs:
		parameters, size = "(branches *branch, n, step int) uint64", "32"
	}
	a.WriteString("\n// func " + s.name + set + parameters + "\nTEXT ·" + s.name + set + "(SB), NOSPLIT, $0-" + size + "\n")
}

// columnIndex is a column's place among strided columns.
func columnIndex(name string) int {
	return map[string]int{"free": 0, "driveLeft": 1, "dutyLeft": 2, "order": 3, "breakLeft": 4, "weekLeft": 5}[name]
}

// stridedCount is how many strided columns the scan spans.
func (s *scan) stridedCount() int {
	count := columnIndex("order") + 1
	order, _ := steps(s.finish)
	for _, e := range order {
		if e.op == opColumn {
			count = max(count, columnIndex(e.name)+1)
		}
	}
	return count
}

// columnOffset names a column's offset in a block.
func (s *scan) columnOffset(name string) string {
	if name == "driveLeft" || name == "dutyLeft" || name == "order" {
		return "block_" + name
	}
	return s.block + "_" + name
}

// isWideStart reports the one step that reads a block's 32-bit free column.
func (s *scan) isWideStart(e *expr) bool {
	return s.layout == oneBlock && e.op == opSub && e.args[0].op == opColumn && e.args[0].name == "free"
}

// loadsWhole reports whether a field is broadcast as 32 bits and not as 16.
func (s *scan) loadsWhole(e *expr) bool {
	return s.doubled || e.kind == condition || s.layout == oneBlock && e.name == "hour"
}
