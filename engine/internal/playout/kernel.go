package playout

import "unsafe"

// kernel is the scans of one instruction set. All give the same results. A scan of
// n trucks may read on to the end of a whole vector, and its stride is in bytes.
type kernel struct {
	// scanPairs takes a step in n tasks, and returns a bit for each hit below noHit.
	scanPairs   func(tasks *task, n, step int) (found uint64)
	scanOneRest func(free *int16, stride, n int, job *job) hit
	scanGeneral func(free *int16, stride, n int, job *query) hit
}

func scalarKernel() kernel { return kernel{scanPairsScalar, scanOneRestScalar, scanGeneralScalar} }

func scanPairsScalar(tasks *task, n, step int) (found uint64) {
	for i := range n {
		t := &unsafe.Slice(tasks, n)[i]
		t.job = &t.pair.jobs[step]
		t.origin = &t.pair.markets[t.job.origin]
		for side := range t.hits {
			m := &t.origin[side]
			t.hits[side] = deferred
			if t.job.form <= lastBatchedForm && m.n <= smallMarket {
				t.hits[side] = scanOneRestScalar(&m.free[0], int(unsafe.Sizeof(m.free)), m.n, t.job)
			}
			if found <<= 1; t.hits[side] < noHit {
				found |= 1
			}
		}
	}
	return found
}

// strided is the columns of n trucks, as a scan is given them.
func strided(first *int16, stride, n int) (free, driveLeft, dutyLeft, order []int16) {
	column := func(i int) []int16 { return unsafe.Slice((*int16)(unsafe.Add(unsafe.Pointer(first), i*stride)), n) }
	return column(0), column(1), column(2), column(3)
}

func scanOneRestScalar(first *int16, stride, n int, j *job) hit {
	best := noHit
	free, driveLeft, dutyLeft, order := strided(first, stride, n)
	for i := range free {
		if free[i] <= j.pickupBy && min(driveLeft[i], dutyLeft[i]) >= j.deadhead {
			best = min(best, hit(j.finish(Ticks(free[i]), Ticks(driveLeft[i]), Ticks(dutyLeft[i])))<<16|hit(uint16(order[i])))
		}
	}
	return best
}

func scanGeneralScalar(first *int16, stride, n int, q *query) hit {
	best := noHit
	free, driveLeft, dutyLeft, order := strided(first, stride, n)
	for i := range free {
		if Ticks(free[i]) <= q.hour+q.pickupBy {
			best = min(best, hit(q.finish(Ticks(free[i]), Ticks(driveLeft[i]), Ticks(dutyLeft[i])))<<16|hit(uint16(order[i])))
		}
	}
	return best
}
