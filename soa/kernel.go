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

// hit is a kernel's answer: the best truck's finish above its entry in the order
// column. It is noHit or more if no truck can serve the query.
type hit uint32

const noHit = hit(laneNever) << 16

func (h hit) finish() Ticks { return Ticks(h >> 16) }
func (h hit) slot() int     { return int(h & slotMask) }

// scanScalar is the Go equivalent of the vector scans, for a narrow query.
func scanScalar(b *block, q *query) hit {
	best, freeBy := noHit, q.hour+q.pickupBy
	for slot, free := range b.free[:b.n] {
		if free <= freeBy {
			finish := min(q.finish(free, Ticks(b.driveLeft[slot]), Ticks(b.dutyLeft[slot])), laneNever)
			best = min(best, hit(finish)<<16|hit(b.order[slot]))
		}
	}
	return best
}
