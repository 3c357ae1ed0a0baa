package playout

import (
	"math/bits"
	"unsafe"

	"freightbid/soa"
)

// MaxPairs is how many pairs can be played together.
const MaxPairs = 8

// task is a pair as the kernel reads it. The kernel fills in the last three fields.
type task struct {
	pair    *Pair
	jobs    *job
	markets *[2]market

	job    *job
	origin *[2]market
	hits   [2]hit
	_      [16]byte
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
	kernel
	tasks [MaxPairs]task
}

// Use chooses the kernel.
func (p *Player) Use(k soa.Kernel) { p.kernel = kernelFor(k) }

// Play offers each pair's jobs to both of its fleets.
func (p *Player) Play(pairs []Pair) {
	// With the longest first, the tasks that still have jobs are always the first n.
	n := len(pairs)
	for i := range pairs {
		pair := &pairs[i]
		pair.offered += len(pair.jobs)
		for ; i > 0 && len(p.tasks[i-1].pair.jobs) < len(pair.jobs); i-- {
			p.tasks[i] = p.tasks[i-1]
		}
		p.tasks[i] = task{pair: pair, jobs: &pair.buffer[0], markets: &pair.markets[0]}
	}
	for step := 0; n > 0; n-- {
		for end := len(p.tasks[n-1].pair.jobs); step < end; step++ {
			p.moveWinners(n, p.scanPairs(&p.tasks[0], n, step))
		}
	}
}

// moveWinners has a bit in found for each side of n tasks, the first being the highest.
func (p *Player) moveWinners(n int, found uint64) {
	for ; found != 0; found &= found - 1 {
		branch := uint(2*n - 1 - bits.TrailingZeros64(found))
		t, side := &p.tasks[branch/2%MaxPairs], branch%2
		j, h := t.job, t.hits[side]
		if j.form != local || h == deferred {
			p.serve(t.pair, int(side), j, h)
			continue
		}
		t.pair.Earned[side] += j.profit
		t.pair.served[side]++
		m, slot := &t.origin[side], int(h&slotMask)
		driveLeft, dutyLeft := j.clocksAfter(Ticks(m.driveLeft[slot]), Ticks(m.dutyLeft[slot]))
		m.put(slot, truck{h.finish() + j.duration, driveLeft, dutyLeft})
		m.keepAPlace()
	}
}

// serve is moveWinners for any job in any market.
func (p *Player) serve(pair *Pair, side int, j *job, h hit) {
	small := &pair.markets[j.origin][side]
	if small.n == isLarge {
		p.serveFromLarge(pair, side, j)
		return
	}
	if h == deferred {
		if h = p.scan(pair, j, &small.free[0], smallMarket, small.n); h >= noHit {
			return
		}
	}
	slot := int(h & slotMask)
	after := pair.earn(side, j, h, small.driveLeft[slot], small.dutyLeft[slot])
	small.remove(slot)
	pair.join(j.destination, side, after, Ticks(j.pickupFrom))
}

func (p *Player) serveFromLarge(pair *Pair, side int, j *job) {
	l := pair.large[j.origin][side]
	from, to := l.span(Ticks(j.deadhead), Ticks(j.pickupBy))
	if j.form > lastBatchedForm {
		from = 0 // a truck may have time to rest on its way
	}
	h := p.scan(pair, j, &l.free[from], l.stride(), to-from)
	if sorted := int(l.starts[buckets]); l.slots > sorted {
		h = min(h, p.scan(pair, j, &l.free[sorted], l.stride(), l.slots-sorted))
	}
	if h >= noHit {
		return
	}
	slot, now := int(l.slotOf[uint16(h)]), Ticks(j.pickupFrom)
	after := pair.earn(side, j, h, l.driveLeft[slot], l.dutyLeft[slot])
	if j.destination == j.origin {
		l.replace(slot, after)
	} else {
		l.remove(slot)
		pair.join(j.destination, side, after, now)
	}
	l.moved(now)
}

// scan finds the best of n trucks, whose columns lie stride lanes apart.
func (p *Player) scan(pair *Pair, j *job, free *int16, stride, n int) hit {
	stride *= int(unsafe.Sizeof(*free))
	switch j.form {
	case general:
		return p.scanGeneral(free, stride, n, &pair.queries[j.query])
	case wide:
		return scanGeneralScalar(free, stride, n, &pair.queries[j.query])
	}
	return p.scanOneRest(free, stride, n, j)
}

// earn books a job, and returns the truck that served it as it is afterwards.
func (p *Pair) earn(side int, j *job, h hit, driveLeft, dutyLeft int16) (after truck) {
	p.Earned[side] += j.profit
	p.served[side]++
	after.free = h.finish() + j.duration
	if j.form < long {
		after.driveLeft, after.dutyLeft = j.clocksAfter(Ticks(driveLeft), Ticks(dutyLeft))
		return after
	}
	q := &p.queries[j.query]
	after.driveLeft, after.dutyLeft = q.clocksAfter(Ticks(driveLeft), Ticks(dutyLeft))
	if j.form > lastBatchedForm {
		after.free += q.hour
	}
	return after
}
