//go:build !purego

package soa

// Go requires NEON of every arm64 processor.
func vectorKernels() []Kernel { return []Kernel{NEON} }

func (k Kernel) scan(b *block, q *query) hit {
	if k == NEON {
		return scanNEON(b, q)
	}
	return scanScalar(b, q)
}

func (k Kernel) scanPairs(tasks []task, step int) {
	if k == NEON {
		scanPairsNEON(&tasks[0], len(tasks), step)
	} else {
		scanPairsScalar(tasks, step)
	}
}

// These equal scanScalar and, for n of one or more, scanPairsScalar.

//go:noescape
func scanNEON(b *block, q *query) hit

//go:noescape
func scanPairsNEON(tasks *task, n, step int)
