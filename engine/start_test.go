package engine_test

import (
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
)

func acceptFeasible(s *engine.State) (engine.Decision, error) {
	return engine.Decision{Accept: s.Feasible() && !s.Model().Network().DeadEnd(s.Tender.Destination)}, nil
}

func modelStarting(t *testing.T, start engine.Start, options engine.Options) *engine.Model {
	scenario := enginetest.Scenario("tight")
	scenario.Start, scenario.HorizonHours = start, 14*24
	return enginetest.Model(t, enginetest.Published(t), scenario, options)
}

func TestAStaggeredFleetDoesNotRestartAllAtOnce(t *testing.T) {
	// worstDay is the loads of the quietest day, as a share of the mean day's.
	worstDay := func(start engine.Start) float64 {
		model, loads, total := modelStarting(t, start, engine.Options{HOS: engine.FMCSA}), make([]int, 14), 0
		for seed := range uint64(5) {
			result, _ := enginetest.Play(t, model.Instance(seed).WithDays(), engine.PolicyFunc(acceptFeasible))
			for day := range loads {
				loads[day] += result.Days[day].Loads
				total += result.Days[day].Loads
			}
		}
		return float64(slices.Min(loads)*len(loads)) / float64(total)
	}
	if rested, staggered := worstDay(engine.RestedStart), worstDay(engine.StaggeredStart); rested > 0.3 || staggered < 0.85 {
		t.Errorf("the quietest day has %.2f of the mean from a rested start and %.2f from a staggered one", rested, staggered)
	}
}

func TestStaggeringChangesOnlyFreeHoursAndClocks(t *testing.T) {
	for _, options := range []engine.Options{{}, {Mode: engine.Reference}, {HOS: engine.FMCSA}, {Ablations: engine.Ablations{NoHOS: true}}} {
		rested := modelStarting(t, engine.RestedStart, options).Instance(7)
		staggered := modelStarting(t, engine.StaggeredStart, options).Instance(7)
		if !slices.Equal(rested.AllTenders(), staggered.AllTenders()) {
			t.Errorf("%+v: the tenders differ", options)
		}
		want := rested.Trucks()
		for k, truck := range staggered.Trucks() {
			if truck.ID != want[k].ID || truck.Market != want[k].Market || truck == want[k] {
				t.Errorf("%+v: %+v rested is %+v staggered", options, want[k], truck)
			}
		}
		if _, err := staggered.NewEpisode(); err != nil {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

func TestALargerStaggeredFleetBeginsWithASmallerOne(t *testing.T) {
	small := modelStarting(t, engine.StaggeredStart, engine.Options{HOS: engine.FMCSA}).Instance(3).Trucks()
	large := modelStarting(t, engine.StaggeredStart, engine.Options{HOS: engine.FMCSA, Scale: 2}).Instance(3).Trucks()
	if !slices.Equal(small, large[:len(small)]) {
		t.Error("the first trucks differ")
	}
}
