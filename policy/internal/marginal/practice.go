package marginal

import (
	"freightbid/engine"
	"freightbid/internal/numeric/rng"
	"freightbid/soa"
)

const (
	// lambda is the share of a sample's error that passes back to the one before it.
	lambda = 0.5
	// So that the net also meets the states it avoids, a decision's hurdle is spread
	// over jitter units, and a share of decisions are contrary to the score.
	jitter, contrary = 0.2, 0.02
)

// sample is a truck just after a decision on it.
type sample struct {
	inputs
	context            vector
	counts             [cells]int32 // the other trucks
	now, slot          int32
	progress, crowding float32

	estimate engine.Dollars
	// target is the truck's worth as it turned out at the next decision on it,
	// whose sample is next; or its terminal value, and next is 0.
	target engine.Dollars
	next   int
}

// pupil plays practice episodes and works out how the net should change.
//
// Without a given truck, each tender that it was first in line for would have gone
// to the truck second in line. So at each such tender the truck's worth gains its
// own surplus, if positive, and loses the runner-up's. That gives every truck a
// return of its own, with far less noise than the fleet's profit has, and
// temporal differences (Sutton, 1988) fit the net to it.
type pupil struct {
	board    *board
	gradient *Net
	samples  []sample
	latest   []int // by truck: its last sample, or −1
	branch   soa.Fleet
}

func newPupil(net *Net, model *engine.Model) *pupil {
	return &pupil{board: newBoard(net, model), gradient: newNet(net.Shape), latest: make([]int, model.FleetSize())}
}

// practise plays an episode and leaves its gradient.
func (p *pupil) practise(episode uint32) error {
	b := p.board
	instance := b.model.Practice(episode)
	trucks := instance.Trucks()
	fleet, err := b.model.NewFleet(trucks)
	if err != nil {
		return err
	}
	b.reset(trucks)
	p.samples = p.samples[:0]
	for i := range p.latest {
		p.latest[i] = -1
	}
	random := rng.NewPCG(0, rng.Training, 1+uint64(episode))
	for stream, t := instance.Tenders(), new(engine.Tender); stream.Next(t); {
		b.see(t.Hour)
		p.decide(fleet, t, &random)
	}
	p.learn()
	return nil
}

// decide answers a tender, and takes samples of the trucks that were in line for it.
func (p *pupil) decide(fleet *soa.Fleet, t *engine.Tender, random *rng.PCG) {
	b := p.board
	var first, second soa.Assignment
	if !fleet.Best(&t.Job, &first) || first.After.Free > soa.MaxHour {
		return
	}
	stays, goes := b.appraise(&first)
	surplus := t.Profit + (goes - stays)
	b.count(&first.Before, -1)
	gain, contested := max(surplus, 0), p.runnerUp(fleet, t, &first, &second)
	if contested {
		gain -= max(b.surplus(t.Profit, &second), 0)
	}

	hurdle := b.net.Unit * engine.Dollars((float64(random.Float64())-0.5)*jitter)
	accept := (surplus >= hurdle) != (random.Float64() < contrary)
	truck, estimate := &first.Before, stays
	if accept {
		fleet.Apply(&first)
		truck, estimate = &first.After, goes
	}
	p.record(truck, stays+gain, estimate)
	b.count(truck, +1)

	// The worth of staying would otherwise be learnt only from rejections.
	if truck = &second.Before; contested && accept {
		var context vector
		b.context(&context, t.Origin, truck)
		estimate = b.worth(truck, &context)
		b.count(truck, -1)
		p.record(truck, estimate, estimate)
		b.count(truck, +1)
	}
}

// runnerUp finds the truck that is second in line for a tender, if there is one.
func (p *pupil) runnerUp(fleet *soa.Fleet, t *engine.Tender, first, second *soa.Assignment) bool {
	p.branch.Borrow(fleet)
	p.branch.Apply(first)
	return p.branch.Best(&t.Job, second) && second.Before.ID != first.Before.ID
}

// record closes a truck's last sample with a target and opens its next. The board
// must lack the truck.
func (p *pupil) record(truck *engine.Truck, target, estimate engine.Dollars) {
	b := p.board
	slot, next := b.slot(truck.Market), len(p.samples)
	if slot == noSlot {
		next = 0
	}
	if last := p.latest[truck.ID]; last >= 0 {
		p.samples[last].target, p.samples[last].next = target, next
	}
	if slot == noSlot {
		return
	}
	p.latest[truck.ID] = next
	c := b.crowd(truck.Market)
	p.samples = append(p.samples, sample{
		context: c.context, counts: c.counts, now: int32(b.nowRow()), slot: int32(b.slotAt + slot),
		progress: b.progress, crowding: b.crowding(slot), estimate: estimate, target: b.model.TerminalValue(truck.Market),
	})
	s := &p.samples[next]
	s.context.add(&b.net.Rows[progressRow], b.progress)
	b.describe(truck, &s.inputs)
}

// learn turns the samples into the gradient that lessens their squared errors.
func (p *pupil) learn() {
	clear(p.gradient.Rows)
	clear(p.gradient.Base)
	for i := len(p.samples) - 1; i >= 0; i-- {
		s := &p.samples[i]
		if s.next != 0 {
			next := &p.samples[s.next]
			s.target += engine.Dollars(lambda * (next.target - next.estimate))
		}
		p.backward(s, float32((s.target-s.estimate)/p.board.net.Unit))
	}
}

// backward adds the gradient of a sample's output, times its error.
func (p *pupil) backward(s *sample, miss float32) {
	rows, g := p.board.net.Rows, p.gradient.Rows
	hidden := s.context
	for _, row := range [...]int32{s.drive, s.duty, s.wait, s.free} {
		hidden.add(&rows[row], 1)
	}
	var slope vector
	rectify(&hidden, &slope, &rows[s.output])
	g[s.output].add(&hidden, miss)
	g[progressRow].add(&slope, miss*s.progress)
	for _, row := range [...]int32{s.drive, s.duty, s.wait, s.free, s.now, s.slot} {
		g[row].add(&slope, miss)
	}
	for cell, count := range &s.counts {
		if count != 0 {
			g[crowdAt+cell].add(&slope, miss*s.crowding*float32(count))
		}
	}
	p.gradient.Base[s.base] += float32(miss * (1 - s.fraction))
	p.gradient.Base[s.base+1] += float32(miss * s.fraction)
}
