package sweep

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/store/results"
	"freightbid/io/config"
	"freightbid/policy"
)

// layers are the three parts of the reward that the sweeps vary.
type layers struct {
	penalty   float64 // ρ
	weight    float64 // ω
	amplitude float64 // of the price premium
}

// paperLayers returns the values that the paper settled on.
func paperLayers() layers { return layers{10, 0.25, 0.5} }

// name is the same for equal layers, so that two sweeps with a setting in common share its run.
func (l layers) name() string {
	return fmt.Sprintf("penalty_%v_terminal_%v_premium_%v", l.penalty, l.weight, l.amplitude)
}

func (l layers) apply(s config.Scenario) config.Scenario {
	s.Penalty, s.TerminalWeight, s.Waves = engine.Dollars(l.penalty), l.weight, nil
	s.HasPenalty, s.HasTerminalWeight = true, true
	if l.amplitude != 0 {
		s.Waves = &engine.Waves{Period: 24, DefaultArrival: 1, DefaultPrice: 1, Segments: []engine.Segment{
			{Start: 0, End: 8, Arrival: 1, Price: 1},
			{Start: 8, End: 16, Arrival: 1, Price: 1 + l.amplitude},
			{Start: 16, End: 24, Arrival: 1, Price: 1},
		}}
	}
	return s
}

// request returns the run behind a gate: the simple policies and the teacher.
func (l layers) request(base run.Request) run.Request {
	request := WithPolicies(base, policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice, policy.RolloutTeacher)
	request.Scenarios = slices.Clone(base.Scenarios)
	for i, s := range request.Scenarios {
		request.Scenarios[i] = l.apply(s)
	}
	return request
}

func (l layers) play(ctx context.Context, runner *Runner, base run.Request) (*results.Runs, error) {
	return runner.Play(ctx, l.name(), l.request(base))
}

// Reuse saves playing one setting twice. The premium sweep passes through the paper's
// own layers, which an earlier run may already have played on more seeds. If it has,
// its first seeds stand for that setting.
func (r *Runner) Reuse(runs *results.Runs, sweeps run.Request) {
	for _, s := range sweeps.Scenarios {
		teacher := runs.Policy(s.Name, policy.RolloutTeacher)
		if teacher == nil || len(teacher.Runs) < sweeps.Plan.SeedCount || !reflect.DeepEqual(s.Scenario, paperLayers().apply(s).Scenario) {
			return
		}
	}
	r.played[paperLayers().name()] = runs.First(sweeps.Plan.SeedCount)
}
