package relax

import (
	"math"

	"freightbid/soa"
)

// TableGrid is the resolution of a [Table].
type TableGrid struct {
	Time, Duty float64 // hours between knots; powers of two
	// Docks is the number of classes of the dock clock. Class 0 holds dockEnough
	// and above, each next one dockStep hours less, and the last all the rest.
	Docks int
}

// dockStep is the least that a job adds to the dock clock, so a truck that needs
// no rest always moves up a class.
const dockStep = 2

// Table is W, the value of a truck by market, free hour and clocks. It is bilinear
// in the free hour and the duty clock between its knots, and level beyond them.
// Waiting never raises it, and it is never below the market's terminal value.
//
// Any such table gives a bound. Say that a truck is worth $9,000 before a load of
// $2,400 and $7,000 after it, and that no other state gains more than those $400.
// If the load costs $400, and every other load is priced in the same way, then no
// itinerary earns a truck more than it is worth at the start.
type Table struct {
	*Problem
	Grid TableGrid

	origin  float64  // the time of row 0
	duties  int      // knots of the duty clock
	boxes   []clocks // by dock class
	markets []block
	values  []float64
}

// block is a market's part of the values: a line of rows for each class and duty knot.
type block struct{ offset, rows int }

// point is a state in units of the grid.
type point struct {
	market    soa.Market
	dock      int
	duty, row float64
}

// NewTable returns the table in which a truck is worth its terminal value, plus a
// rate for each hour until the last pickup in its market. The time step is doubled
// until there are at most limit values, or two rows a market.
func NewTable(p *Problem, grid TableGrid, rate float64, limit int) *Table {
	t := layOut(p, grid, limit)
	closing := p.closingHours()
	t.fill(func(at point) float64 {
		hour := t.origin + float64(at.row*t.Grid.Time)
		return p.Terminal[at.market] + float64(rate*max(0, min(closing[at.market], p.lastHour())-hour))
	})
	return t
}

// Resample returns the same values on another grid, limited as in [NewTable].
func (t *Table) Resample(grid TableGrid, limit int) *Table {
	next := layOut(t.Problem, grid, limit)
	next.fill(func(at point) float64 {
		at.dock = min(at.dock, t.Grid.Docks-1)
		at.duty *= next.Grid.Duty / t.Grid.Duty
		at.row *= next.Grid.Time / t.Grid.Time
		return t.at(at)
	})
	return next
}

// lastHour is when the last tender is offered.
func (p *Problem) lastHour() float64 {
	if len(p.Tenders) == 0 {
		return 0
	}
	return float64(p.Tenders[len(p.Tenders)-1].Hour)
}

// clockless reports that the clocks do not matter: they stay at zero, or no load can be missed.
func (p *Problem) clockless() bool { return p.Rules.NoHOS || p.Rules.NoWindows }

func layOut(p *Problem, grid TableGrid, limit int) *Table {
	if p.clockless() {
		grid.Duty, grid.Docks = 16, 1
	}
	t := &Table{Problem: p, Grid: grid, duties: int(math.Ceil(dutyLimit/grid.Duty)) + 1, markets: make([]block, len(p.Terminal))}
	if len(p.Tenders) > 0 {
		t.origin = math.Floor(float64(p.Tenders[0].Hour))
	}
	t.boxes = p.dockBoxes(grid.Docks)
	for closing := p.closingHours(); ; t.Grid.Time *= 2 {
		size, longest := 0, 0
		for m := range t.markets {
			hours := max(0, min(closing[m], p.lastHour()+lookahead)-t.origin)
			t.markets[m] = block{offset: size, rows: int(hours/t.Grid.Time) + 2}
			size += grid.Docks * t.duties * t.markets[m].rows
			longest = max(longest, t.markets[m].rows)
		}
		if size <= limit || longest <= 2 {
			t.values = make([]float64, size)
			return t
		}
	}
}

// dockBoxes returns, for each dock class, a box that holds the clocks of all its trucks.
func (p *Problem) dockBoxes(classes int) []clocks {
	if p.clockless() {
		return []clocks{{}}
	}
	least := 0.0 // a user's truck may start with more drive than duty
	for k := range p.Trucks {
		truck := p.start(k)
		least = min(least, float64(truck.Duty-truck.Drive))
	}
	boxes := make([]clocks, classes)
	for class := range boxes {
		low := dockEnough - float64(dockStep*class)
		dock := span{low, low + dockStep}
		if class == 0 {
			dock = span{plenty, plenty}
		}
		if class == classes-1 {
			low, dock.low = least, least
		}
		// The drive clock lies between zero and its limit.
		boxes[class] = clocks{duty: span{max(0, low), min(dutyLimit, driveLimit+dock.high)}, dock: dock}
	}
	return boxes
}

func (t *Table) dockClass(dock float64) int {
	return int(min(max(math.Ceil((dockEnough-dock)/dockStep), 0), float64(t.Grid.Docks-1)))
}

// fill sets every knot.
func (t *Table) fill(value func(point) float64) {
	for m := range t.markets {
		for dock := range t.Grid.Docks {
			for duty := range t.duties {
				line := t.line(soa.Market(m), dock, duty)
				for row := range line {
					line[row] = value(point{soa.Market(m), dock, float64(duty), float64(row)})
				}
			}
		}
	}
	t.enforce()
}

// enforce makes the two conditions on the values hold to the last bit.
func (t *Table) enforce() {
	for m := range t.markets {
		for i := range t.Grid.Docks * t.duties {
			line, least := t.line(soa.Market(m), 0, i), t.Terminal[m]
			for row := len(line) - 1; row >= 0; row-- {
				least = max(least, line[row])
				line[row] = least
			}
		}
	}
}

// line returns the values over time at one knot of the clocks.
func (t *Table) line(market soa.Market, dock, duty int) []float64 {
	b := t.markets[market]
	return t.values[b.offset+(dock*t.duties+duty)*b.rows:][:b.rows]
}

// between is a place on an axis: a share of the way from a knot to the next.
type between struct {
	knot  int
	share float64
}

// locate finds a position on an axis of two or more knots, or the nearer end.
func locate(position float64, knots int) between {
	switch {
	case position <= 0:
		return between{}
	case position >= float64(knots-1):
		return between{knots - 2, 1}
	}
	knot := int(position)
	return between{knot, position - float64(knot)}
}

func mix(a, b, share float64) float64 { return a + float64(share*(b-a)) }

func (t *Table) at(p point) float64 {
	duty, row := locate(p.duty, t.duties), locate(p.row, t.markets[p.market].rows)
	low, high := t.line(p.market, p.dock, duty.knot), t.line(p.market, p.dock, duty.knot+1)
	return mix(mix(low[row.knot], high[row.knot], duty.share), mix(low[row.knot+1], high[row.knot+1], duty.share), row.share)
}

func (t *Table) rowAt(hour float64) float64 { return (hour - t.origin) / t.Grid.Time }

func (t *Table) pointOf(truck *soa.Truck) point {
	if t.clockless() {
		return point{market: truck.Market, row: t.rowAt(float64(truck.Free))}
	}
	return point{truck.Market, t.dockClass(float64(truck.Duty - truck.Drive)), float64(truck.Duty) / t.Grid.Duty, t.rowAt(float64(truck.Free))}
}

// Value is what a truck is worth if it can set off no sooner than an hour.
func (t *Table) Value(truck soa.Truck, hour soa.Hours) float64 {
	if legalHours(t.Rules) {
		working, rested := choicesAt(truck, hour)
		return max(t.at(t.pointOf(&working)), t.at(t.pointOf(&rested)))
	}
	truck.Free = max(truck.Free, hour)
	return t.at(t.pointOf(&truck))
}
