package relax

import (
	"context"
	"errors"
	"math"

	"freightbid/soa"
)

// ErrTooLarge is what [Build] returns for a graph beyond its limit.
var ErrTooLarge = errors.New("the graph is too large")

// lookahead is how many hours past the last offer the rows go. The last row
// stands for any later time, so one very late window cannot inflate the graph.
const lookahead = 96

// timeline is the states of one market and bin: a row for each time step.
type timeline struct {
	market      soa.Market
	bin         clockBin
	first, last int32 // its rows
	base        int32 // row r is state base+r
}

type timelineKey struct {
	bin    clockBin
	market int32
}

// move lets the trucks in rows first to last of one timeline serve a tender. From
// row r they go to row max(r+shift, floor) of another, or to its last.
type move struct {
	from, to     int32
	first, last  int32
	shift, floor int32
}

// Graph is the relaxed itineraries of a problem. It does not depend on the
// prices, and does not change once built.
type Graph struct {
	*Problem
	Grid Grid

	origin    float64 // the time of row 0
	lastRow   int32
	timelines []timeline
	index     map[timelineKey]int32
	moves     [][]move // by tender
	offered   []int32  // each tender's row
	starts    []int32  // each truck's state
	states    int
	work      int
}

// Work counts the graph's edges, and its states and moves at what they cost in
// edges. A pass takes time and memory in proportion.
func (g *Graph) Work() int { return g.work }

const (
	workPerState = 2
	workPerMove  = 4
)

// row returns the last row that is no later than an hour.
func (g *Graph) row(hour float64) int32 {
	return int32(min(max(math.Floor((hour-g.origin)/g.Grid.Time), 0), float64(g.lastRow)))
}

// builder grows a graph tender by tender, from the states reached so far.
type builder struct {
	*Graph
	tracer
	inMarket [][]int32 // timelines
	closing  []float64 // by market, the latest hour at which a truck can set off
	bins     []clockBin
	scratch  []move
}

// Build makes the graph of a problem, unless its [Graph.Work] would pass a limit.
// The tenders must be in order of their hours.
func Build(ctx context.Context, p *Problem, grid Grid, limit int) (*Graph, error) {
	g := &Graph{Problem: p, Grid: grid, index: map[timelineKey]int32{}}
	b := builder{Graph: g, tracer: tracer{rules: p.Rules}, inMarket: make([][]int32, len(p.Terminal))}
	b.layRows()
	homes := make([]int32, len(p.Trucks))
	for k := range p.Trucks {
		truck := p.start(k)
		homes[k] = b.reach(truck.Market, grid.binOf(truck), g.row(float64(truck.Free)))
	}
	for j := range p.Tenders {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if b.addTender(&p.Tenders[j].Job); g.work > limit {
			return nil, ErrTooLarge
		}
	}
	for i := range g.timelines {
		t := &g.timelines[i]
		t.base = int32(g.states) - t.first
		g.states += int(t.last-t.first) + 1
	}
	for k, home := range homes {
		t := &g.timelines[home]
		g.starts = append(g.starts, t.base+min(g.row(float64(p.Trucks[k].Free)), t.last))
	}
	return g, nil
}

func (b *builder) layRows() {
	b.closing = b.closingHours()
	if n := len(b.Tenders); n > 0 && !b.Rules.NoWindows {
		b.origin = math.Floor(float64(b.Tenders[0].Hour))
		b.lastRow = int32((float64(b.Tenders[n-1].Hour) + lookahead - b.origin) / b.Grid.Time)
	}
}

// reach notes that a truck can be in a market and bin by a row, and returns
// the timeline. A market's last row comes after its last pickup. There the clocks
// no longer matter, so all such trucks share a timeline.
func (b *builder) reach(market soa.Market, c clockBin, row int32) int32 {
	last := min(b.row(b.closing[market])+1, b.lastRow)
	if row >= last && last < b.lastRow || b.Rules.NoWindows {
		c, row = fresh, last
	}
	key := timelineKey{c, int32(market)}
	id, ok := b.index[key]
	if !ok {
		id = int32(len(b.timelines))
		b.index[key] = id
		b.timelines = append(b.timelines, timeline{market: market, bin: c, first: last + 1, last: last})
		b.inMarket[market] = append(b.inMarket[market], id)
	}
	if t := &b.timelines[id]; row < t.first {
		b.work += workPerState * int(t.first-row)
		t.first = row
	}
	return id
}

func (b *builder) addTender(job *soa.Job) {
	offered := b.row(float64(job.Hour))
	b.scratch = b.scratch[:0]
	sources := b.inMarket[job.Origin]
	firsts := make([]int32, len(sources)) // as they were before this tender
	for i, from := range sources {
		firsts[i] = max(b.timelines[from].first, offered)
	}
	for i, from := range sources {
		if !b.Rules.NoWindows && firsts[i] > b.row(float64(job.PickupLatest-job.Deadhead)+slack) {
			continue
		}
		for _, c := range b.trace(b.Grid.box(b.timelines[from].bin), job) {
			b.addPattern(move{from: from, first: firsts[i]}, &c, job.Destination, offered)
		}
	}
	if n := len(b.offered); n == 0 || b.offered[n-1] != offered {
		b.work += len(b.timelines) // a pass visits each, to let idle trucks wait
	}
	b.offered = append(b.offered, offered)
	b.moves = append(b.moves, append([]move(nil), b.scratch...))
}

// addPattern rounds a pattern's times down to rows, and adds a move to each bin
// that it can end in.
func (b *builder) addPattern(m move, c *restPattern, destination soa.Market, offered int32) {
	m.last = min(b.row(c.latest), b.timelines[m.from].last)
	if m.last < m.first {
		return
	}
	rows := float64(b.lastRow)
	m.shift = int32(min(max(math.Floor((c.length-slack)/b.Grid.Time), -rows), rows))
	m.floor = max(b.row(c.earliest-slack), offered)
	if b.bins = append(b.bins[:0], fresh); !b.Rules.NoHOS && !b.Rules.NoWindows {
		b.bins = b.Grid.cover(b.bins[:0], c.clocks)
	}
	previous := int32(-1)
	for _, to := range b.bins {
		if m.to = b.reach(destination, to, min(max(m.first+m.shift, m.floor), b.lastRow)); m.to != previous {
			b.scratch = append(b.scratch, m)
			b.work += workPerMove + int(m.last-m.first) + 1
		}
		previous = m.to
	}
}
