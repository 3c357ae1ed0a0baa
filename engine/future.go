package engine

import (
	"math"

	"freightbid/internal/numeric/rng"
)

// MaxReplications bounds the futures that one decision can tell apart.
const MaxReplications = 1 << replicationBits

const replicationBits = 20

func (s *State) stream(purpose rng.Purpose, replication int) rng.PCG {
	return rng.NewPCG(s.episode.seed, purpose, uint64(s.Index())<<replicationBits|uint64(replication))
}

// Future starts one of the teacher's futures in a sampler: the given number of
// whole hours after this one, also past the horizon, at rate tenders an hour times
// the wave's factor, and times the scenario's rate only if that is below 1.
// It depends only on the seed, the decision and the replication, so all policies see
// the same one, and it says nothing about the tenders to come. Goroutines may call
// it at once, with samplers of their own.
func (s *State) Future(into *Sampler, replication, hours int, rate float64) {
	e := s.episode
	referenceSeed := 20260506 + (uint64(s.Index())+e.seed)*1009 + uint64(replication)*9176
	into.seed(e.model, s.stream(rng.Future, replication), referenceSeed)
	into.cover(e.tender.Hour, hours)
	into.demand = e.model.scenario.futureDemand(rate)
}

// Forecast is like [State.Future], but follows the process that makes the stream:
// the rest of this hour, given the tenders seen in it, and then up to the given
// number of hours at the scenario's rate, stopping at the horizon.
func (s *State) Forecast(into *Sampler, replication, hours int) {
	e := s.episode
	random := s.stream(rng.Lookahead, replication)
	referenceSeed := random.Uint64()
	into.seed(e.model, random, referenceSeed)
	now := e.tender.Hour
	into.cover(now, min(hours, e.model.scenario.HorizonHours-1-int(math.Floor(float64(now)))))

	// Rejection sampling; a count that is never reached leaves none to come.
	const attempts = 64
	into.enter(now)
	for range attempts {
		if count := into.hourCount(); count >= e.seenThisHour {
			into.left = count - e.seenThisHour
			break
		}
	}
}

// Seed returns a seed for a policy's own random numbers. It is the same for a
// whole episode, and is a 31-bit hash that no generator of the engine uses.
func (s *State) Seed() uint64 {
	random := rng.NewPCG(s.episode.seed, rng.PolicySeed, 0)
	return random.Uint64() >> 33
}
