package scale

import (
	"slices"
	"testing"

	"freightbid/internal/command/world"
	"freightbid/policy"
)

func TestProgressMovesWhileANetTrains(t *testing.T) {
	w, err := world.Load(t.Context(), world.Sources{})
	if err != nil {
		t.Fatal(err)
	}
	tight, _ := w.Scenario("tight")
	spec, _ := policy.Find(policy.Builtin(), policy.ValuePolicy)
	s, err := Request{
		World: w, Scenario: tight, Trucks: []int{70}, SeedCount: 2, Workers: 1, Baseline: NoBaseline,
		Policies: []policy.Spec{spec}, Settings: policy.Settings{TrainingEpisodes: 20},
	}.Check()
	if err != nil {
		t.Fatal(err)
	}
	first, second := s.episodeSteps(&s.fleets[0], 0)[0], s.episodeSteps(&s.fleets[0], 1)[0]
	var shares []float64
	if err := first.do(t.Context(), new(cell), func(share float64) { shares = append(shares, share) }); err != nil {
		t.Fatal(err)
	}
	// The 20 episodes are 10 batches, and nearly all of the step.
	if first.cost < 20*second.cost || len(shares) < 10 || !slices.IsSorted(shares) || shares[4] < 0.4 || shares[4] > 0.6 {
		t.Errorf("the seeds cost %v and %v, and the first reports %v", first.cost, second.cost, shares)
	}
}
