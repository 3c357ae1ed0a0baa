package marginal

import (
	"slices"

	"freightbid/engine"
	"freightbid/internal/numeric/rng"
)

// method is how a learner explores, and how it passes errors back.
type method struct {
	// So that the net also meets the states it avoids, a decision's threshold is spread
	// over thresholdNoise units, and a share epsilon of decisions is reversed.
	thresholdNoise, epsilon float64
	// Under free dispatch a runner-up may get the load if its surplus is within
	// swapMargin units of the best: half the time at a tie, and never at that margin.
	swapMargin float64
	// The share of a sample's error that passes back to the one before it is lambda if
	// the truck took a load, and stayLambda if it stayed.
	lambda, stayLambda float64
}

// sample is a truck just after a decision on it.
type sample struct {
	example
	context vector
	stayed  bool

	estimate, terminal engine.Dollars
	// target is the truck's value as it turned out at the next decision on it,
	// whose sample is next; or its terminal value, and next is 0.
	target engine.Dollars
	next   int
}

// learner plays practice episodes and works out what the net should have said.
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
	method
	features *fleetFeatures
	samples  []sample
	latest   []int // by truck: its last sample, or −1
	lineup   lineup
}

func newLearner(net *Net, p *practice, m method) *learner {
	trucks := p.model.FleetSize()
	l := &learner{method: m, features: newSizedFeatures(net, p.model, p.size), latest: make([]int, trucks)}
	if l.lineup = (&ruleLineup{model: p.model}); net.Dispatch == engine.FreeDispatch {
		l.lineup = surplusLineup{newSearch(l.features, trucks)}
	}
	return l
}

// playEpisode plays an episode and leaves its samples.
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
	l.passErrorsBack()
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

	threshold := f.net.Unit * engine.Dollars((float64(random.Float64())-0.5)*l.thresholdNoise)
	switch accept := (surplus >= threshold) != (random.Float64() < l.epsilon); {
	case !accept:
		l.record(&first.Before, stays+gain, stays, true)
	case second != nil && l.swaps(gain, random):
		l.record(&first.Before, stays+gain, stays, true)
		stays, goes = f.stayOrGo(second)
		f.count(&second.Before, -1)
		l.lineup.apply(second)
		l.record(&second.After, stays, goes, false)
	default:
		l.lineup.apply(first)
		l.record(&first.After, stays+gain, goes, false)
		// The value of staying would otherwise be learnt only from rejections.
		if second != nil {
			l.recordStay(&second.Before)
		}
	}
}

// swaps reports whether the runner-up is to get a load, by what that would lose.
func (l *learner) swaps(loss engine.Dollars, random *rng.PCG) bool {
	net := l.features.net
	return net.Dispatch == engine.FreeDispatch && float64(loss/net.Unit) < l.swapMargin*(float64(2*random.Float64())-1)
}

// recordStay takes a sample of a truck that was passed over, whose market has a slot.
func (l *learner) recordStay(truck *engine.Truck) {
	f := l.features
	var context vector
	f.context(&context, truck.Market, truck)
	estimate := f.value(truck, &context)
	f.count(truck, -1)
	l.record(truck, estimate, estimate, true)
}

// record closes a truck's last sample with a target and opens its next. The features
// must lack the truck, and then gain it.
func (l *learner) record(truck *engine.Truck, target, estimate engine.Dollars, stayed bool) {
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
	l.samples = slices.Grow(l.samples, 1)[:next+1]
	s, c, terminal := &l.samples[next], f.market(truck.Market), f.model.TerminalValue(truck.Market)
	s.counts, s.now, s.slot, s.progress, s.countScale = c.counts, int32(f.nowRow()), int32(f.slotAt+slot), f.progress, f.countScale(slot)
	s.context, s.stayed, s.estimate, s.terminal, s.target, s.next = c.context, stayed, estimate, terminal, terminal, 0
	f.add(&s.context, &f.net.Rows[progressRow], f.progress)
	f.describe(truck, &s.inputs)
	f.count(truck, +1)
}

// passErrorsBack makes each target the λ-return.
func (l *learner) passErrorsBack() {
	for i := len(l.samples) - 1; i >= 0; i-- {
		s := &l.samples[i]
		if s.next != 0 {
			next, share := &l.samples[s.next], l.lambda
			if next.stayed {
				share = l.stayLambda
			}
			s.target += engine.Dollars(engine.Dollars(share) * (next.target - next.estimate))
		}
		s.wanted = float32((s.target - s.terminal) / l.features.net.Unit)
	}
}

// sumGradient makes g the gradient of the samples, under the net that they were taken with.
func (l *learner) sumGradient(g *gradient) {
	g.reset()
	for i := len(l.samples) - 1; i >= 0; i-- {
		s := &l.samples[i]
		g.add(&s.example, &s.context, float32((s.target-s.estimate)/l.features.net.Unit))
	}
}
