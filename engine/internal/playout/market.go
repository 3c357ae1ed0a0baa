package playout

import (
	"math"
	"math/bits"
)

const (
	slotBits = 7
	slots    = 1 << slotBits
	slotMask = slots - 1
	// smallMarket is how many trucks a market holds. Its last slot is always padding.
	smallMarket, spareSlot = slots - 1, slots - 1
	// places is how many trucks can join a market before it must renumber them.
	places = 1 << (16 - slotBits)
	// never is the free tick of padding, and of any truck that is free later still.
	// No pickup of the epoch closes as late.
	never = math.MaxInt16
	// isLarge stands in a market's n once its trucks have moved to a largeMarket.
	isLarge = smallMarket + 1
)

// truck is a truck's state. Its free tick counts as its pair's [timeline] says.
// A market stores no more driveLeft than dutyLeft: the duty clock would stop the truck
// first, and a rest restores both.
type truck struct {
	free, driveLeft, dutyLeft Ticks
	legal                     legalClocks
}

// market holds up to smallMarket trucks, in no order. Slots from n on are padding,
// so a kernel may read whole vectors. Its size is a multiple of a cache line.
type market struct {
	free, driveLeft, dutyLeft [slots]uint16
	// order is place<<slotBits | slot, where places follow the order of joining. It
	// breaks ties and finds the winner.
	order [slots]uint16
	// These are used only if isLegal; see [legalClocks.inLanes].
	breakLeft, weekLeft, weekBeyond [slots]uint16
	// trueFree is free before it is cut off at never, for a new epoch and for the plain rule.
	trueFree [slots]Ticks

	n         int
	nextOrder int // the next place, shifted as in order
	isLegal   bool
	_         [47]byte
}

func (m *market) setFree(slot int, free Ticks) {
	m.free[slot], m.trueFree[slot] = uint16(min(free, never)), free
}

func (m *market) setClocks(slot int, driveLeft, dutyLeft Ticks) {
	m.driveLeft[slot], m.dutyLeft[slot] = uint16(min(driveLeft, dutyLeft)), uint16(dutyLeft)
}

// joinLast makes a slot's truck the last to have joined. A place must be free.
func (m *market) joinLast(slot int) {
	m.order[slot] = uint16(m.nextOrder | slot)
	m.nextOrder += slots
}

func (m *market) hasAPlace() bool { return m.nextOrder < places*slots }

func (m *market) add(t *truck) {
	if !m.hasAPlace() {
		m.renumber()
	}
	m.n++
	m.put(m.n-1, t)
}

// put fills a slot with a truck that joins last. A place must be free.
func (m *market) put(slot int, t *truck) {
	slot &= slotMask
	m.setFree(slot, t.free)
	m.setClocks(slot, t.driveLeft, t.dutyLeft)
	if m.joinLast(slot); m.isLegal {
		m.breakLeft[slot], m.weekLeft[slot], m.weekBeyond[slot] = t.legal.inLanes()
	}
}

func (m *market) lanes() strided { return strided{&m.free[0], slots * laneBytes} }

// remove fills the slot with the last truck.
func (m *market) remove(slot int) {
	m.n--
	last := m.n
	m.free[slot], m.trueFree[slot] = m.free[last], m.trueFree[last]
	m.driveLeft[slot], m.dutyLeft[slot] = m.driveLeft[last], m.dutyLeft[last]
	m.order[slot] = m.order[last]&^slotMask | uint16(slot)
	if m.free[last] = never; m.isLegal {
		m.breakLeft[slot], m.weekLeft[slot], m.weekBeyond[slot] = m.breakLeft[last], m.weekLeft[last], m.weekBeyond[last]
	}
}

// renumber closes the gaps between places.
func (m *market) renumber() {
	var taken [places / 64]uint64
	var slotOf [places]uint8
	for slot, order := range m.order[:m.n] {
		place := order >> slotBits
		taken[place/64] |= 1 << (place % 64)
		slotOf[place] = uint8(slot)
	}
	m.nextOrder = 0
	for i, word := range taken {
		for ; word != 0; word &= word - 1 {
			m.joinLast(int(slotOf[64*i+bits.TrailingZeros64(word)]))
		}
	}
}

// slotsInUse is n, or none for a market whose trucks are elsewhere.
func (m *market) slotsInUse() int {
	if m.n == isLarge {
		return 0
	}
	return m.n
}

// clear empties the market, and takes the slots from used on to be padding already.
func (m *market) clear(used int) {
	for slot := range m.free[:used] {
		m.free[slot] = never
	}
	m.n, m.nextOrder = 0, 0
}

// copyFrom touches only the slots that either market uses. Most have a few trucks,
// for which runs of a fixed length are much quicker than calls of copy.
func (m *market) copyFrom(from *market) {
	const run = 8
	for at, used := 0, max(m.slotsInUse(), from.slotsInUse()); at < used; at += run {
		at := at & (slotMask &^ (run - 1))
		*(*[run]uint16)(m.free[at:]) = [run]uint16(from.free[at:])
		*(*[run]uint16)(m.driveLeft[at:]) = [run]uint16(from.driveLeft[at:])
		*(*[run]uint16)(m.dutyLeft[at:]) = [run]uint16(from.dutyLeft[at:])
		*(*[run]uint16)(m.order[at:]) = [run]uint16(from.order[at:])
		trueFree := [run]Ticks(from.trueFree[at:])
		*(*[run]Ticks)(m.trueFree[at:]) = trueFree
		if m.isLegal {
			*(*[run]uint16)(m.breakLeft[at:]) = [run]uint16(from.breakLeft[at:])
			*(*[run]uint16)(m.weekLeft[at:]) = [run]uint16(from.weekLeft[at:])
			*(*[run]uint16)(m.weekBeyond[at:]) = [run]uint16(from.weekBeyond[at:])
		}
	}
	m.n, m.nextOrder = from.n, from.nextOrder
}

// delayEpoch counts the trucks' times from a later tick.
func (m *market) delayEpoch(by, earliest Ticks) {
	for slot := range m.slotsInUse() {
		m.trueFree[slot] = max(m.trueFree[slot]-by, earliest)
		m.free[slot] = uint16(min(m.trueFree[slot], never))
	}
}
