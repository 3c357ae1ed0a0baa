package engine

import (
	"freightbid/engine/internal/playout"
	"freightbid/soa"
)

// Playout plays futures under the bid-price policy, each on a fleet that rejects a
// decision's tender and on one that serves it. It is the teacher's inner loop. The zero
// value is ready for use; it reuses its memory, and serves one goroutine.
//
// After Load, each batch of futures takes a call of Branch, then calls of Draw and
// Play in turn until Draw reports that there is no more, and then Values.
type Playout struct {
	model   *Model
	futures []Sampler
	fleet   soa.Fleet

	quick  bool // package playout plays these futures
	start  playout.Pair
	pairs  []playout.Pair
	player playout.Player
	random [2 * chunk]uint64

	// Any others are played on branches of the fleet itself.
	assignment soa.Assignment
	branches   []plainPair
}

// chunk is how many tenders of a future are drawn before they are played. It holds
// all of a paper-sized future, and bounds the memory of a scaled one. Misses are
// charged after each, so the last bits of a score depend on it.
const chunk = playout.MaxOffers

// Load takes the state's fleet, or a sample of it, and the assignment that serves the
// tender in it. The fleet must not change while its futures are played. tenders is
// about how many they will hold in all; it affects only the speed.
func (p *Playout) Load(s *State, fleet *soa.Fleet, a *soa.Assignment, tenders float64) {
	m := s.Model()
	p.model, p.assignment = m, *a
	p.fleet.Borrow(fleet)
	// The quick way copies every truck, which a few tenders would not repay.
	trucks := fleet.Size()
	p.quick = m.options.Mode == Native && float64(trucks) <= 4*tenders &&
		playout.Holds(trucks, m.network.Markets(), m.Rules(), m.routes == nil)
	if p.quick {
		p.player.Use(m.options.Kernel, m.Rules())
		p.start.Load(&p.fleet, m.network.Markets(), a, (s.episode.tender.Hour + 1).Ticks(), m.Rules())
	}
}

// Batch is how many futures to play at once. The processor overlaps several, as long
// as their fleets fit its cache.
func (p *Playout) Batch() int {
	const cachedTrucks = 400
	if p.fleet.Size() > cachedTrucks {
		return 1
	}
	return playout.MaxPairs
}

// Branch gives two fleets to each of at most [Playout.Batch] samplers, which
// [State.Future] has just started.
func (p *Playout) Branch(futures []Sampler) {
	p.futures = futures
	if p.quick {
		p.pairs = resized(p.pairs, len(futures))
		for i := range p.pairs {
			p.pairs[i].CopyFrom(&p.start)
		}
		return
	}
	p.branches = resized(p.branches, len(futures))
	for i := range p.branches {
		p.branches[i].branch(&p.fleet, &p.assignment)
	}
}

// resized keeps what lies past the length, and so its buffers.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	return s[:n]
}

// Draw draws the next tenders of each future. It returns how many of them the
// bid-price policy accepts, and whether it drew any.
func (p *Playout) Draw() (accepted int, more bool) {
	for i := range p.futures {
		s := &p.futures[i]
		if !p.quick {
			more = p.branches[i].draw(s) || more
			accepted += len(p.branches[i].tenders)
			continue
		}
		pair, goesOn := &p.pairs[i], s.advance()
		if s.drawn%chunk == 0 || !goesOn {
			pair.ChargeMisses(float64(p.model.scenario.Penalty))
		}
		if pair.Offers = 0; goesOn {
			s.drawOffers(pair, &p.random)
			accepted, more = accepted+pair.Offers, true
		}
	}
	return accepted, more
}

// Play offers the tenders that Draw accepted to both fleets of each future.
func (p *Playout) Play() {
	if p.quick {
		p.player.Play(p.pairs)
		return
	}
	for i := range p.branches {
		p.branches[i].play(float64(p.model.scenario.Penalty))
	}
}

// Values returns what each fleet earned in a future, with its terminal value. That
// of the fleet which served the tender leaves out the tender's own profit.
func (p *Playout) Values(future int) (rejecting, serving Dollars) {
	m := p.model
	if !p.quick {
		b := &p.branches[future]
		return Dollars(b.earned[0]) + m.FleetValue(&b.fleets[0]), Dollars(b.earned[1]) + m.FleetValue(&b.fleets[1])
	}
	pair := &p.pairs[future]
	var totals [2]Dollars
	for market, value := range m.values {
		totals[0] += Dollars(Dollars(pair.Count(Market(market), 0)) * value)
		totals[1] += Dollars(Dollars(pair.Count(Market(market), 1)) * value)
	}
	weight := Dollars(m.scenario.TerminalWeight)
	return Dollars(pair.Earned[0]) + Dollars(weight*totals[0]), Dollars(pair.Earned[1]) + Dollars(weight*totals[1])
}
