// Package paper is "fbb paper" below its flags: it recomputes the seven tables of
// A. Chandrasekaran, "Latency-Aware Bid Acceptance under Operational Feasibility"
// (arXiv:2607.07343), and judges each figure and claim.
//
// Every published figure in this package is that paper's, and is used only to be
// shown beside ours. Tables that come from the same runs share a file.
package paper

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"freightbid/engine"
	"freightbid/internal/command/deltas"
	"freightbid/internal/command/run"
	"freightbid/internal/command/sweep"
	"freightbid/internal/fault"
	"freightbid/internal/store/results"
	"freightbid/io/config"
	"freightbid/policy"
	"freightbid/rollout"
)

// The size of the paper's experiments.
const (
	SeedCount      = 10
	sweepSeedCount = 3
	firstSeed      = 20260506
	labelLimit     = 200
	band           = 500 // the representative β
)

// The paper's scenarios.
const (
	mild   = "mild"
	tight  = "tight"
	scarce = "scarce"
)

// Scenarios returns the keys of the scenarios that [Reproduce] needs.
func Scenarios() []string { return []string{mild, tight, scarce} }

func bands() []engine.Dollars { return []engine.Dollars{0, 250, 500, 700, 900} }

// SweepSeeds returns how many seed pairs the sweeps take by default. The sweeps play
// ten settings beside the paper's own, so a large study caps their seeds.
func SweepSeeds(seedCount int) int {
	if seedCount <= SeedCount {
		return min(seedCount, sweepSeedCount)
	}
	return min(seedCount, 100)
}

// Result is the checks, and the tables behind them.
type Result struct {
	Checks []Check

	request    run.Request
	sweepSeeds int
	methods    *results.Runs
	deltas     *deltas.Result
	sweeps     sweeps
}

// Reproduce plays the paper's experiments on a request that has its [Scenarios].
func Reproduce(ctx context.Context, runner *sweep.Runner, request run.Request, sweepSeeds int) (*Result, error) {
	if request.World.Tenders != "" || request.World.Fleet != "" {
		return nil, fault.Inputf("the paper's tables are about drawn tenders and fleets; fbb run scores --tenders and --fleet")
	}
	if hos := request.World.Options.HOS; hos != engine.BenchmarkHOS {
		return nil, fault.Inputf("the paper's tables and ceilings are about the benchmark's hours of service; fbb run takes --hos %v", hos)
	}
	if least := min(request.Plan.SeedCount, sweepSeeds); least < 2 {
		return nil, fault.Inputf("%d seed pair, expected at least 2, since the verdicts need the spread between seeds", least)
	}
	r := &Result{request: request, sweepSeeds: sweepSeeds}
	// The quick steps come first, so that an input they refuse costs no time.
	var calibration, ceilings, c checklist
	if err := calibration.addCalibration(request.World.Tables); err != nil {
		return nil, err
	}
	if err := r.addCeilings(ctx, runner, &ceilings); err != nil {
		return nil, err
	}
	if err := r.playMethods(ctx, runner); err != nil {
		return nil, err
	}
	if err := r.playSweeps(ctx, runner); err != nil {
		return nil, err
	}
	c.addLayers(r.sweeps)
	r.addMethods(&c)
	r.addFrontier(&c)
	c.checks = append(c.checks, ceilings.checks...)
	c.addSensitivity(r.sweeps)
	r.Checks = slices.Concat(c.checks, calibration.checks)
	return r, nil
}

func (r *Result) scenario(key string) config.Scenario {
	return r.request.Scenarios[slices.Index(Scenarios(), key)]
}

func (r *Result) playMethods(ctx context.Context, runner *sweep.Runner) (err error) {
	request := sweep.WithPolicies(r.request, policy.RejectAll, policy.AcceptAllFeasible, policy.MyopicMargin,
		policy.BidPrice, policy.SurrogateLinear, policy.RolloutTeacher, policy.Cascade)
	request.Plan.Bands = bands()
	if r.methods, err = runner.Play(ctx, "methods", request); err != nil {
		return err
	}
	r.deltas, err = deltas.Compute(ctx, r.methods, deltas.Defaults())
	return err
}

func (r *Result) playSweeps(ctx context.Context, runner *sweep.Runner) error {
	request := r.request
	request.Scenarios, request.Plan.SeedCount = []config.Scenario{r.scenario(tight), r.scenario(scarce)}, r.sweepSeeds
	runner.Reuse(r.methods, request)
	for i, s := range []sweep.Sweep{sweep.Penalty(), sweep.Terminal(), sweep.Premium()} {
		var err error
		if r.sweeps[i], err = s.Play(ctx, runner, request); err != nil {
			return fmt.Errorf("the %s sweep: %w", s.Name, err)
		}
	}
	return nil
}

// atPapersSetting reports whether all but the network, the mode and the seeds is as in the paper.
func (r *Result) atPapersSetting() bool {
	plan := &r.request.Plan
	builtin, err := config.Load(config.Default)
	if err != nil {
		return false
	}
	for _, ours := range r.request.Scenarios {
		if papers, err := builtin.Scenario(ours.Key); err != nil || !reflect.DeepEqual(ours.Scenario, papers.Scenario) {
			return false
		}
	}
	teacher, _ := rollout.Config{}.Resolve() // the paper's, which is valid
	return len(r.request.World.Departures(r.request.Scenarios...)) == 0 && plan.LoadLimit == 0 &&
		plan.Settings.LabelLimit == labelLimit && plan.Settings.Teacher == teacher
}

// onPapersStreams reports whether the methods faced the very tenders of the paper's.
func (r *Result) onPapersStreams() bool {
	plan := &r.request.Plan
	return r.request.World.Options.Mode == engine.Reference && plan.FirstSeed == firstSeed && plan.SeedCount == SeedCount
}
