package engine

import (
	"math"

	"freightbid/engine/internal/playout"
	"freightbid/soa"
)

// recordChunk is [Sampler.Record] for the next chunk. Under the legal hours of service,
// whose futures are always played from a tape, it draws them as offers if it can,
// which takes half the time.
func (s *Sampler) recordChunk(tape *soa.Tape, offers *[chunk]playout.Offer) bool {
	if m := s.model; m.options.HOS != FMCSA || m.scenario.Distributions != nil {
		return s.Record(tape, chunk)
	}
	start := s.drawn
	for i := range s.drawOffers(offers, Hours(math.Inf(1))) {
		var job soa.Job
		o := &offers[i]
		job.Origin, job.Destination, job.Hour = o.Origin, o.Destination, o.Hour.Hours()
		job.PickupEarliest, job.PickupLatest = (o.Hour + o.PickupEarliest).Hours(), (o.Hour + o.PickupLatest).Hours()
		job.DeliveryEarliest, job.DeliveryLatest = (o.Hour + o.DeliveryEarliest).Hours(), (o.Hour + o.DeliveryLatest).Hours()
		job.Deadhead, job.Loading, job.Linehaul, job.Unloading = o.Deadhead.Hours(), o.Loading.Hours(), o.Linehaul.Hours(), o.Unloading.Hours()
		tape.Add(&job, o.Profit)
	}
	return s.drawn > start
}
