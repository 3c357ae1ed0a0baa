package playout

import (
	"math/bits"

	"freightbid/soa"
)

// MaxPairs is how many pairs can be played together.
const MaxPairs = 5

// branch is one side of a pair while it is played. The kernel books the jobs that it
// settles, and leaves the hit of any other.
type branch struct {
	pair   *Pair
	hit    hit
	served int32
	earned float64

	// In a pair's first branch, an x86 kernel keeps here the address of the job's two
	// markets, and both hits, from its scans to its moves.
	markets, hits uint64 //nolint:unused // but by assembly
}

// hit is a kernel's answer: the best truck's finish above its entry in the order column.
type hit uint32

const (
	// noHit and above mean that no truck can serve the job.
	noHit = hit(laneNever) << 16
	// deferred stands for the answers that a scan of pairs leaves to Go: those for a
	// large market, or a job that needs the whole rule.
	deferred = noHit - 1
)

func (h hit) finish() Ticks { return Ticks(h >> 16) }

// Player plays pairs, on a kernel.
type Player struct {
	branches [2 * MaxPairs]branch // those of a pair lie together
	query    query                // of the job in hand, if it needs one
	kernel
}

// Use chooses the kernel.
func (p *Player) Use(k soa.Kernel) { p.kernel = kernelFor(k) }

// Play offers each pair's tape to both of its fleets.
func (p *Player) Play(pairs []Pair) {
	// With the longest first, the pairs that still have jobs are always the first n.
	var longestFirst [MaxPairs]*Pair
	for i := range pairs {
		pair := &pairs[i]
		if p.derive(&pair.Tape, pair.Offers); pair.noHOS {
			pair.Tape.dropClocks(pair.Offers)
		}
		for ; i > 0 && longestFirst[i-1].Offers < pair.Offers; i-- {
			longestFirst[i] = longestFirst[i-1]
		}
		longestFirst[i] = pair
	}
	branches := p.branches[:2*len(pairs)]
	for i := range branches {
		pair := longestFirst[i/2]
		branches[i] = branch{pair: pair, earned: pair.Earned[i%2]}
	}

	step := 0
	for n := len(pairs); n > 0; n-- {
		for ; step < longestFirst[n-1].Offers; step++ {
			for left := p.scanPairs(&branches[0], n, step); left != 0; left &= left - 1 {
				at := 2*n - 1 - bits.TrailingZeros64(left)
				p.serve(&branches[at], at%2, uint8(step))
			}
		}
	}

	for i, b := range branches {
		b.pair.Earned[i%2] = b.earned
		b.pair.misses[i%2] += b.pair.Offers - int(b.served)
	}
}

// serve settles a job that the scan of pairs has left.
func (p *Player) serve(b *branch, side int, i uint8) {
	t := &b.pair.Tape
	small := &b.pair.markets[t.origin[i]][side]
	if t.pickupBy[i] < t.pickupFrom[i] {
		return
	}
	if t.form[i] > lastShortForm {
		p.query.set(t, i)
	}
	if small.n == isLarge {
		p.serveFromLarge(b, side, i)
		return
	}
	if b.hit == deferred {
		if b.hit = p.scan(t, i, &small.free[0], slots*laneBytes, small.n); b.hit >= noHit {
			return
		}
	}
	slot := int(b.hit & slotMask)
	after := p.earn(b, i, Ticks(small.driveLeft[slot]), Ticks(small.dutyLeft[slot]))
	small.remove(slot)
	b.pair.join(t.far[i].destination(), side, after, Ticks(t.Hour[i]))
}

func (p *Player) serveFromLarge(b *branch, side int, i uint8) {
	t := &b.pair.Tape
	l := b.pair.large[t.origin[i]][side]
	if b.hit = p.searchLarge(t, i, l); b.hit >= noHit {
		return
	}
	slot, now := int(l.slotOf[uint16(b.hit)]), Ticks(t.Hour[i])
	after := p.earn(b, i, Ticks(l.driveLeft[slot]), Ticks(l.dutyLeft[slot]))
	l.remove(slot)
	if to := t.far[i].destination(); to == soa.Market(t.origin[i]) {
		l.add(after)
	} else {
		b.pair.join(to, side, after, now)
	}
	l.moved(now)
}

// scan finds the best of n trucks for a job of any form.
func (p *Player) scan(t *Tape, i uint8, free *uint16, stride, n int) hit {
	switch {
	case t.form[i] <= lastBatchedForm:
		return p.scanOneRest(free, stride, n, t, int(i))
	case p.query.worked <= narrowWorking:
		return p.scanGeneral(free, stride, n, &p.query)
	}
	return scanGeneralScalar(free, stride, n, &p.query)
}

// earn books a job, and returns the truck that served it as it is afterwards.
func (p *Player) earn(b *branch, i uint8, driveLeft, dutyLeft Ticks) (after truck) {
	t := &b.pair.Tape
	b.earned += t.Profit[i]
	b.served++
	after.free = b.hit.finish() + Ticks(t.duration[i]) + t.far[i].wholeShifts()
	if t.form[i] <= lastShortForm {
		after.driveLeft, after.dutyLeft = t.clocksAfter(i, driveLeft, dutyLeft)
		return after
	}
	after.driveLeft, after.dutyLeft = p.query.clocksAfter(driveLeft, dutyLeft)
	if t.form[i] == general {
		after.free += p.query.hour
	}
	return after
}
