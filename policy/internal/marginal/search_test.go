package marginal

import (
	"math"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/store/checkpoint"
	"freightbid/internal/testing/enginetest"
)

// chooseBeside plays a dispatcher, and shows each choice beside the best of all trucks.
func chooseBeside(t *testing.T, options engine.Options, see func(d *Dispatcher, choice, best Choice, candidates int)) {
	t.Helper()
	options.Dispatch = engine.FreeDispatch
	model := smallModel(t, 60, options)
	net, err := Train(t.Context(), model, engine.FreeDispatch, 100, 1, nil, checkpoint.In("", ""))
	if err != nil {
		t.Fatal(err)
	}
	d := NewDispatcher(net)
	enginetest.Play(t, model.Instance(1).WithLimit(5000), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		choice, best, candidates := d.Choose(s), Choice{}, s.Candidates(0, nil)
		for _, a := range candidates {
			if surplus := d.features.surplus(s.Tender.Profit, &a); !best.Feasible || surplus > best.Surplus {
				best = Choice{true, a.Before.ID, surplus}
			}
		}
		if choice.Feasible != best.Feasible {
			t.Fatalf("decision %d is %+v, but the best is %+v", s.Index(), choice, best)
		}
		if see(d, choice, best, len(candidates)); !choice.Feasible {
			return engine.Decision{}, nil
		}
		return engine.Decision{Accept: choice.Surplus >= 0}.WithTruck(choice.TruckID), nil
	}))
}

func TestASmallFleetIsSearchedInFull(t *testing.T) {
	for _, options := range []engine.Options{
		{Scale: 3}, {Scale: 3, HOS: engine.FMCSA}, {Mode: engine.Reference},
		{HOS: engine.FMCSA, Ablations: engine.Ablations{NoPickupReach: true}},
		{Ablations: engine.Ablations{NoTimeWindows: true}}, {Ablations: engine.Ablations{NoHOS: true}},
	} {
		chooseBeside(t, options, func(d *Dispatcher, choice, best Choice, candidates int) {
			if len(d.search.found) != candidates || choice.Surplus != best.Surplus {
				t.Fatalf("%+v: %+v from %d trucks, but the best of %d is %+v", options, choice, len(d.search.found), candidates, best)
			}
		})
	}
}

func TestASampleOfALargeFleetComesCloseToItsBest(t *testing.T) {
	for _, hos := range []engine.HOS{engine.BenchmarkHOS, engine.FMCSA} {
		var loss float64
		sampled := 0
		chooseBeside(t, engine.Options{Scale: 30, HOS: hos}, func(d *Dispatcher, choice, best Choice, candidates int) {
			if len(d.search.found) < candidates {
				sampled++
				loss += float64((best.Surplus - choice.Surplus) / d.net.Unit)
			}
		})
		if mean := loss / float64(sampled); sampled < 500 || mean > 0.03 {
			t.Errorf("%v: %d sampled searches lost %.3f of a load's profit each", hos, sampled, mean)
		}
	}
}

func TestChoosingDoesNotAllocate(t *testing.T) {
	for _, hos := range []engine.HOS{engine.BenchmarkHOS, engine.FMCSA} {
		model := smallModel(t, 72, engine.Options{Dispatch: engine.FreeDispatch, HOS: hos})
		d := NewDispatcher(trainOn(t, model, 10))
		episode, err := model.Instance(1).NewEpisode()
		if err != nil {
			t.Fatal(err)
		}
		decide := func() {
			s, _ := episode.Next()
			choice := d.Choose(s)
			if _, err := episode.Step(engine.Decision{Accept: choice.Feasible}.WithTruck(choice.TruckID)); err != nil {
				t.Fatal(err)
			}
		}
		for range 200 {
			decide()
		}
		if n := testing.AllocsPerRun(100, decide); n != 0 {
			t.Errorf("%v: %v allocations a decision", hos, n)
		}
	}
}

// A scenario with a large fleet is the same problem as a small one scaled up.
func TestALargeScenarioIsSeenAsItsPracticeWas(t *testing.T) {
	scenario := smallModel(t, 48, engine.Options{}).Scenario()
	scenario.FleetSize, scenario.LoadsPerHour = 100*scenario.FleetSize, 100*scenario.LoadsPerHour
	model := enginetest.Model(t, enginetest.Small(t), scenario, engine.Options{})
	course, err := stages(model, engine.FreeDispatch)
	if err != nil {
		t.Fatal(err)
	}
	net := trainOn(t, model, 2)
	played := newFeatures(net, model)
	for _, s := range course {
		practised := newLearner(net, s.practice, s.method).features
		seen := func(f *fleetFeatures) []float64 {
			return []float64{float64(f.size) * float64(f.model.FleetSize()), float64(f.step) * f.model.Scenario().LoadsPerHour}
		}
		if got, want := seen(practised), seen(played); !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a/b-1) < 0.02 }) {
			t.Errorf("the fleet and an hour's tenders count as %v in practice, and %v in play", got, want)
		}
	}
}
