package playout

import "freightbid/soa"

// largeMarket holds more trucks than a market can. Few of them matter to a job: most
// are busy until its pickup has closed, or too tired to drive there without a rest. So
// it keeps them roughly sorted, with those that matter in one run:
//
//	| tired, by rising room | the others, by rising free tick | joined since the sort |
//	            ^ room for the deadhead       ^ free by the pickup's close
//
// A truck of the middle part that serves a job is only free later than its slot says,
// so it may stay there. Any other move leaves a gap or lengthens the last part, until
// sorting again pays.
type largeMarket struct {
	columns
	spare columns // which the next sort fills

	count, slots int // slots includes the gaps
	movesLeft    int // until the next sort

	// Here a truck's entry in the order column is its place alone.
	slotOf    []uint16 // by place
	nextPlace int

	starts   [buckets + 1]int32 // each bucket's first slot, and the end of the last
	bucketOf []uint8            // by slot, during a sort
}

const (
	// A truck is tired if it has little room and is free soon.
	tiredRoom, tiredBucket = 2 * soa.TicksPerHour, soa.TicksPerHour / 16
	soon, freeBucket       = 4 * soa.TicksPerHour, soa.TicksPerHour / 4

	tiredBuckets = tiredRoom / tiredBucket
	buckets      = tiredBuckets + never/freeBucket + 1

	gone = 0xFFFF // the slot of a place that was left
	gap  = -1     // the true free tick of a slot that was left

	widestVector = 32 // lanes
)

// movesPerSort balances the cost of a sort against that of scanning stale slots.
func movesPerSort(trucks int) int { return max(trucks/4, 128) }

// columns are four of 16 bits that lie stride lanes apart, as the kernels read them.
type columns struct {
	lanes                            []int16
	free, driveLeft, dutyLeft, order []int16
	trueFree                         []Ticks
}

func (c *columns) stride() int { return len(c.free) }

// reserve makes room for some slots and their padding. It may lose the contents.
func (c *columns) reserve(slots int) {
	if slots+widestVector <= c.stride() {
		return
	}
	// An odd number of cache lines keeps the columns in different sets of the cache.
	n := (slots+slots/4)/widestVector*widestVector + 2*widestVector | widestVector
	c.lanes, c.trueFree = make([]int16, 4*n), make([]Ticks, n)
	c.free, c.driveLeft, c.dutyLeft, c.order = c.lanes[:n], c.lanes[n:2*n], c.lanes[2*n:3*n], c.lanes[3*n:]
}

func grown[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	return append(s, make([]T, n+n/4-len(s))...)
}

// clear empties the market, to be filled with some trucks and then sorted.
func (l *largeMarket) clear(trucks int) {
	l.reserve(trucks)
	l.slotOf = grown(l.slotOf, trucks)
	l.count, l.slots, l.nextPlace = 0, 0, 0
}

// put writes a truck to a slot, as the last to have joined.
func (l *largeMarket) put(slot int, t truck) {
	l.free[slot], l.trueFree[slot] = int16(min(t.free, never)), t.free
	l.driveLeft[slot], l.dutyLeft[slot] = int16(t.driveLeft), int16(t.dutyLeft)
	l.order[slot], l.slotOf[l.nextPlace] = int16(l.nextPlace), uint16(slot)
	l.nextPlace++
}

func (l *largeMarket) add(t truck) {
	l.put(l.slots, t)
	l.free[l.slots+widestVector] = never
	l.slots++
	l.count++
}

func (l *largeMarket) remove(slot int) {
	l.slotOf[uint16(l.order[slot])] = gone
	l.free[slot], l.trueFree[slot] = never, gap
	l.count--
}

// replace is remove and add for a truck that stays in the market.
func (l *largeMarket) replace(slot int, t truck) {
	if slot < int(l.starts[tiredBuckets]) {
		l.remove(slot)
		l.add(t)
		return
	}
	l.slotOf[uint16(l.order[slot])] = gone
	l.put(slot, t)
}

// moved must follow each add, remove or replace after the first sort.
func (l *largeMarket) moved(now Ticks) {
	if l.movesLeft--; l.movesLeft == 0 {
		l.sort(now)
	}
}

// sort is a counting sort, which also closes the gaps between slots and between places.
func (l *largeMarket) sort(now Ticks) {
	l.movesLeft = movesPerSort(l.count)
	room := l.count + l.movesLeft
	from, to := l.columns, l.spare
	to.reserve(room)
	l.slotOf, l.bucketOf = grown(l.slotOf, room), grown(l.bucketOf, l.slots)

	var next [256]int32 // each bucket's size, and then its next slot
	bucketOf := l.bucketOf[:l.slots]
	for slot := range bucketOf {
		free, room := Ticks(from.free[slot]), Ticks(min(from.driveLeft[slot], from.dutyLeft[slot]))
		bucket := tiredBuckets + Ticks(uint32(free)/freeBucket)
		bucket = when(room < tiredRoom, when(free < now+soon, Ticks(uint32(room)/tiredBucket), bucket), bucket)
		bucketOf[slot] = uint8(bucket)
		next[uint8(bucket)]++
	}
	next[buckets-1] -= int32(l.slots - l.count) // the gaps
	for bucket := range buckets {
		l.starts[bucket+1] = l.starts[bucket] + next[bucket]
		next[bucket] = l.starts[bucket]
	}

	place := 0
	for _, old := range l.slotOf[:l.nextPlace] {
		if old == gone {
			continue
		}
		slot := next[bucketOf[old]]
		next[bucketOf[old]]++
		to.free[slot], to.trueFree[slot] = from.free[old], from.trueFree[old]
		to.driveLeft[slot], to.dutyLeft[slot] = from.driveLeft[old], from.dutyLeft[old]
		to.order[slot], l.slotOf[place] = int16(place), uint16(slot)
		place++
	}
	for slot := l.count; slot < l.count+widestVector; slot++ {
		to.free[slot] = never
	}
	l.columns, l.spare, l.slots, l.nextPlace = to, from, l.count, l.count
}

// span is the sorted slots that may hold a truck with some room that is free by a
// tick, widened to start on a whole vector.
func (l *largeMarket) span(room, freeBy Ticks) (from, to int) {
	from = int(l.starts[min(uint32(room)/tiredBucket, tiredBuckets)])
	to = int(l.starts[tiredBuckets+uint32(max(freeBy, 0))/freeBucket+1])
	return from &^ (widestVector/2 - 1), to
}

// copyFrom takes the trucks of a market that has just been sorted.
func (l *largeMarket) copyFrom(from *largeMarket) {
	n := from.count
	l.clear(n + from.movesLeft)
	copy(l.free, from.free[:n+widestVector])
	copy(l.driveLeft, from.driveLeft[:n])
	copy(l.dutyLeft, from.dutyLeft[:n])
	copy(l.order, from.order[:n])
	copy(l.trueFree, from.trueFree[:n])
	copy(l.slotOf, from.slotOf[:n])
	l.count, l.slots, l.nextPlace, l.movesLeft, l.starts = n, n, n, from.movesLeft, from.starts
}

// delayEpoch counts the trucks' times from a later tick.
func (l *largeMarket) delayEpoch(by Ticks) {
	for slot, free := range l.trueFree[:l.slots] {
		if free != gap {
			l.trueFree[slot] = max(free-by, 0)
			l.free[slot] = int16(min(l.trueFree[slot], never))
		}
	}
	l.sort(0)
}
