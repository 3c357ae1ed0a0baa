package paper

import (
	"context"
	"fmt"

	"freightbid/engine"
	"freightbid/exactdp"
	"freightbid/internal/command/sweep"
	"freightbid/lagrangian"
	"freightbid/policy"
	"freightbid/study"
)

// addCeilings checks the two tables of hindsight ceilings. They describe one
// stream, so that stream is played in reference mode whatever the study's.
func (r *Result) addCeilings(ctx context.Context, runner *sweep.Runner, c *checklist) error {
	if err := r.addExact(ctx, c); err != nil {
		return fmt.Errorf("the exact ceiling: %w", err)
	}
	c.table = "bounds"
	for _, row := range []boundRow{
		{tight, 995, 2_377_500, 53.6, 1_885_043, 67.6, 20.7, []int{30, 20}},
		{scarce, 1154, 2_675_525, 39.8, 1_623_084, 65.7, 39.3, []int{30}},
	} {
		if err := r.addBounds(ctx, runner, c, row); err != nil {
			return fmt.Errorf("the bounds on %s: %w", row.key, err)
		}
	}
	return nil
}

// papersStream returns the first tenders of the paper's first evaluation seed (all
// if limit is 0), and what some policies earn on them.
func (r *Result) papersStream(ctx context.Context, key string, limit int, policies ...string) (engine.Instance, []study.Run, error) {
	w := *r.request.World
	w.Options.Mode, w.Options.Scale = engine.Reference, 1
	model, err := w.Model(r.scenario(key).Scenario)
	if err != nil {
		return engine.Instance{}, nil, err
	}
	plan := sweep.WithPolicies(r.request, policies...).Plan
	plan.Models, plan.FirstSeed, plan.SeedCount, plan.LoadLimit = []*engine.Model{model}, firstSeed, 1, limit
	results, err := plan.Run(ctx)
	if err != nil {
		return engine.Instance{}, nil, err
	}
	instance := model.Instance(firstSeed + 1)
	if limit > 0 {
		instance = instance.WithLimit(limit)
	}
	return instance, results.Cells[0].Runs, nil
}

func share(part, whole engine.Dollars) float64 { return 100 * float64(part/whole) }

func (r *Result) addExact(ctx context.Context, c *checklist) error {
	const loads = 12
	instance, runs, err := r.papersStream(ctx, tight, loads, policy.AcceptAllFeasible, policy.RolloutTeacher)
	if err != nil {
		return err
	}
	best, err := exactdp.Solve(ctx, instance, exactdp.Options{})
	if err != nil {
		return err
	}
	c.table = "exact"
	c.exact("tight, 12 tenders: hindsight profit", whole(53_419, dollars), float64(best.Profit))
	c.exact("tight, 12 tenders: accept-all's share of it", percentage(100), share(runs[0].Profit, best.Profit))
	c.exact("tight, 12 tenders: teacher's share of it", percentage(90), share(runs[1].Profit, best.Profit))
	return nil
}

// boundRow is a row of the paper's table of bounds.
type boundRow struct {
	key                                          string
	loads                                        float64
	relaxed, ofRelaxed, lagrangian, ofLagrangian float64
	tightening                                   float64
	// The iterations of the author's runs, each from the best prices of the last.
	iterations []int
}

func (r *Result) addBounds(ctx context.Context, runner *sweep.Runner, c *checklist, row boundRow) error {
	set, stop := runner.Watch("bounding " + row.key)
	defer stop()
	instance, runs, err := r.papersStream(ctx, row.key, r.request.Plan.LoadLimit, policy.RolloutTeacher)
	if err != nil {
		return err
	}
	relaxed, err := lagrangian.Relax(ctx, instance)
	if err != nil {
		return err
	}
	bound, err := r.lagrangianBound(ctx, instance, row.iterations, set)
	if err != nil {
		return err
	}
	at, teacher := row.key+": ", runs[0].Profit
	c.exact(at+"tenders", whole(row.loads, count), float64(relaxed.Tenders))
	c.exact(at+"relaxed bound", whole(row.relaxed, dollars), float64(relaxed.Bound))
	c.exact(at+"teacher's share of the relaxed bound", percentage(row.ofRelaxed), share(teacher, relaxed.Bound))
	c.exact(at+"Lagrangian bound", whole(row.lagrangian, dollars), float64(bound))
	c.exact(at+"teacher's share of the Lagrangian bound", percentage(row.ofLagrangian), share(teacher, bound))
	c.exact(at+"tightening", percentage(row.tightening), share(relaxed.Bound-bound, relaxed.Bound))
	if row.key == scarce { // once, after the last row
		c.claim("the proof of the Lagrangian bound covers these rules", lagrangian.Proven(instance.Model().Rules()),
			"with windows and rests, rounding clocks down can hurt a truck; see fbb bound certified")
	}
	return nil
}

// lagrangianBound iterates in stages, each starting from the best prices of the last.
func (r *Result) lagrangianBound(ctx context.Context, instance engine.Instance, stages []int, progress func(done, total int)) (engine.Dollars, error) {
	total := 0
	for _, iterations := range stages {
		total += iterations
	}
	options := lagrangian.Options{StepScale: 100, Workers: r.request.Plan.Workers}
	options.Observe = func(soFar *lagrangian.Result) error {
		progress(options.Offset+len(soFar.Trajectory), total)
		return nil
	}
	var bound engine.Dollars
	for _, iterations := range stages {
		options.Iterations = iterations
		result, err := lagrangian.Solve(ctx, instance, options)
		if err != nil {
			return 0, err
		}
		bound, options.Prices, options.Offset = result.Bound, result.Prices, options.Offset+options.Iterations
	}
	return bound, nil
}
