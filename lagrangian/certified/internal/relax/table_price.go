package relax

import (
	"context"
	"math"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
)

// edge is one way to serve a tender.
type edge struct {
	gain     float64 // W(to) − W(from)
	from, to point
}

// pricer finds the edge of a tender that gains most. It keeps its buffers.
//
// Along one rest pattern, the hour and the duty clock after the job are those
// before it plus an offset. So between the knots of the two states the gain is
// bilinear, and its largest value lies at a corner: where either state is on a
// knot, or the pattern ends. The pricer visits those corners and no others.
type pricer struct {
	*Table
	tracer
	rows   []rowPair
	duties []pair
	best   edge
}

// pair is a position on one axis before a job and after it, in units of the grid.
type pair struct{ from, to float64 }

// rowPair is a pair of times, each placed among its market's rows.
type rowPair struct {
	pair
	before, after between
}

func newPricer(t *Table) *pricer { return &pricer{Table: t, tracer: tracer{rules: t.Rules}} }

// bestEdge has a gain of −∞ if no truck can serve the tender.
func (p *pricer) bestEdge(t *engine.Tender) *edge {
	p.best.gain = math.Inf(-1)
	for from, box := range p.boxes {
		patterns := p.trace(box, &t.Job)
		for i := range patterns {
			c := &patterns[i]
			if c.start.empty() {
				continue
			}
			p.listRows(c, t)
			p.listDuties(c)
			for to := p.dockClass(c.dock.high + slack); to <= p.dockClass(c.dock.low-slack); to++ {
				p.scan(point{market: t.Origin, dock: from}, point{market: t.Destination, dock: to})
			}
		}
	}
	return &p.best
}

// listRows lists the corners in time. Starts before the last one that finishes
// soonest are left out: they end in the same state, from one that is worth no less.
func (p *pricer) listRows(c *restPattern, t *engine.Tender) {
	fromRows, toRows := p.markets[t.Origin].rows, p.markets[t.Destination].rows
	start := min(c.earliest-c.length, c.latest)
	first := p.rowAt(start)
	last := min(p.rowAt(c.latest), max(first, float64(fromRows-1)))
	offset := p.rowAt(c.earliest-slack) - first

	p.rows = p.rows[:0]
	add := func(row float64) {
		p.rows = append(p.rows, rowPair{pair{row, row + offset}, locate(row, fromRows), locate(row+offset, toRows)})
	}
	add(first)
	if last <= first {
		return
	}
	for row := math.Floor(first) + 1; row < last; row++ {
		add(row)
	}
	for row := math.Floor(first+offset) + 1; row < min(last+offset, float64(toRows)); row++ {
		add(row - offset)
	}
	add(last)
}

// listDuties lists the corners of the duty readings before and after the job. They
// lie in a box, cut down to the band in which their difference is in c.change.
func (p *pricer) listDuties(c *restPattern) {
	unit := 1 / p.Grid.Duty
	scaled := func(s span) span { return span{float64(s.low * unit), float64(s.high * unit)} }
	start, end, change := scaled(c.start), scaled(c.duty), scaled(c.change)
	margin := float64(slack * unit) // keeps a corner that rounding puts just outside

	p.duties = p.duties[:0]
	for from := range start.knots {
		if to := change.plus(from).within(end.low, end.high); to.low <= to.high+margin {
			for to := range to.knots {
				p.duties = append(p.duties, pair{from, to})
			}
		}
	}
	for to := range end.knots {
		if from := to - change.low; start.low < from && from < start.high {
			p.duties = append(p.duties, pair{from, to})
		}
		if from := to - change.high; start.low < from && from < start.high && change.low < change.high {
			p.duties = append(p.duties, pair{from, to})
		}
	}
}

// knots yields a span's ends and the whole numbers between them.
func (s span) knots(yield func(float64) bool) {
	for at := s.low; at < s.high; at = math.Floor(at) + 1 {
		if !yield(at) {
			return
		}
	}
	yield(s.high)
}

// scan tries every listed corner between two markets and dock classes.
func (p *pricer) scan(from, to point) {
	best, rows := p.best.gain, p.rows
	for _, duty := range p.duties {
		before, after := locate(duty.from, p.Table.duties), locate(duty.to, p.Table.duties)
		a, b := p.line(from.market, from.dock, before.knot), p.line(from.market, from.dock, before.knot+1)
		c, d := p.line(to.market, to.dock, after.knot), p.line(to.market, to.dock, after.knot+1)
		for i := range rows {
			r := &rows[i]
			m, n := r.before.knot, r.after.knot
			gain := mix(mix(c[n], d[n], after.share), mix(c[n+1], d[n+1], after.share), r.after.share) -
				mix(mix(a[m], b[m], before.share), mix(a[m+1], b[m+1], before.share), r.before.share)
			if gain > best {
				from.duty, from.row, to.duty, to.row = duty.from, r.from, duty.to, r.to
				best, p.best = gain, edge{gain, from, to}
			}
		}
	}
}

// allowance is more than a tender's gain can be understated. A real duty clock
// strays from its pattern by less than 1e-8 h, and the table's slope is at most
// twice its largest value over a step. Rounding errors are smaller still.
func (t *Table) allowance() float64 {
	largest := 0.0
	for _, v := range t.values {
		largest = max(largest, math.Abs(v))
	}
	return float64(2*largest) * 1e-7 / min(t.Grid.Duty, 1)
}

// Bound returns a profit that no episode exceeds, and the prices that prove it:
// for each tender, the most that any state gains by it. Progress hears of each
// batch of tenders done, from any of the workers.
func (t *Table) Bound(ctx context.Context, workers int, progress func(tenders int)) (float64, []float64, error) {
	t.enforce()
	allowance, prices := t.allowance(), make([]float64, len(t.Tenders))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for first := 0; first < len(prices); first += batch {
		group.Go(func() error {
			p, end := newPricer(t), min(first+batch, len(prices))
			for j := first; j < end && ctx.Err() == nil; j++ {
				prices[j] = max(0, float64(t.Tenders[j].Profit)+p.bestEdge(&t.Tenders[j]).gain+allowance)
			}
			progress(end - first)
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return 0, nil, err
	}
	total := 0.0
	for _, price := range prices {
		total += price
	}
	for k := range t.Trucks {
		total += t.at(t.pointOf(t.start(k))) + allowance
	}
	return t.RoundUp(total, prices), prices, nil
}

// batch is the number of tenders between reports of progress.
const batch = 2048
