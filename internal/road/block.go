package road

import (
	"math"
	"math/bits"

	"freightbid/soa"
)

// The index counts time in the miles that a truck could drive in it, so that times and
// distances add up in one lane of 16 bits.
const (
	rest      = int32(soa.Rest * MPH)
	restart   = int32(soa.Restart * MPH)
	laneNever = math.MaxUint16
	missed    = laneNever
	// A gap's rank is in sixteenths of a mile; see internal/kernelgen/road.go.
	rankPerMile, worstRank = 16, missed - 1
	// vacant is the free time of a slot that holds no gap.
	vacant = 1 << 30
	// slack makes up for the rounding of points and times.
	slack = 3
)

func inMiles(h soa.Hours) int32 { return int32(h * MPH) }

func inLane(x int32) uint16 { return uint16(min(max(x, 0), laneNever)) }

// gap is a truck that stands empty, before a booked load or at the end of its sequence.
type gap struct {
	truck int32
	at    point
	free  int32
	// shiftLeft and weekLeft are the driving left before a rest and before a restart.
	shiftLeft, weekLeft uint16
	// span lasts until the next load's pickup window closes, and empty is the drive to it.
	span, empty uint16
}

const blockSlots = 64

// block holds gaps in columns, for the kernels. A gap keeps its slot.
type block struct {
	n    int    // the slots from here on are vacant
	used uint64 // a bit a slot
	next int32  // another block of the same leaf, or 0

	free                              [blockSlots]int32
	east, north, northEast, southEast [blockSlots]uint16
	shiftLeft, weekLeft               [blockSlots]uint16
	span, empty                       [blockSlots]uint16
	order                             [blockSlots]uint16 // the slot's number
	truck                             [blockSlots]int32
}

func newBlock() (b block) {
	for slot := range blockSlots {
		b.free[slot], b.order[slot] = vacant, uint16(slot)
	}
	return b
}

func (b *block) full() bool { return b.used == math.MaxUint64 }

func (b *block) point(slot int) point {
	return point{b.east[slot], b.north[slot], b.northEast[slot], b.southEast[slot]}
}

func (b *block) get(slot int) gap {
	return gap{b.truck[slot], b.point(slot), b.free[slot], b.shiftLeft[slot], b.weekLeft[slot], b.span[slot], b.empty[slot]}
}

// update changes all of a gap but its point.
func (b *block) update(slot int, g *gap) {
	b.truck[slot], b.free[slot] = g.truck, g.free
	b.shiftLeft[slot], b.weekLeft[slot], b.span[slot], b.empty[slot] = g.shiftLeft, g.weekLeft, g.span, g.empty
}

func (b *block) add(g *gap) (slot int) {
	slot = bits.TrailingZeros64(^b.used)
	b.used |= 1 << slot
	b.n = bits.Len64(b.used)
	b.east[slot], b.north[slot], b.northEast[slot], b.southEast[slot] = g.at[0], g.at[1], g.at[2], g.at[3]
	b.update(slot, g)
	return slot
}

func (b *block) remove(slot int) {
	b.used &^= 1 << slot
	b.n, b.free[slot] = bits.Len64(b.used), vacant
}
