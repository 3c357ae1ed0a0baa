package soa

const (
	slotBits  = 7
	blockSize = 1 << slotBits
	slotMask  = blockSize - 1
	// maxRank bounds a truck's place in its market's joining order.
	maxRank = 1<<(32-slotBits) - 1
)

// block holds up to blockSize trucks of one market, in no order. Slots from n on
// are padding that is free at never, so a kernel may read whole vectors. It has
// no pointers, which lets Go's allocator align it to a cache line.
type block struct {
	free      [blockSize]Ticks
	driveLeft [blockSize]Ticks
	dutyLeft  [blockSize]Ticks
	order     [blockSize]uint32 // rank<<slotBits | slot: the tie-break, which also finds the winner
	id        [blockSize]int32
	n         int
	owner     uint64 // the one fleet that may write here
}

// exactState is a truck's times in an exact fleet, whose block holds only the
// free tick, rounded down, as a filter.
type exactState struct{ free, drive, duty Hours }

// leaf is a block with, in an exact fleet, its trucks' exact times.
type leaf struct {
	*block
	exact *[blockSize]exactState
}

// record is one slot of a leaf.
type record struct {
	point
	id    int32
	exact exactState
}

func newLeaf(exact bool) leaf {
	l := leaf{block: new(block)}
	for slot := range l.free {
		l.free[slot] = never
	}
	if exact {
		l.exact = new([blockSize]exactState)
	}
	return l
}

func (b *block) point(slot int) point {
	return point{b.free[slot], b.driveLeft[slot], b.dutyLeft[slot], Ticks(b.order[slot] >> slotBits)}
}

func (l leaf) record(slot int) record {
	r := record{point: l.point(slot), id: l.id[slot]}
	if l.exact != nil {
		r.exact = l.exact[slot]
	}
	return r
}

func (l leaf) truck(slot int, market Market) Truck {
	if l.exact != nil {
		e := l.exact[slot]
		return Truck{ID: l.id[slot], Market: market, Free: e.free, Drive: e.drive, Duty: e.duty}
	}
	return Truck{
		ID: l.id[slot], Market: market, Free: l.free[slot].Hours(),
		Drive: (driveLimit - l.driveLeft[slot]).Hours(), Duty: (dutyLimit - l.dutyLeft[slot]).Hours(),
	}
}

func (b *block) set(slot int, free, driveLeft, dutyLeft Ticks, rank uint32) {
	slot &= slotMask
	b.free[slot], b.driveLeft[slot], b.dutyLeft[slot] = free, driveLeft, dutyLeft
	b.order[slot] = rank<<slotBits | uint32(slot)
}

func (l leaf) add(r *record) {
	l.set(l.n, r.point[byFree], r.point[byDrive], r.point[byDuty], uint32(r.point[byRank]))
	l.id[l.n] = r.id
	if l.exact != nil {
		l.exact[l.n] = r.exact
	}
	l.n++
}

// remove fills the slot with the last truck.
func (l leaf) remove(slot int) {
	l.n--
	last := l.n & slotMask
	l.set(slot, l.free[last], l.driveLeft[last], l.dutyLeft[last], l.order[last]>>slotBits)
	l.id[slot&slotMask] = l.id[last]
	l.free[last] = never
	if l.exact != nil {
		l.exact[slot] = l.exact[last]
	}
}

// copyFrom makes l hold from's trucks. It touches only the slots in use.
func (l leaf) copyFrom(from leaf) {
	n := from.n
	copy(l.free[:max(n, l.n)], from.free[:])
	l.n = n
	if n == 0 {
		return
	}
	copy(l.driveLeft[:n], from.driveLeft[:])
	copy(l.dutyLeft[:n], from.dutyLeft[:])
	copy(l.order[:n], from.order[:])
	copy(l.id[:n], from.id[:])
	if l.exact != nil {
		copy(l.exact[:n], from.exact[:])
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
	after := hour.floor() + 1
	for _, free := range l.free[:l.n] {
		count += int(uint32(free-after) >> 31)
	}
	return count
}
