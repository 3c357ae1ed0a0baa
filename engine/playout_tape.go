package engine

import (
	"math"

	"freightbid/engine/internal/playout"
	"freightbid/soa"
)

// recordChunk is [Sampler.Record] for the next chunk. Under the legal hours of service,
// whose futures are always played from a tape, it draws them as offers if it can,
// and so spares filling in a whole Tender for each.
func (s *Sampler) recordChunk(tape *soa.Tape, offers *[chunk]playout.Offer) bool {
	if m := s.model; m.options.HOS != FMCSA || m.scenario.Distributions != nil {
		return s.Record(tape, chunk)
	}
	start := s.drawn
	for i := range s.drawOffers(offers, Hours(math.Inf(1))) {
		o := &offers[i]
		route := soa.Rules{}.Route(o.Origin, o.Destination, o.Linehaul, o.DeliveryEarliest-o.PickupEarliest)
		tape.AddOnRoute(&route, o.Hour, o.Deadhead, o.PickupEarliest, o.PickupLatest-o.PickupEarliest,
			o.Loading, o.DeliveryLatest-o.DeliveryEarliest, o.Unloading, o.Profit)
	}
	return s.drawn > start
}
