package soa

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

const (
	slotBits  = 7
	blockSize = 1 << slotBits
	slotMask  = blockSize - 1
	// places is how many trucks can join a block before it must renumber them.
	places = 1 << (16 - slotBits)
	// maxRank bounds a truck's place in its market's joining order.
	maxRank = math.MaxInt32
)

// block holds up to blockSize trucks of one market, in no order. Slots from n on
// are padding that is free at never, so a kernel may read whole vectors. It has
// no pointers, which lets Go's allocator align it to a cache line.
type block struct {
	n         int
	owner     uint64 // the one fleet that may write here
	nextPlace int
	_         [40]byte

	free      [blockSize]Ticks
	driveLeft [blockSize]int16
	dutyLeft  [blockSize]int16
	// order is place<<slotBits | slot, where places follow the ranks. It breaks
	// ties within the block and finds the winner, in a lane of 16 bits.
	order [blockSize]uint16
	rank  [blockSize]Ticks
	id    [blockSize]int32
}

// exactState is a truck's times in an exact fleet, whose block holds them
// rounded down to ticks, as a filter.
type exactState struct{ free, drive, duty Hours }

// legalBlock is a block with the two further clocks of [Rules.FMCSA].
type legalBlock struct {
	block
	breakLeft [blockSize]int16
	// weekLeft stops at the 32 hours that a lane holds, which no job for the kernels needs.
	weekLeft     [blockSize]int16
	fullWeekLeft [blockSize]Ticks
}

// legalClocks is what is left on those clocks.
type legalClocks struct{ breakLeft, weekLeft Ticks }

func (b *legalBlock) clocks(slot int) legalClocks {
	return legalClocks{Ticks(b.breakLeft[slot]), b.fullWeekLeft[slot]}
}

func (b *legalBlock) setClocks(slot int, c legalClocks) {
	b.breakLeft[slot], b.weekLeft[slot], b.fullWeekLeft[slot] = int16(c.breakLeft), int16(min(c.weekLeft, math.MaxInt16)), c.weekLeft
}

// leaf is a block, with what else its kind of fleet keeps of each truck.
type leaf struct {
	*block
	exact *[blockSize]exactState
	legal *legalBlock // holds the block
}

// record is one slot of a leaf.
type record struct {
	point
	id    int32
	exact exactState
	legal legalClocks
}

func newLeaf(config *Config) (l leaf) {
	if config.Rules.legalHours() {
		l.legal = new(legalBlock)
		l.block = &l.legal.block
	} else {
		l.block = new(block)
	}
	for slot := range l.free {
		l.free[slot] = never
	}
	if config.Exact {
		l.exact = new([blockSize]exactState)
	}
	return l
}

func (b *block) point(slot int) point {
	return point{b.free[slot], Ticks(b.driveLeft[slot]), Ticks(b.dutyLeft[slot]), b.rank[slot]}
}

func (l leaf) record(slot int) record {
	r := record{point: l.point(slot), id: l.id[slot]}
	if l.exact != nil {
		r.exact = l.exact[slot]
	}
	if l.legal != nil {
		r.legal = l.legal.clocks(slot)
	}
	return r
}

func (l leaf) truck(slot int, market Market) (t Truck) {
	l.read(slot, market, &t)
	return t
}

// read fills in a truck where it lies, which is twice as quick as copying one.
func (l leaf) read(slot int, market Market, t *Truck) {
	slot &= slotMask
	t.ID, t.Market, t.SinceBreak, t.Week = l.id[slot], market, 0, 0
	if l.exact != nil {
		e := l.exact[slot]
		t.Free, t.Drive, t.Duty = e.free, e.drive, e.duty
		return
	}
	t.Free = l.free[slot].Hours()
	t.Drive, t.Duty = (driveLimit - Ticks(l.driveLeft[slot])).Hours(), (dutyLimit - Ticks(l.dutyLeft[slot])).Hours()
	if l.legal != nil {
		c := l.legal.clocks(slot)
		t.SinceBreak, t.Week = (breakAfter - c.breakLeft).Hours(), (weekLimit - c.weekLeft).Hours()
	}
}

// joinLast makes a slot the last in the joining order. A place must be free.
func (b *block) joinLast(slot int, rank Ticks) {
	b.order[slot], b.rank[slot] = uint16(b.nextPlace<<slotBits|slot), rank
	b.nextPlace++
}

// add appends a truck that outranks all in the leaf.
func (l leaf) add(r *record) {
	if l.nextPlace == places {
		l.renumber()
	}
	slot := l.n & slotMask
	l.free[slot], l.driveLeft[slot], l.dutyLeft[slot] = r.point[byFree], int16(r.point[byDrive]), int16(r.point[byDuty])
	l.id[slot] = r.id
	l.joinLast(slot, r.point[byRank])
	if l.exact != nil {
		l.exact[slot] = r.exact
	}
	if l.legal != nil {
		l.legal.setClocks(slot, r.legal)
	}
	l.n++
}

// renumber closes the gaps between places.
func (b *block) renumber() {
	var places [blockSize]uint8
	b.closedPlaces(&places)
	for slot, place := range places[:b.n] {
		b.order[slot] = uint16(place)<<slotBits | uint16(slot)
	}
	b.nextPlace = b.n
}

// closedPlaces gives each slot the number of trucks that joined before its own. It
// marks the places taken in a bit set, and counts the bits below each.
func (b *block) closedPlaces(bySlot *[blockSize]uint8) {
	var taken [places / 64]uint64
	for _, order := range b.order[:b.n] {
		place := order >> slotBits
		taken[place/64] |= 1 << (place % 64)
	}
	var inEarlierWords [len(taken)]int
	for i := range len(taken) - 1 {
		inEarlierWords[i+1] = inEarlierWords[i] + bits.OnesCount64(taken[i])
	}
	for slot, order := range b.order[:b.n] {
		place := order >> slotBits
		below := taken[place/64] & (1<<(place%64) - 1)
		bySlot[slot] = uint8(inEarlierWords[place/64] + bits.OnesCount64(below))
	}
}

// records appends the leaf's trucks to buf.
func (l leaf) records(buf []record) []record {
	for slot := range l.n {
		buf = append(buf, l.record(slot))
	}
	return buf
}

func sortByRank(records []record) {
	slices.SortFunc(records, func(a, b record) int { return cmp.Compare(a.point[byRank], b.point[byRank]) })
}

// remove fills the slot with the last truck.
func (l leaf) remove(slot int) {
	l.n--
	slot, last := slot&slotMask, l.n&slotMask
	l.free[slot], l.driveLeft[slot], l.dutyLeft[slot] = l.free[last], l.driveLeft[last], l.dutyLeft[last]
	l.order[slot], l.rank[slot], l.id[slot] = l.order[last]&^slotMask|uint16(slot), l.rank[last], l.id[last]
	l.free[last] = never
	if l.exact != nil {
		l.exact[slot] = l.exact[last]
	}
	if l.legal != nil {
		l.legal.setClocks(slot, l.legal.clocks(last))
	}
}

// copyFrom makes l hold from's trucks. It touches only the slots in use.
func (l leaf) copyFrom(from leaf) {
	n := from.n
	copy(l.free[:max(n, l.n)], from.free[:])
	l.n, l.nextPlace = n, from.nextPlace
	if n == 0 {
		return
	}
	copy(l.driveLeft[:n], from.driveLeft[:])
	copy(l.dutyLeft[:n], from.dutyLeft[:])
	copy(l.order[:n], from.order[:])
	copy(l.rank[:n], from.rank[:])
	copy(l.id[:n], from.id[:])
	if l.exact != nil {
		copy(l.exact[:n], from.exact[:])
	}
	if l.legal != nil {
		copy(l.legal.breakLeft[:n], from.legal.breakLeft[:])
		copy(l.legal.weekLeft[:n], from.legal.weekLeft[:])
		copy(l.legal.fullWeekLeft[:n], from.legal.fullWeekLeft[:])
	}
}

// countFree counts the trucks that are free at or before hour.
func (l leaf) countFree(hour Hours) int {
	count := 0
	if l.exact != nil {
		for _, e := range l.exact[:l.n] {
			if e.free <= hour {
				count++
			}
		}
		return count
	}
	tick := hour.floor()
	for _, free := range l.free[:l.n] {
		count += int(when(free <= tick, 1, 0))
	}
	return count
}
