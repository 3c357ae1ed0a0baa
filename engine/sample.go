package engine

import (
	"math"

	"freightbid/internal/numeric/rng"
	"freightbid/soa"
)

// BranchSample is like [State.Branch], but into gets at most a number of trucks:
// the one from [State.Probe], which must have found one, and a systematic sample
// of the others. It returns that assignment as it applies to into, and the share
// of the fleet that into holds. The sample depends only on the seed, the decision
// and the fleet.
func (s *State) BranchSample(into *soa.Fleet, trucks int) (a soa.Assignment, share float64) {
	e, random := s.episode, s.stream(rng.FleetSample, 0)
	if trucks < 1 || !e.probe() {
		panic("engine: BranchSample needs at least one truck, and a tender that can be served")
	}
	return into.BorrowSample(e.marketFleet(), &e.assignment, trucks, random.Float64()), min(float64(trucks)/float64(e.trucks), 1)
}

// Thin makes a future that has just been started that of a share of the fleet. As
// with [Options.Scale], the mean count of an hour's tenders falls with the share,
// and its deviation with the share's square root.
func (s *Sampler) Thin(share float64) {
	s.rate *= share
	s.deviation *= math.Sqrt(share)
	s.setCounts()
}
