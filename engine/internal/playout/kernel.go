package playout

import (
	"math/bits"
	"unsafe"
)

// kernel is the scans of one instruction set. All give the same results. A scan of
// n trucks may read on to the end of a whole vector, and its stride is in bytes.
type kernel struct {
	// derive makes jobs of the first n offers.
	derive func(job *Tape, n int)
	// scanPairs takes a step in n pairs, and settles those whose job is local.
	// It returns a bit for each branch that it leaves with a hit, the first being the highest.
	scanPairs   func(branches *branch, n, step int) (left uint64)
	scanOneRest func(free *uint16, stride, n int, job *Tape, step int) hit
	scanGeneral func(free *uint16, stride, n int, job *query) hit
}

const laneBytes = 2

func scalarKernel() kernel {
	return kernel{deriveScalar, scanPairsScalar, scanOneRestScalar, scanGeneralScalar}
}

func deriveScalar(t *Tape, n int) {
	for i := range n {
		t.derive(uint8(i))
	}
}

func scanPairsScalar(branches *branch, n, step int) (left uint64) {
	all, i := unsafe.Slice(branches, 2*n), uint8(step)
	for at := range all {
		b := &all[at]
		t := &b.pair.Tape
		m := &b.pair.markets[t.origin[i]][at%2]
		if b.hit = deferred; t.form[i] <= lastBatchedForm && m.n <= smallMarket {
			b.hit = scanOneRestScalar(&m.free[0], slots*laneBytes, m.n, t, step)
		}
		switch left <<= 1; {
		case b.hit >= noHit:
		case b.hit == deferred || t.form[i] != local || !m.hasAPlace():
			left |= 1
		default:
			b.earned += t.Profit[i]
			b.served++
			slot := int(b.hit & slotMask)
			driveLeft, dutyLeft := t.clocksAfter(i, Ticks(m.driveLeft[slot]), Ticks(m.dutyLeft[slot]))
			m.setFree(slot, b.hit.finish()+Ticks(t.duration[i]))
			m.setClocks(slot, driveLeft, dutyLeft)
			m.joinLast(slot)
		}
	}
	return left
}

// strided is the columns of n trucks, as a scan is given them.
func strided(first *uint16, stride, n int) (free, driveLeft, dutyLeft, order []uint16) {
	column := func(i int) []uint16 { return unsafe.Slice((*uint16)(unsafe.Add(unsafe.Pointer(first), i*stride)), n) }
	return column(0), column(1), column(2), column(3)
}

// scanOneRestScalar first marks the trucks that can reach the pickup. Which those are
// is too random to predict, so it does that without a branch.
func scanOneRestScalar(first *uint16, stride, n int, t *Tape, step int) hit {
	best, pickupBy, deadhead := noHit, int64(t.pickupBy[step]), int64(t.Deadhead[step])
	free, driveLeft, dutyLeft, order := strided(first, stride, n)
	for end := n; end > 0; end -= 64 {
		start := max(end-64, 0)
		for marks := inReach(free[start:end], driveLeft[start:end], pickupBy, deadhead); marks != 0; marks &= marks - 1 {
			i := end - 1 - bits.TrailingZeros64(marks)
			best = min(best, hit(t.finish(uint8(step), Ticks(free[i]), Ticks(driveLeft[i]), Ticks(dutyLeft[i])))<<16|hit(order[i]))
		}
	}
	return best
}

// inReach has a bit for each of at most 64 trucks, the last being the lowest.
// Inlined, its loop would not stay in registers.
//
//go:noinline
func inReach(free, driveLeft []uint16, pickupBy, deadhead int64) (marks uint64) {
	for i, drive := range driveLeft[:len(free)] {
		marks = marks<<1 + uint64(^((pickupBy-int64(free[i]))|(int64(drive)-deadhead)))>>63
	}
	return marks
}

func scanGeneralScalar(first *uint16, stride, n int, q *query) hit {
	best := noHit
	free, driveLeft, dutyLeft, order := strided(first, stride, n)
	for i := range free {
		if Ticks(free[i]) <= q.hour+q.pickupBy {
			best = min(best, hit(q.finish(Ticks(free[i]), Ticks(driveLeft[i]), Ticks(dutyLeft[i])))<<16|hit(order[i]))
		}
	}
	return best
}
