package playout

import (
	"math"
	"math/bits"
	"slices"

	"freightbid/soa"
)

// largeMarket holds more trucks than a market can. Few of them matter to a job: most
// are busy until its pickup has closed, or would have to rest and so lose to any that
// need not. So it sorts them into parts:
//
//	| spent, by driving left | the others, by free tick | joined since the sort |
//
// Spent trucks are free soon, but most cannot even reach a pickup. A truck that leaves
// makes a gap, until it pays to sort again. The order affects only the speed: any slot
// may be scanned, at any time.
type largeMarket struct {
	columns
	spare   columns // which the next sort fills
	isLegal bool

	count, slots int   // slots includes the gaps
	movesLeft    int   // until the next sort
	joinersFree  Ticks // the earliest free tick in the last part

	firstOther int // the first slot of the second part that is no gap
	// firstWith is a slot before which no truck has so many steps of driving and of duty
	// left. The steps are counted from 1.
	firstWith [driveLimit/clockStep + 2][dutyLimit/clockStep + 2]uint16

	// Here a truck's entry in the order column is its place alone.
	slotOf []uint16            // by place
	starts [buckets + 1]uint16 // each bucket's first slot, and the end of the last
	target []uint16            // by slot, during a sort
}

const (
	spentRoom, roomStep = 2 * soa.TicksPerHour, soa.TicksPerHour / 16
	soon, freeStep      = 4 * soa.TicksPerHour, soa.TicksPerHour / 4

	// Under the legal hours idling rests a driver, so none is spent. One with less than leastRoom is
	// sorted by the end of that rest instead.
	leastRoom = soa.TicksPerHour / 8

	clockStep = soa.TicksPerHour / 2

	spentBuckets = spentRoom / roomStep
	buckets      = spentBuckets + never/freeStep + 1

	gap = -1 << 20 // the true free tick of a slot that was left

	widestVector = 32 // lanes
)

// movesPerSort balances the cost of sorts, which follows the trucks, against that of
// scanning the gaps, which follows the moves.
func movesPerSort(trucks int) int { return int(8 * math.Sqrt(float64(trucks+1))) }

// columns are those of a market, and lie stride lanes apart, as the kernels read them.
type columns struct {
	free, driveLeft, dutyLeft, order []uint16
	legal                            [3][]uint16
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
	lanes := slices.Collect(slices.Chunk(make([]uint16, columnCount*n), n))
	*c = columns{lanes[freeColumn], lanes[driveColumn], lanes[dutyColumn], lanes[orderColumn], [3][]uint16(lanes[breakColumn:]), make([]Ticks, n)}
}

// legalColumns are those of the legal clocks, if the market has them.
func (l *largeMarket) legalColumns() [][]uint16 {
	if l.isLegal {
		return l.legal[:]
	}
	return nil
}

func (l *largeMarket) lanes() strided { return strided{&l.free[0], l.stride() * laneBytes} }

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
	l.count, l.slots = 0, 0
}

// add appends a truck. Until the next sort its place is its slot.
func (l *largeMarket) add(t *truck) {
	slot := l.slots
	l.free[slot], l.trueFree[slot] = uint16(min(t.free, never)), t.free
	l.driveLeft[slot], l.dutyLeft[slot] = uint16(min(t.driveLeft, t.dutyLeft)), uint16(t.dutyLeft)
	l.order[slot], l.slotOf[slot] = uint16(slot), uint16(slot)
	if l.free[slot+widestVector] = never; l.isLegal {
		l.legal[0][slot], l.legal[1][slot], l.legal[2][slot] = t.legal.inLanes()
	}
	l.joinersFree = min(l.joinersFree, t.free)
	l.slots++
	l.count++
}

func (l *largeMarket) remove(slot int) {
	l.free[slot], l.trueFree[slot], l.driveLeft[slot] = never, gap, 0
	for l.firstOther < int(l.starts[buckets]) && l.trueFree[l.firstOther] == gap {
		l.firstOther++
	}
	l.count--
}

// moved must follow each add or remove after the first sort.
func (l *largeMarket) moved(now Ticks) {
	if l.movesLeft--; l.movesLeft == 0 {
		l.sort(now)
	}
}

// sort is a counting sort, which also closes the gaps between slots and between places.
func (l *largeMarket) sort(now Ticks) {
	l.movesLeft, l.joinersFree = movesPerSort(l.count), never
	clear(l.firstWith[:])
	room := max(l.count+l.movesLeft, l.slots)
	l.spare.reserve(room)
	l.slotOf, l.target = grown(l.slotOf, room), grown(l.target, l.slots)

	target := l.target[:l.slots]
	l.chooseBuckets(target, now)
	l.chooseSlots(target)
	from, to := &l.columns, &l.spare
	scatter(to.free, from.free, target)
	scatter(to.driveLeft, from.driveLeft, target)
	scatter(to.dutyLeft, from.dutyLeft, target)
	scatter(to.trueFree, from.trueFree, target)
	for c, column := range l.legalColumns() {
		scatter(to.legal[c], column, target)
	}
	for slot := l.count; slot < l.count+widestVector; slot++ {
		to.free[slot] = never
	}
	l.columns, l.spare, l.slots, l.firstOther = *to, *from, l.count, int(l.starts[spentBuckets])
}

// chooseBuckets gives each slot its bucket, and each bucket its start. The gaps go last.
func (l *largeMarket) chooseBuckets(bucketOf []uint16, now Ticks) {
	// Neighbours mostly share a bucket, so they count apart and need not wait for each other.
	var sizes [256][4]uint16
	driveLeft, trueFree := l.driveLeft[:len(bucketOf)], l.trueFree[:len(bucketOf)]
	count := func(slot int, bucket Ticks) {
		bucket = when(trueFree[slot] == gap, buckets, bucket)
		bucketOf[slot] = uint16(bucket)
		sizes[uint8(bucket)][slot&3]++
	}
	byFree := func(free Ticks) Ticks { return spentBuckets + Ticks(uint32(min(max(free, now), never))/freeStep) }
	if l.isLegal {
		for slot, free := range trueFree {
			count(slot, byFree(free+when(driveLeft[slot] < leastRoom, rest, 0)))
		}
	} else {
		for slot, free := range trueFree {
			room := Ticks(driveLeft[slot])
			count(slot, when(max(room-spentRoom, free-now-soon) < 0, Ticks(uint32(room)/roomStep), byFree(free)))
		}
	}
	for bucket := range buckets {
		size := &sizes[bucket]
		l.starts[bucket+1] = l.starts[bucket] + size[0] + size[1] + size[2] + size[3]
	}
}

// chooseSlots replaces each slot's bucket with its new slot, and gives the trucks new
// places. It goes by place, so each bucket is in the order of joining.
func (l *largeMarket) chooseSlots(target []uint16) {
	var next [256]uint16
	copy(next[:], l.starts[:])
	place, slotOf, order := Ticks(0), l.slotOf[:len(target)], l.spare.order
	for _, old := range slotOf {
		bucket := uint8(target[old])
		slot := next[bucket]
		next[bucket]++
		target[old], order[slot], slotOf[place] = slot, uint16(place), slot
		place += when(bucket < buckets, 1, 0)
	}
}

func scatter[T any](to, from []T, target []uint16) {
	for slot, value := range from[:len(target)] {
		to[target[slot]] = value
	}
}

// withRoom is the first slot that may hold a truck with some driving left.
func (l *largeMarket) withRoom(room Ticks) int {
	return int(l.starts[min(uint32(room)/roomStep, spentBuckets)])
}

// freeAfter is the sorted slot from which all are free after a tick, which is
// not before the last sort.
func (l *largeMarket) freeAfter(tick Ticks) int {
	return int(l.starts[spentBuckets+uint32(tick)/freeStep+1])
}

// bucketOf is a sorted slot's bucket.
func (l *largeMarket) bucketOf(slot int) int {
	next, _ := slices.BinarySearch(l.starts[:], uint16(slot+1))
	return next - 1
}

// firstAble is a slot before which no truck has so much driving and duty left. It
// looks no further than some slot. Trucks only leave between sorts, so each search
// goes on from where the last stopped, or one for a little less.
func (l *largeMarket) firstAble(drive, duty Ticks, to int) int {
	i, j := min(uint32(drive), uint32(driveLimit))/clockStep, min(uint32(duty), uint32(dutyLimit))/clockStep
	leastDrive, leastDuty := uint16(i*clockStep), uint16(j*clockStep)
	slot := max(int(max(l.firstWith[i+1][j+1], l.firstWith[i][j+1], l.firstWith[i+1][j])), l.withRoom(Ticks(leastDrive)))
	if slot >= int(l.starts[spentBuckets]) {
		slot = max(slot, l.firstOther)
	}
	// Four trucks at a time, as in inReach. The last word may run on into the padding.
	s, hasDrive, hasDuty := l.lanes(), tops-uint64(leastDrive)*ones, tops-uint64(leastDuty)*ones
	for slot < to {
		if able := (s.word(driveColumn, slot) + hasDrive) & (s.word(dutyColumn, slot) + hasDuty) & tops; able != 0 {
			slot = min(slot+bits.TrailingZeros64(able)/16, to)
			break
		}
		slot = min(slot+4, to)
	}
	l.firstWith[i+1][j+1] = uint16(slot)
	return slot
}

func (l *largeMarket) copyFrom(from *largeMarket) {
	n := from.slots
	l.clear(n + from.movesLeft)
	copy(l.free, from.free[:n+widestVector])
	copy(l.driveLeft, from.driveLeft[:n])
	copy(l.dutyLeft, from.dutyLeft[:n])
	copy(l.order, from.order[:n])
	copy(l.trueFree, from.trueFree[:n])
	copy(l.slotOf, from.slotOf[:n])
	for c, column := range l.legalColumns() {
		copy(column, from.legal[c][:n])
	}
	l.count, l.slots, l.movesLeft, l.joinersFree = from.count, n, from.movesLeft, from.joinersFree
	l.firstOther, l.firstWith, l.starts = from.firstOther, from.firstWith, from.starts
}

// delayEpoch counts the trucks' times from a later tick.
func (l *largeMarket) delayEpoch(by, earliest Ticks) {
	for slot, free := range l.trueFree[:l.slots] {
		if free != gap {
			l.trueFree[slot] = max(free-by, earliest)
			l.free[slot] = uint16(min(l.trueFree[slot], never))
		}
	}
	l.sort(0)
}
