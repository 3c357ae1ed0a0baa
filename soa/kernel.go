package soa

import (
	"fmt"
	"slices"

	"freightbid/internal/fault"
)

// Kernel is an implementation of the scan for the best truck in a block. All
// give the same results.
type Kernel uint8

// The kernels. Auto stands for the fastest that the processor has.
const (
	Auto Kernel = iota
	AVX512
	AVX2
	NEON
	Scalar
)

func kernelNames() []string { return []string{"auto", "avx512", "avx2", "neon", "scalar"} }

// String returns the name that [ParseKernel] reads.
func (k Kernel) String() string {
	if k > Scalar {
		return fmt.Sprintf("kernel(%d)", uint8(k))
	}
	return kernelNames()[k]
}

// Kernels lists the kernels that this processor and build can run, fastest first.
func Kernels() []Kernel { return append(vectorKernels(), Scalar) }

// ParseKernel returns the named kernel, or for "auto" the fastest. One that
// cannot run here is an error.
func ParseKernel(name string) (Kernel, error) {
	i := slices.Index(kernelNames(), name)
	if i < 0 {
		return Auto, fault.Unknown("kernel", name, kernelNames())
	}
	return Kernel(i).resolve()
}

func (k Kernel) resolve() (Kernel, error) {
	available := Kernels()
	if k == Auto {
		return available[0], nil
	}
	if !slices.Contains(available, k) {
		return Auto, fault.Inputf("this processor or build cannot run the %s kernel; it has %v", k, available)
	}
	return k, nil
}

// task asks for the best truck in each of two blocks for one query.
type task struct {
	query  *query
	blocks [2]*block
	best   [2]key
}

// scanScalar is the Go equivalent of the vector scans. It returns the least key
// in the block, which is noTruck or more if no truck can serve the query.
func scanScalar(b *block, q *query) key {
	best := noTruck
	for slot, free := range b.free[:b.n] {
		if free <= q.pickupBy {
			best = min(best, newKey(q.finish(free, b.driveLeft[slot], b.dutyLeft[slot]), b.order[slot]))
		}
	}
	return best
}

// scanPairsScalar is the Go equivalent of the vector scans of pairs.
func scanPairsScalar(tasks []task) {
	for i := range tasks {
		t := &tasks[i]
		t.best = [2]key{scanScalar(t.blocks[0], t.query), scanScalar(t.blocks[1], t.query)}
	}
}
