package playout

import (
	"slices"

	"freightbid/soa"
)

const (
	// LastHour is the latest after its epoch that a pair can be offered a tender. That
	// holds one of the paper's futures. A longer one moves the epoch on as it goes.
	LastHour = 17 * soa.TicksPerHour
	// mostMarkets bounds the memory of a pair, and the time to copy one.
	mostMarkets = 512
)

// Holds reports whether a fleet is small enough for a pair. 40,000 trucks leave a large market's
// places within 16 bits. Only the benchmark's own jobs are spared a scan of all trucks that are
// free in time, so for others the fleet's own index is quicker from a smaller size.
func Holds(trucks, markets int, rules soa.Rules, fitted bool) bool {
	most := 40_000
	switch {
	case fitted:
		most = 2_000
	case timelineOf(rules).rule != benchmarkRule:
		most = 8_000
	}
	return trucks <= most && markets <= mostMarkets
}

// Pair is two fleets that face the same future. It reuses its memory.
type Pair struct {
	// Tape comes first, as the kernel takes a pair for its tape.
	Tape Tape
	// Offers is how many of the tape's rows are to be played next.
	Offers int
	// Earned is the profit of the jobs served, less the penalties charged.
	Earned [2]float64

	markets [][2]market
	large   [][2]*largeMarket // nil until a market first needs one
	epoch   Ticks
	rules   soa.Rules
	timeline

	misses [2]int      // since the last call of ChargeMisses
	trucks []soa.Truck // a buffer of Load
}

func (p *Pair) reset(markets int, epoch Ticks, rules soa.Rules) {
	was := p.timeline
	p.epoch, p.rules, p.timeline = epoch, rules, timelineOf(rules)
	if len(p.markets) == markets && p.timeline == was {
		return
	}
	p.markets, p.large = make([][2]market, markets), make([][2]*largeMarket, markets)
	for m := range p.markets {
		for side := range 2 {
			p.markets[m][side].clear(slots)
			p.markets[m][side].isLegal = p.rule == legalRule
		}
	}
}

// Load makes both sides a fleet as it stands, in which the second then carries out an
// assignment. No offer may come before the epoch.
func (p *Pair) Load(fleet *soa.Fleet, markets int, a *soa.Assignment, epoch Ticks, rules soa.Rules) {
	p.reset(markets, epoch, rules)
	for m := range soa.Market(markets) {
		if fleet.Count(m) == 0 && p.isEmpty(m) {
			continue
		}
		p.trucks = fleet.Trucks(m, p.trucks[:0])
		p.loadMarket(m)
		p.copyMarket(m, 1, p, 0)
		if m != a.Before.Market {
			continue
		}
		if place, small := slices.Index(p.trucks, a.Before), &p.markets[m][1]; small.n == isLarge {
			p.large[m][1].remove(int(p.large[m][1].slotOf[place]))
		} else {
			small.remove(place)
		}
	}
	after := p.onTicks(&a.After, p.epoch)
	p.join(a.After.Market, 1, &after, 0)
}

// loadMarket puts p.trucks on the first side.
func (p *Pair) loadMarket(m soa.Market) {
	if small := &p.markets[m][0]; len(p.trucks) <= smallMarket {
		small.clear(small.slotsInUse())
		for i := range p.trucks {
			t := p.onTicks(&p.trucks[i], p.epoch)
			small.add(&t)
		}
		return
	}
	large := p.makeLarge(m, 0)
	large.clear(len(p.trucks))
	for i := range p.trucks {
		t := p.onTicks(&p.trucks[i], p.epoch)
		large.add(&t)
	}
	large.sort(0)
}

// makeLarge empties a market, and returns the storage that takes its place.
func (p *Pair) makeLarge(m soa.Market, side int) *largeMarket {
	small := &p.markets[m][side]
	small.clear(small.slotsInUse())
	small.n = isLarge
	if p.large[m][side] == nil {
		p.large[m][side] = &largeMarket{isLegal: p.rule == legalRule}
	}
	return p.large[m][side]
}

func (p *Pair) copyMarket(m soa.Market, side int, from *Pair, fromSide int) {
	if source := &from.markets[m][fromSide]; source.n == isLarge {
		p.makeLarge(m, side).copyFrom(from.large[m][fromSide])
	} else {
		p.markets[m][side].copyFrom(source)
	}
}

// CopyFrom starts a future from a pair that has only been loaded.
func (p *Pair) CopyFrom(from *Pair) {
	p.reset(len(from.markets), from.epoch, from.rules)
	p.Earned, p.misses, p.Offers = [2]float64{}, [2]int{}, 0
	for m := range soa.Market(len(p.markets)) {
		if !p.isEmpty(m) || !from.isEmpty(m) {
			p.copyMarket(m, 0, from, 0)
			p.copyMarket(m, 1, from, 1)
		}
	}
}

// isEmpty reports whether neither side has a truck in a market.
func (p *Pair) isEmpty(m soa.Market) bool { return p.markets[m][0].n|p.markets[m][1].n == 0 }

// Cover moves the epoch on if it does not hold an hour, and returns it.
func (p *Pair) Cover(hour Ticks) (epoch Ticks) {
	if by := hour - p.epoch; by > LastHour {
		p.epoch = hour
		for m := range p.markets {
			for side := range 2 {
				if p.markets[m][side].delayEpoch(by, p.earliest); p.markets[m][side].n == isLarge {
					p.large[m][side].delayEpoch(by, p.earliest)
				}
			}
		}
	}
	return p.epoch
}

// ChargeMisses takes a penalty off Earned for each job since the last call that no
// truck could serve.
func (p *Pair) ChargeMisses(penalty float64) {
	for side, n := range p.misses {
		p.Earned[side] -= float64(penalty * float64(n))
	}
	p.misses = [2]int{}
}

// Count returns the number of trucks in a market.
func (p *Pair) Count(m soa.Market, side int) int {
	if n := p.markets[m][side].n; n != isLarge {
		return n
	}
	return p.large[m][side].count
}

// join puts a truck at the back of a market.
func (p *Pair) join(m soa.Market, side int, t *truck, now Ticks) {
	switch small := &p.markets[m][side]; small.n {
	default:
		small.add(t)
	case isLarge:
		p.large[m][side].add(t)
		p.large[m][side].moved(now)
	case smallMarket:
		var inOrder [smallMarket]truck
		small.renumber()
		for slot, order := range small.order[:small.n] {
			inOrder[order>>slotBits] = small.lanes().truck(slot, small.trueFree[slot])
		}
		large := p.makeLarge(m, side)
		large.clear(smallMarket + 1)
		for _, earlier := range inOrder {
			large.add(&earlier)
		}
		large.add(t)
		large.sort(now)
	}
}
