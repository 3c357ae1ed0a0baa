package marginal

import (
	"freightbid/engine"
	"freightbid/internal/numeric/rng"
)

const (
	// lambda is the share of a sample's error that passes back to the one before it.
	lambda = 0.5
	// So that the net also meets the states it avoids, a decision's threshold is
	// spread over thresholdNoise units, and a share epsilon of decisions is reversed.
	thresholdNoise, epsilon = 0.2, 0.02
)

// sample is a truck just after a decision on it.
type sample struct {
	inputs
	context              vector
	counts               [bins]int32 // the other trucks
	now, slot            int32
	progress, countScale float32

	estimate engine.Dollars
	// target is the truck's value as it turned out at the next decision on it,
	// whose sample is next; or its terminal value, and next is 0.
	target engine.Dollars
	next   int
}

// learner plays practice episodes and works out how the net should change.
//
// Without a given truck, each tender that it was first in line for would have gone
// to the runner-up. So at each such tender
//
//	target = value if it stays + max(its surplus, 0) − max(the runner-up's surplus, 0)
//
// Say a tender has a profit of $1,500. Truck A is worth $9,000 if it stays and $8,100
// after the load, a surplus of $600. The runner-up would go from $7,000 to $5,900, a
// surplus of $400. The fleet thus gains $200 by having A, and the target for A's last
// estimate is $9,000 + $600 − $400 = $9,200. With no runner-up it would be $9,600. A
// truck that is never first in line again has its terminal value as the target.
//
// That gives every truck a return of its own, with far less noise than the fleet's
// profit has, and temporal differences (Sutton, 1988) fit the net to it.
type learner struct {
	features *fleetFeatures
	gradient *Net
	samples  []sample
	latest   []int // by truck: its last sample, or −1
	lineup   lineup
}

func newLearner(net *Net, model *engine.Model) *learner {
	l := &learner{features: newFeatures(net, model), gradient: newNet(net.Shape), latest: make([]int, model.FleetSize())}
	if l.lineup = (&ruleLineup{model: model}); net.Dispatch == engine.FreeDispatch {
		l.lineup = surplusLineup{newSearch(l.features, model.FleetSize())}
	}
	return l
}

// playEpisode plays an episode and leaves its gradient.
func (l *learner) playEpisode(episode uint32) error {
	f := l.features
	instance := f.model.Practice(episode)
	trucks := instance.Trucks()
	if err := l.lineup.reset(trucks); err != nil {
		return err
	}
	f.reset(trucks)
	l.samples = l.samples[:0]
	for i := range l.latest {
		l.latest[i] = -1
	}
	random := rng.NewPCG(0, rng.Training, 1+uint64(episode))
	for stream, t := instance.Tenders(), new(engine.Tender); stream.Next(t); {
		f.see(t.Hour)
		l.decide(t, &random)
	}
	l.learn()
	return nil
}

// decide answers a tender, and takes samples of the trucks that were in line for it.
func (l *learner) decide(t *engine.Tender, random *rng.PCG) {
	f := l.features
	first, second := l.lineup.firstTwo(t)
	if first == nil {
		return
	}
	stays, goes := f.stayOrGo(first)
	surplus := t.Profit + (goes - stays)
	f.count(&first.Before, -1)
	gain := max(surplus, 0)
	if second != nil {
		gain -= max(f.surplus(t.Profit, second), 0)
	}

	threshold := f.net.Unit * engine.Dollars((float64(random.Float64())-0.5)*thresholdNoise)
	accept := (surplus >= threshold) != (random.Float64() < epsilon)
	truck, estimate := &first.Before, stays
	if accept {
		l.lineup.apply(first)
		truck, estimate = &first.After, goes
	}
	l.record(truck, stays+gain, estimate)
	f.count(truck, +1)

	// The value of staying would otherwise be learnt only from rejections.
	if second != nil && accept {
		l.recordStay(&second.Before)
	}
}

// recordStay takes a sample of a truck that was passed over, whose market has a slot.
func (l *learner) recordStay(truck *engine.Truck) {
	f := l.features
	var context vector
	f.context(&context, truck.Market, truck)
	estimate := f.value(truck, &context)
	f.count(truck, -1)
	l.record(truck, estimate, estimate)
	f.count(truck, +1)
}

// record closes a truck's last sample with a target and opens its next. The features
// must lack the truck.
func (l *learner) record(truck *engine.Truck, target, estimate engine.Dollars) {
	f := l.features
	slot, next := f.slot(truck.Market), len(l.samples)
	if slot == noSlot {
		next = 0
	}
	if last := l.latest[truck.ID]; last >= 0 {
		l.samples[last].target, l.samples[last].next = target, next
	}
	if slot == noSlot {
		return
	}
	l.latest[truck.ID] = next
	c := f.market(truck.Market)
	l.samples = append(l.samples, sample{
		context: c.context, counts: c.counts, now: int32(f.nowRow()), slot: int32(f.slotAt + slot),
		progress: f.progress, countScale: f.countScale(slot), estimate: estimate, target: f.model.TerminalValue(truck.Market),
	})
	s := &l.samples[next]
	f.add(&s.context, &f.net.Rows[progressRow], f.progress)
	f.describe(truck, &s.inputs)
}

// learn turns the samples into the gradient that lessens their squared errors.
func (l *learner) learn() {
	clear(l.gradient.Rows)
	clear(l.gradient.Base)
	for i := len(l.samples) - 1; i >= 0; i-- {
		s := &l.samples[i]
		if s.next != 0 {
			next := &l.samples[s.next]
			s.target += engine.Dollars(lambda * (next.target - next.estimate))
		}
		l.backward(s, float32((s.target-s.estimate)/l.features.net.Unit))
	}
}

// backward adds the gradient of a sample's output, times its error.
func (l *learner) backward(s *sample, residual float32) {
	f, gradient := l.features, l.gradient.Rows
	var layer [2]vector
	hidden, slope := &layer[0], &layer[1]
	*hidden = s.context
	f.addTerms(layer[:], f.net.Rows, []term{{0, s.drive, 1}, {0, s.duty, 1}, {0, s.wait, 1}, {0, s.free, 1}})
	f.rectify(hidden, slope, &f.net.Rows[s.output])
	f.add(&gradient[s.output], hidden, residual)

	// Each row that went into the sum gains the slope, times its input.
	f.addTerms(gradient, layer[1:], []term{
		{progressRow, 0, residual * s.progress}, {s.now, 0, residual}, {s.slot, 0, residual},
		{s.drive, 0, residual}, {s.duty, 0, residual}, {s.wait, 0, residual}, {s.free, 0, residual},
	})
	f.spreadCounts((*[bins]vector)(gradient[countAt:]), slope, &s.counts, residual*s.countScale)
	l.gradient.Base[s.base] += float32(residual * (1 - s.fraction))
	l.gradient.Base[s.base+1] += float32(residual * s.fraction)
}
