package marginal

import (
	"freightbid/engine"
	"freightbid/soa"
)

// The index files a market's trucks in groups of nearly the same state. Row r holds
// those free r whole hours from now, and a column spans two hours of work left.
//
//	             tired ............ fresh
//	idle       [ ][ ][ ][ ][ ][ ][ ][ ]
//	in 1 hour  [ ][ ][ ][ ][ ][ ][ ][ ]   each [ ] is a ring of trucks
//	   ...
//	later      [ ][ ][ ][ ][ ][ ][ ][ ]
//
// As the hours pass, the rows move up and merge into the first. Where idling rests a
// driver, the rows start a rest before now, so that only rested trucks are merged.
const (
	laterRow       = 10 + int(soa.Rest) // few pickups are over 10 hours off
	hoursPerColumn = 2
	columns        = int(soa.DutyLimit)/hoursPerColumn + 1
)

// truckIndex holds a fleet whose ids are 0, 1, 2 and so on. Moving a truck takes
// constant time and never allocates.
type truckIndex struct {
	trucks  []link // by id
	markets []marketIndex
	back    int // hours before now at which the rows start
}

// link is a truck and its neighbours in its group's ring.
type link struct {
	engine.Truck
	previous, next int32
}

// group is a ring of trucks.
type group struct{ head, size int32 }

type marketIndex struct {
	hour int // that the rows are counted from
	rows [laterRow + 1]indexRow
}

type indexRow struct {
	size   int32
	filled uint32 // a bit for each group that has trucks
	groups [columns]group
}

func newTruckIndex(markets, trucks int, rules soa.Rules) truckIndex {
	x := truckIndex{trucks: make([]link, trucks), markets: make([]marketIndex, markets)}
	if rules.FMCSA {
		x.back = int(soa.Rest)
	}
	return x
}

// reset starts again from a fleet.
func (x *truckIndex) reset(trucks []engine.Truck) {
	for m := range x.markets {
		x.markets[m] = marketIndex{hour: -x.back}
	}
	for i := range trucks {
		x.insert(&trucks[i])
	}
}

// move gives the truck with the same id a new state.
func (x *truckIndex) move(after *engine.Truck) {
	x.remove(after.ID)
	x.insert(after)
}

func (x *truckIndex) placeOf(t *engine.Truck) (row *indexRow, column int) {
	m := &x.markets[t.Market]
	return &m.rows[min(max(freeHour(t)-m.hour, 0), laterRow)], workLeft(t) / hoursPerColumn
}

func (x *truckIndex) insert(t *engine.Truck) {
	x.trucks[t.ID] = link{*t, t.ID, t.ID}
	row, column := x.placeOf(t)
	x.splice(row, column, group{t.ID, 1})
}

// splice puts a ring at the back of a group.
func (x *truckIndex) splice(row *indexRow, column int, ring group) {
	g := &row.groups[column]
	if g.size == 0 {
		g.head = ring.head
	} else {
		first, joining := &x.trucks[g.head], &x.trucks[ring.head]
		x.trucks[first.previous].next, x.trucks[joining.previous].next = ring.head, g.head
		first.previous, joining.previous = joining.previous, first.previous
	}
	g.size += ring.size
	row.size += ring.size
	row.filled |= 1 << column
}

func (x *truckIndex) remove(id int32) {
	t := &x.trucks[id]
	x.trucks[t.previous].next, x.trucks[t.next].previous = t.next, t.previous
	row, column := x.placeOf(&t.Truck)
	g := &row.groups[column]
	if g.head == id {
		g.head = t.next
	}
	row.size--
	if g.size--; g.size == 0 {
		row.filled &^= 1 << column
	}
}

// market returns a market with its rows as they are in an hour, which may not go back.
func (x *truckIndex) market(market engine.Market, hour int) *marketIndex {
	m := &x.markets[market]
	if hour -= x.back; hour == m.hour {
		return m
	}
	passed, later := min(hour-m.hour, laterRow-1), m.rows[laterRow]
	for _, row := range m.rows[1 : 1+passed] {
		for column, g := range &row.groups {
			if g.size > 0 {
				x.splice(&m.rows[0], column, g)
			}
		}
	}
	kept := copy(m.rows[1:], m.rows[1+passed:laterRow])
	clear(m.rows[1+kept:])
	m.hour = hour
	for _, g := range &later.groups {
		for id := g.head; g.size > 0; g.size-- {
			t := x.trucks[id]
			x.insert(&t.Truck)
			id = t.next
		}
	}
	return m
}
