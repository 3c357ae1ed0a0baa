package marginal

import (
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/soa"
)

// The other trucks of a market are counted in cells, by how long they are still
// busy and how tired they will be.
const (
	waitClasses, tiredClasses = 9, 6
	cells                     = waitClasses * tiredClasses
)

// waitClass sorts the whole hours until a truck is free. A string is Go's only
// constant table.
func waitClass(hours int) int {
	const classes = "0112233444555566666777777778"
	return int(classes[min(max(hours, 0), len(classes)-1)] - '0')
}

// tiredClass sorts the whole hours of duty that a truck has left before a rest. An
// hour at the wheel comes with about two on duty.
func tiredClass(t *engine.Truck) int {
	const classes = "544333221110000"
	drive, duty := int(soa.DriveLimit-t.Drive), int(soa.DutyLimit-t.Duty)
	return int(classes[min(2*drive, duty)] - '0')
}

// arrival adds count trucks to a market from an hour on. A truck that is taken
// before it is free is cancelled by a count of −1, which spares a search for it.
type arrival struct {
	hour         int32
	tired, count int16
}

// crowd is the trucks of one market.
type crowd struct {
	idle     [tiredClasses]int32
	arrivals []arrival

	// These are brought up to date when the market is first looked at in an hour.
	hour    int
	counts  [cells]int32
	context vector
}

// board follows a fleet through an episode, and values trucks against it.
type board struct {
	net   *Net
	model *engine.Model
	layout
	size float32 // of the training fleet against this one

	hour     int
	skipped  int     // hours that the network's clock is behind
	progress float32 // of this hour's tenders
	step     float32 // the progress that one tender makes
	crowds   []crowd
}

func newBoard(net *Net, model *engine.Model) *board {
	size := net.Size / model.Options().Scale
	return &board{
		net: net, model: model, layout: net.layout(), size: float32(size), step: float32(size / net.Rate),
		crowds: make([]crowd, model.Network().Markets()),
	}
}

// reset starts again from a fleet.
func (b *board) reset(trucks []engine.Truck) {
	b.hour, b.skipped, b.progress = 0, 0, 0
	for m := range b.crowds {
		c := &b.crowds[m]
		c.idle, c.arrivals, c.hour = [tiredClasses]int32{}, c.arrivals[:0], -1
	}
	for i := range trucks {
		b.count(&trucks[i], +1)
	}
}

// copyFrom makes b an independent copy of another board, reusing its memory.
func (b *board) copyFrom(other *board) {
	crowds := slices.Grow(b.crowds[:0], len(other.crowds))[:len(other.crowds)]
	*b = *other
	b.crowds = crowds
	for m, slot := range b.net.Slot {
		if slot != noSlot {
			arrivals := append(crowds[m].arrivals[:0], other.crowds[m].arrivals...)
			crowds[m] = other.crowds[m]
			crowds[m].arrivals = arrivals
		}
	}
}

// see notes a tender.
func (b *board) see(hour engine.Hours) {
	if int(hour) != b.hour {
		b.begin(int(hour))
	}
	b.progress = min(b.progress+b.step, 3)
}

// begin starts an hour.
func (b *board) begin(hour int) {
	b.hour, b.progress = hour, 0
	if extra := b.model.Scenario().HorizonHours - b.net.Hours; extra > 0 {
		b.skipped = min(max(hour-warmUp, 0)/b.net.Cycle*b.net.Cycle, extra)
	}
}

func (b *board) slot(m engine.Market) int {
	if int(m) >= len(b.net.Slot) {
		return noSlot
	}
	return int(b.net.Slot[m])
}

func freeHour(t *engine.Truck) int { return int(math.Ceil(float64(t.Free))) }

func (b *board) cell(t *engine.Truck) int {
	return waitClass(freeHour(t)-b.hour)*tiredClasses + tiredClass(t)
}

// count adds a truck to its market, or with −1 takes it away.
func (b *board) count(t *engine.Truck, change int) {
	slot := b.slot(t.Market)
	if slot == noSlot {
		return
	}
	c := &b.crowds[t.Market]
	if hour := freeHour(t); hour > b.hour {
		c.arrivals = append(c.arrivals, arrival{int32(hour), int16(tiredClass(t)), int16(change)})
	} else {
		c.idle[tiredClass(t)] += int32(change)
	}
	if c.hour == b.hour {
		cell := b.cell(t)
		c.counts[cell] += int32(change)
		c.context.add(&b.net.Rows[crowdAt+cell], float32(change)*b.crowding(slot))
	}
}

func (b *board) move(a *soa.Assignment) {
	b.count(&a.Before, -1)
	b.count(&a.After, +1)
}

func (b *board) crowding(slot int) float32 { return b.net.Crowding[slot] * b.size }

func (b *board) nowRow() int { return b.nowAt + min(b.hour-b.skipped, b.net.Hours-1) }

// crowd returns a market that has a slot, as it is this hour.
func (b *board) crowd(m engine.Market) *crowd {
	c := &b.crowds[m]
	if c.hour == b.hour {
		return c
	}
	c.hour, c.counts = b.hour, [cells]int32{}
	busy := c.arrivals[:0]
	for _, a := range c.arrivals {
		if wait := int(a.hour) - b.hour; wait > 0 {
			c.counts[waitClass(wait)*tiredClasses+int(a.tired)] += int32(a.count)
			busy = append(busy, a)
		} else {
			c.idle[a.tired] += int32(a.count)
		}
	}
	c.arrivals = busy
	copy(c.counts[:], c.idle[:])

	slot := b.slot(m)
	c.context = b.net.Rows[b.slotAt+slot]
	c.context.add(&b.net.Rows[b.nowRow()], 1)
	crowding := b.crowding(slot)
	for cell, count := range &c.counts {
		if count != 0 {
			c.context.add(&b.net.Rows[crowdAt+cell], float32(count)*crowding)
		}
	}
	return c
}
