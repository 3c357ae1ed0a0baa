package policy

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

// smallModel is a day and a half of a small fleet that has more tenders than it can serve.
func smallModel(t testing.TB, options engine.Options, change func(*engine.Scenario)) *engine.Model {
	t.Helper()
	scenario := enginetest.Scenario("tight")
	scenario.HorizonHours, scenario.FleetSize, scenario.LoadsPerHour = 36, 15, 6
	if change != nil {
		change(&scenario)
	}
	return enginetest.Model(t, enginetest.Small(t), scenario, options)
}

func meanProfit(t *testing.T, setup *Setup, name string, variant Variant) (mean engine.Dollars) {
	t.Helper()
	const seeds = 40
	for seed := range uint64(seeds) {
		result, _ := enginetest.Play(t, setup.Model().Instance(seed), newPolicy(t, setup, name, variant))
		mean += result.Profit / seeds
	}
	return mean
}

func TestValuePolicyBeatsTheTeacher(t *testing.T) {
	setup := newSetup(t, smallModel(t, engine.Options{}, nil), Settings{TrainingEpisodes: 1500}, 0)
	ours := meanProfit(t, setup, ValuePolicy, Variant{})
	for _, name := range []string{AcceptAllFeasible, BidPrice, RolloutTeacher} {
		if theirs := meanProfit(t, setup, name, Variant{}); ours < 1.03*theirs {
			t.Errorf("value_policy earns %.0f, want 3%% more than the %.0f of %s", ours, theirs, name)
		}
	}
}

func TestLookaheadMendsABarelyTrainedNet(t *testing.T) {
	setup := newSetup(t, smallModel(t, engine.Options{}, nil), Settings{TrainingEpisodes: 60}, 0)
	plain, looking := meanProfit(t, setup, ValuePolicy, Variant{}), meanProfit(t, setup, ValueRollout, Variant{Budget: 32})
	if looking <= plain {
		t.Errorf("value_rollout earns %.0f, want more than value_policy's %.0f", looking, plain)
	}
}

// departure is how a model differs from smallModel's.
type departure struct {
	options engine.Options
	change  func(*engine.Scenario)
}

func unusualModels() map[string]departure {
	return map[string]departure{
		"reference mode":          {options: engine.Options{Mode: engine.Reference}},
		"no constraints":          {options: engine.Options{Ablations: engine.Ablations{NoPickupReach: true, NoTimeWindows: true, NoHOS: true, NoYardDelays: true}}},
		"no windows":              {options: engine.Options{Ablations: engine.Ablations{NoTimeWindows: true}}},
		"legal hours":             {options: engine.Options{HOS: engine.FMCSA}},
		"legal hours, scaled up":  {options: engine.Options{HOS: engine.FMCSA, Scale: 30}},
		"legal hours, no windows": {options: engine.Options{HOS: engine.FMCSA, Ablations: engine.Ablations{NoTimeWindows: true}}},
		"legal hours, six weeks":  {engine.Options{HOS: engine.FMCSA}, func(s *engine.Scenario) { s.HorizonHours, s.LoadsPerHour = 1000, 1 }},
		"scaled up":               {options: engine.Options{Scale: 30}},
		"scaled down":             {options: engine.Options{Scale: 0.2}},
		"v0.2":                    {change: func(s *engine.Scenario) { s.Waves, s.Penalty, s.TerminalWeight = nil, 0, 0 }},
		"one hour":                {change: func(s *engine.Scenario) { s.HorizonHours = 1 }},
		"six weeks":               {change: func(s *engine.Scenario) { s.HorizonHours, s.LoadsPerHour = 1000, 1 }},
		"odd period":              {change: func(s *engine.Scenario) { s.HorizonHours, s.LoadsPerHour, s.Waves.Period = 500, 1, 17.03 }},
		"large fleet":             {change: func(s *engine.Scenario) { s.FleetSize, s.HorizonHours = 5000, 6 }},
		"no trucks":               {change: func(s *engine.Scenario) { s.FleetSize = 0 }},
		"no profit":               {change: func(s *engine.Scenario) { s.FixedLoadCost, s.TerminalWeight = 1e6, 0 }},
	}
}

func TestValuePoliciesPlayAnyScenario(t *testing.T) {
	for name, c := range unusualModels() {
		t.Run(name, func(t *testing.T) {
			setup := newSetup(t, smallModel(t, c.options, c.change), Settings{TrainingEpisodes: 20}, 0)
			instance := setup.Model().Instance(1).WithLimit(1500)
			idle, _ := enginetest.Play(t, instance, newPolicy(t, setup, RejectAll, Variant{}))
			hopeless := name == "no trucks" || name == "no profit"
			for _, policy := range []string{ValuePolicy, ValueRollout} {
				got, _ := enginetest.Play(t, instance, newPolicy(t, setup, policy, Variant{Budget: 1}))
				if got.Accepted+got.Rejected != got.Seen || hopeless != (got.Accepted == 0) || !(got.Profit >= idle.Profit) {
					t.Errorf("%s: %+v, against %.0f for rejecting all", policy, got, idle.Profit)
				}
			}
		})
	}
}

func TestTrainingIsTheSameOnAnyWorkersKernelAndMode(t *testing.T) {
	train := func(workers int, options engine.Options) []byte {
		net, err := newSetup(t, smallModel(t, options, nil), Settings{TrainingEpisodes: 40, Workers: workers}, 0).trainer.train(t.Context(), options.Dispatch)
		if err != nil {
			t.Fatal(err)
		}
		data, err := net.MarshalBinary()
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	if !bytes.Equal(train(1, engine.Options{}), train(3, engine.Options{Kernel: soa.Scalar, Mode: engine.Reference})) {
		t.Error("the nets differ")
	}
	replayed := engine.Options{Dispatch: engine.FreeDispatch, HOS: engine.FMCSA}
	want := train(1, replayed)
	if replayed.Kernel = soa.Scalar; !bytes.Equal(want, train(3, replayed)) {
		t.Error("the nets from replay differ")
	}
}

func TestTrainingHappensOnceAndCanBeCancelled(t *testing.T) {
	trainer := newSetup(t, smallModel(t, engine.Options{}, nil), Settings{TrainingEpisodes: 10}, 0).trainer
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := trainer.ValueNet(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled training gave %v", err)
	}
	first, err := trainer.ValueNet(t.Context())
	if second, _ := trainer.ValueNet(t.Context()); err != nil || first != second {
		t.Errorf("nets %p and %p, error %v", first, second, err)
	}
}

func TestValueRolloutBudgetAndDeadline(t *testing.T) {
	model := smallModel(t, engine.Options{}, nil)
	play := func(name string, budget int, deadline time.Duration) (engine.Result, []engine.Event) {
		setup := newSetup(t, model, Settings{TrainingEpisodes: 100, Deadline: deadline}, 0)
		return enginetest.Play(t, model.Instance(1), newPolicy(t, setup, name, Variant{Budget: budget}))
	}
	result, first := play(ValueRollout, 16, 0)
	if result.RolloutDecisions == 0 || result.RolloutDecisions > result.Seen/2 {
		t.Errorf("%d of %d decisions looked ahead, want only the close ones", result.RolloutDecisions, result.Seen)
	}
	if _, again := play(ValueRollout, 16, time.Hour); !slices.Equal(first, again) {
		t.Error("one budget gave two episodes")
	}
	if _, larger := play(ValueRollout, 32, 0); slices.Equal(first, larger) {
		t.Error("a larger budget changed no score")
	}
	// Without its deadline this budget would take minutes.
	if hurried, _ := play(ValueRollout, engine.MaxReplications, time.Nanosecond); hurried.Accepted == 0 {
		t.Errorf("with no time to look ahead: %+v", hurried)
	}
	if _, err := newValueRollout(t.Context(), newSetup(t, model, Settings{}, 0), Variant{Budget: -1}); !fault.IsInput(err) {
		t.Errorf("a negative budget gave %v", err)
	}
}
