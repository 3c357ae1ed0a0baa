package engine

import (
	"freightbid/engine/internal/playout"
	"freightbid/soa"
)

// drawBuffer holds a chunk of tenders while they are drawn.
type drawBuffer struct {
	random [2 * chunk]uint64
	offers *playout.Tape // nil until recordChunk needs it
}

// recordChunk is [Sampler.Record] for the next chunk. It prices the benchmark's native
// tenders as offers, and so spares filling in a whole Tender for each.
func (s *Sampler) recordChunk(tape *soa.Tape, buffer *drawBuffer) bool {
	m, start := s.model, s.drawn
	if m.options.Mode == Reference || m.scenario.Distributions != nil {
		return s.Record(tape, chunk)
	}
	if buffer.offers == nil {
		buffer.offers = new(playout.Tape)
	}
	offers, random := buffer.offers, &buffer.random
	for s.drawn-start < chunk && s.advance() {
		n := min(s.left, chunk-(s.drawn-start))
		s.left, s.drawn = s.left-n, s.drawn+n
		s.pcg.Fill(random[:2*n])
		for i := range m.keepOffers(offers, s.phase, random, 0, n, 0) {
			l := &m.lanes[random[2*i]]
			lead, pickupWindow, deliveryWindow := m.variates.windows(random[2*i+1])
			route := soa.Rules{}.Route(l.origin, l.destination, l.linehaul, l.transit)
			tape.AddOnRoute(&route, soa.Ticks(s.hour*soa.TicksPerHour), soa.Ticks(offers.Deadhead[i]), lead, pickupWindow,
				soa.Ticks(offers.Loading[i]), l.grace+deliveryWindow, soa.Ticks(offers.Unloading[i]), offers.Profit[i])
		}
	}
	return s.drawn > start
}
