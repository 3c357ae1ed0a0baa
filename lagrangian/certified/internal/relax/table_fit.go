package relax

import (
	"context"
	"math"
	"slices"

	"freightbid/internal/numeric/rng"
	"freightbid/soa"
)

// A step moves value between neighbouring loads of an itinerary, so an error in the
// level of a whole market fades only slowly. Longer steps would help, but their noise
// raises every price, which is a maximum. Momentum between rounds of steps speeds up
// the slow changes alone.
const (
	rounds   = 40
	momentum = 0.9
	fading   = 0.25 // the last share of the steps, over which the momentum dies away
)

// Fit lowers the table's bound by stochastic subgradient descent, in a number of
// steps whose size falls evenly from the given dollars to zero.
//
// The bound is a sum with a term for each tender and each truck, and a step follows
// one term. A tender with a positive price raises the value of the state that it
// takes a truck from, and lowers that of the state that it leaves one in. A truck
// lowers the value of its starting state. The values settle where as many trucks
// reach each state as leave it.
func (t *Table) Fit(ctx context.Context, steps int, size float64, progress func(steps int)) error {
	order := make([]int32, len(t.Tenders)+len(t.Trucks))
	if len(order) == 0 {
		return nil
	}
	for i := range order {
		order[i] = int32(i)
	}
	p, pace, random := newPricer(t), t.paces(), rng.NewPCG(0, rng.Search, 0)
	previous := slices.Clone(t.values)
	for step := range steps {
		left := float64(steps-step) / float64(steps)
		if step > 0 && step%(steps/rounds+1) == 0 {
			t.extrapolate(previous, momentum*min(1, left/fading))
		}
		if step%batch == batch-1 {
			if err := ctx.Err(); err != nil {
				return err
			}
			progress(batch)
		}
		// A shuffle, unlike independent draws, gives each term the same weight in every round.
		i := step % len(order)
		other := i + random.Below(len(order)-i)
		order[i], order[other] = order[other], order[i]

		amount := size * left
		if j := int(order[i]); j >= len(t.Tenders) {
			at := t.pointOf(t.start(j - len(t.Tenders)))
			t.add(at, -amount*pace[at.market])
		} else if e := p.bestEdge(&t.Tenders[j]); float64(t.Tenders[j].Profit)+e.gain > 0 {
			t.add(e.from, amount*pace[e.from.market])
			t.add(e.to, -amount*pace[e.to.market])
		}
	}
	progress(steps % batch)
	return nil
}

// extrapolate carries the values on by a share of their change since previous,
// which it brings up to date.
func (t *Table) extrapolate(previous []float64, share float64) {
	var changes []float64
	for m, b := range t.markets {
		for i := range t.Grid.Docks * t.duties {
			line, before := t.line(soa.Market(m), 0, i), previous[b.offset+i*b.rows:]
			changes = changes[:0]
			for row, v := range line {
				changes, before[row] = append(changes, float64(share*(v-before[row]))), v
			}
			// In this order no value runs into a neighbour that is about to move with it.
			for row, change := range changes {
				shift(line, row, max(change, 0), t.Terminal[m])
			}
			for row, change := range slices.Backward(changes) {
				shift(line, row, min(change, 0), t.Terminal[m])
			}
		}
	}
}

// paces returns each market's factor on the step. A quiet market gets few steps,
// so they must be longer, and it has few tenders whose prices their noise can raise.
func (t *Table) paces() []float64 {
	const most = 16
	counts, busiest := make([]float64, len(t.markets)), 1.0
	for j := range t.Tenders {
		m := t.Tenders[j].Origin
		counts[m]++
		busiest = max(busiest, counts[m])
	}
	for m, count := range counts {
		counts[m] = min(math.Sqrt(busiest/max(count, 1)), most)
	}
	return counts
}

// add spreads an amount over the four knots around a point.
func (t *Table) add(at point, amount float64) {
	duty, row := locate(at.duty, t.duties), locate(at.row, t.markets[at.market].rows)
	for side, share := range [...]float64{1 - duty.share, duty.share} {
		line := t.line(at.market, at.dock, duty.knot+side)
		shift(line, row.knot, float64(amount*share*(1-row.share)), t.Terminal[at.market])
		shift(line, row.knot+1, float64(amount*share*row.share), t.Terminal[at.market])
	}
}

// shift adds an amount to one value of a falling line. It then takes the nearest
// line that falls and stays above a floor, by pooling adjacent violators.
func shift(line []float64, row int, amount, floor float64) {
	first, last, sum := row, row, line[row]+amount
	mean := sum
	for amount > 0 && first > 0 && line[first-1] < mean {
		first--
		sum += line[first]
		mean = sum / float64(row-first+1)
	}
	for amount < 0 && last+1 < len(line) && line[last+1] > max(mean, floor) {
		last++
		sum += line[last]
		mean = sum / float64(last-row+1)
	}
	fill(line[first:last+1], max(mean, floor))
}
