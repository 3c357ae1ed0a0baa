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
	// scanGeneral serves only the benchmark's rule.
	scanGeneral func(free *uint16, stride, n int, job *query) hit
}

// kernels has one for each rule. Some leave every move to Go.
type kernels [queuedRule + 1]kernel

const laneBytes = 2

func scalarKernels() kernels {
	return kernels{
		kernel{deriveScalar, scanPairsScalar, scanOneRestScalar, scanGeneralScalar},
		kernel{deriveLegalScalar, scanLegalPairsScalar, scanLegalScalar, nil},
		kernel{deriveScalar, scanQueuedPairsScalar, scanQueuedScalar, nil},
	}
}

func deriveLegalScalar(t *Tape, n int) {
	for i := range n {
		t.deriveLegal(uint8(i))
	}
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

func scanLegalPairsScalar(branches *branch, n, step int) uint64 {
	return reportHits(branches, n, step, scanLegalScalar)
}

func scanQueuedPairsScalar(branches *branch, n, step int) uint64 {
	return reportHits(branches, n, step, scanQueuedScalar)
}

// reportHits is a scan of pairs that leaves every move to its caller.
func reportHits(branches *branch, n, step int, scan func(*uint16, int, int, *Tape, int) hit) (left uint64) {
	all := unsafe.Slice(branches, 2*n)
	for at := range all {
		b, t := &all[at], &all[at].pair.Tape
		m := &b.pair.markets[t.origin[step]][at%2]
		if b.hit = deferred; t.form[step] <= lastBatchedForm && m.n <= smallMarket {
			b.hit = scan(&m.free[0], slots*laneBytes, m.n, t, step)
		}
		left = left<<1 | uint64(when(b.hit < noHit, 1, 0))
	}
	return left
}

// strided is the columns of some trucks, as a scan is given them.
type strided struct {
	first  *uint16
	stride int
}

// The columns.
const (
	freeColumn = iota
	driveColumn
	dutyColumn
	orderColumn
	breakColumn
	weekColumn
	weekBeyondColumn
	columnCount
)

func (s strided) at(column, slot int) unsafe.Pointer {
	return unsafe.Add(unsafe.Pointer(s.first), column*s.stride+slot*laneBytes)
}

func (s strided) ticks(column, slot int) Ticks { return Ticks(*(*uint16)(s.at(column, slot))) }

func (s strided) signedTicks(column, slot int) Ticks { return Ticks(*(*int16)(s.at(column, slot))) }

// truck reads a slot, given its true free tick. Its legal clocks mean nothing unless the market has them.
func (s strided) truck(slot int, free Ticks) truck {
	return truck{free, s.ticks(driveColumn, slot), s.ticks(dutyColumn, slot), legalClocks{s.ticks(breakColumn, slot), s.week(slot)}}
}

func (s strided) week(slot int) Ticks {
	return s.ticks(weekColumn, slot) + s.ticks(weekBeyondColumn, slot)
}

// The lowest and the highest bit of each lane of a word.
const ones, tops = 0x0001_0001_0001_0001, 0x8000_8000_8000_8000

// word holds four slots, the first in its lowest lane.
func (s strided) word(column, slot int) uint64 {
	lanes := (*[4]uint16)(s.at(column, slot))
	return uint64(lanes[0]) | uint64(lanes[1])<<16 | uint64(lanes[2])<<32 | uint64(lanes[3])<<48
}

// scanOneRestScalar first marks the trucks that may be on time. Which those are
// is too random to predict, so it does that without a branch.
func scanOneRestScalar(first *uint16, stride, n int, t *Tape, step int) hit {
	best := noHit
	if t.pickupBy[step] < t.pickupFrom[step] {
		return best
	}
	s, i := strided{first, stride}, uint8(step)
	for end := (n + 3) &^ 3; end > 0; end -= 64 {
		for marks := s.inReach(max(end-64, 0), end, t, i); marks != 0; marks &= marks - 1 {
			bit := uint(bits.TrailingZeros64(marks))
			slot := end - 64 + int(bit%16*4+bit/16)
			finish := t.finish(i, s.ticks(freeColumn, slot), s.ticks(driveColumn, slot), s.ticks(dutyColumn, slot))
			best = min(best, hit(finish)<<16|hit(s.ticks(orderColumn, slot)))
		}
	}
	return best
}

// inReach takes up to 64 trucks, four at a time in the lanes of a word. A lane's top
// bit is spare, and survives a subtraction that does not borrow. Bit b of lane l of
// the result is for truck 4b + l, if the last is counted as truck 63.
func (s strided) inReach(from, to int, t *Tape, step uint8) (marks uint64) {
	by, byIfResting := uint64(t.pickupBy[step])*ones|tops, uint64(t.pickupByIfResting[step])*ones|tops
	if t.pickupByIfResting[step] < t.pickupFrom[step] {
		byIfResting = tops - ones // which is before every truck
	}
	deadhead, driven := tops-uint64(t.reach[step])*ones, tops-uint64(t.driven[step])*ones
	for slot := from; slot < to; slot += 4 {
		free, drive := s.word(freeColumn, slot), s.word(driveColumn, slot)
		marks = marks>>1 | ((by-free)&(drive+driven)|(byIfResting-free)&(drive+deadhead))&tops
	}
	return marks
}

func scanGeneralScalar(first *uint16, stride, n int, q *query) hit {
	best, s := noHit, strided{first, stride}
	for slot := range n {
		if free := s.ticks(freeColumn, slot); free <= q.hour+q.pickupBy {
			finish := q.finish(free, s.ticks(driveColumn, slot), s.ticks(dutyColumn, slot))
			best = min(best, hit(finish)<<16|hit(s.ticks(orderColumn, slot)))
		}
	}
	return best
}
