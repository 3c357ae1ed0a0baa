package bound

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"freightbid/engine"
	"freightbid/internal/store/checkpoint"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
	"freightbid/lagrangian"
)

// Lagrangian is the paper's bound by a price on each tender.
type Lagrangian struct {
	Iterations, Offset int
	StepScale          float64
	PricesFile         string // a warm start, or ""
	FleetLimit         int    // zero for none

	// Figures from other runs to set beside the bound; zero for none.
	RelaxedReference, RolloutReference engine.Dollars
	// Log, if not nil, gets a line for each iteration.
	Log io.Writer

	warm warmStart
}

// Naming implements [Method].
func (*Lagrangian) Naming() Naming {
	return Naming{
		Title: "Lagrangian bound", Summary: "lagrangian_bound_summary", Comparison: "lagrangian_bound_policy_comparison",
		Against: "lagrangian_bound", Report: "lagrangian_bound_report.md",
	}
}

// Prepare implements [Method].
func (m *Lagrangian) Prepare(subject *Subject) (_ folder.Object, err error) {
	if m.FleetLimit > 0 {
		subject.Instance = firstTrucks(subject.Instance, m.FleetLimit)
	}
	if m.PricesFile != "" {
		if m.warm, err = readWarmStart(m.PricesFile, subject); err != nil {
			return nil, err
		}
	}
	return folder.Object{
		{Key: "iterations", Value: m.Iterations},
		{Key: "step_scale", Value: m.StepScale},
		{Key: "iter_offset", Value: m.Offset},
		{Key: "fleet_limit", Value: m.FleetLimit},
		{Key: "initial_duals_sha256", Value: m.warm.sha256},
	}, nil
}

// firstTrucks keeps n trucks, market by market in the order of their names.
func firstTrucks(instance engine.Instance, n int) engine.Instance {
	trucks, network := instance.Trucks(), instance.Model().Network()
	slices.SortStableFunc(trucks, func(a, b engine.Truck) int {
		return cmp.Compare(network.MarketName(a.Market), network.MarketName(b.Market))
	})
	return instance.WithTrucks(trucks[:min(n, len(trucks))])
}

type lagrangianResult struct {
	*lagrangian.Result
	trucks    int
	stepScale float64
}

// Compute implements [Method]. It goes on from the folder's checkpoint if there is one.
func (m *Lagrangian) Compute(ctx context.Context, job *Job) (*Finding, error) {
	saver := checkpoint.In(job.Out.CheckpointDir(), "lagrangian")
	var resumed *lagrangian.Result
	found, err := saver.Load(&resumed)
	if !found && err == nil {
		resumed, err = loadFirstVersion(ctx, job)
	}
	if err != nil {
		return nil, err
	}
	progress, stop := func(int, int) {}, func() {}
	if m.Log == nil {
		progress, stop = job.Watch(m.Naming().Title)
	}
	defer stop()
	result, err := lagrangian.Solve(ctx, job.Instance, lagrangian.Options{
		Iterations: m.Iterations, StepScale: m.StepScale, Offset: m.Offset, Prices: m.warm.prices, Workers: job.Workers, Resume: resumed,
		Observe: func(r *lagrangian.Result) error {
			progress(len(r.Trajectory), m.Iterations)
			m.log(r.Trajectory)
			if ctx.Err() == nil && !saver.Due() {
				return nil
			}
			return saver.Save(r)
		},
	})
	if err != nil {
		return nil, err
	}
	r := lagrangianResult{result, len(job.Instance.Trucks()), m.StepScale}
	f := m.finding(r, job.Instance.Model())
	if resumed != nil {
		f.Notes = append(f.Notes, fmt.Sprintf("Resumed from the checkpoint after iteration %d.", len(resumed.Trajectory)))
	}
	return f, r.write(job)
}

func (m *Lagrangian) log(trajectory []lagrangian.Iteration) {
	if last := trajectory[len(trajectory)-1]; m.Log != nil {
		fmt.Fprintf(m.Log, "iteration %d: bound %s, %d tenders overused, mean price %s\n", len(trajectory), cents(last.Bound), last.Overuse, cents(last.MeanPrice))
	}
}

func (m *Lagrangian) finding(r lagrangianResult, model *engine.Model) *Finding {
	f := &Finding{Tenders: len(r.Prices), Trucks: r.trucks, Ceiling: r.Bound, Facts: []Fact{
		{"Lagrangian bound", cents(r.Bound)},
		{"At the starting prices", cents(r.Trajectory[0].Bound)},
		{"Iterations", printtable.Count(len(r.Trajectory))},
		{"Tenders that several trucks took", printtable.Count(r.Overuse)},
	}}
	if !lagrangian.Proven(model.Rules()) {
		f.Notes = append(f.Notes, "This is the paper's bound, and its proof has a hole: it rounds a truck's clocks down, which can cost the truck a load, "+
			"so the optimum may lie above it. For a proven ceiling run fbb bound certified.")
	}
	if m.PricesFile != "" {
		f.Notes = append(f.Notes, m.warm.describe(m.PricesFile))
	}
	if given := m.RelaxedReference; given != 0 {
		f.Facts = append(f.Facts, Fact{"Relaxed bound, as given", cents(given)}, Fact{"Tighter than that by", printtable.Percent(share(given-r.Bound, given))})
	}
	if given := m.RolloutReference; given != 0 {
		f.Facts = append(f.Facts, Fact{"Teacher's profit, as given", cents(given)}, Fact{"Its share of the bound", printtable.Percent(share(given, r.Bound))})
		if given > r.Bound {
			f.Notes = append(f.Notes, "The given profit of the teacher is above the bound: either it is for another instance, or the bound fails on this one.")
		}
	}
	return f
}

// numbered is a row with its place in a list, from 0.
type numbered[T any] struct {
	place int
	item  T
}

func writeNumbered[T any](out *folder.Folder, key string, schema writetable.Schema[numbered[T]], items []T) error {
	rows := make([]numbered[T], len(items))
	for i, item := range items {
		rows[i] = numbered[T]{i, item}
	}
	return folder.WriteTable(out, key, schema, rows)
}

func (r lagrangianResult) write(job *Job) error {
	row := summary[lagrangianResult]{&job.Subject, r, r.Trajectory[len(r.Trajectory)-1].Elapsed}
	if err := folder.WriteTable(job.Out, "summary", lagrangianSummary(), []summary[lagrangianResult]{row}); err != nil {
		return err
	}
	if err := writeNumbered(job.Out, "dual_trajectory", trajectorySchema(), r.Trajectory); err != nil {
		return err
	}
	if err := writeNumbered(job.Out, "dual_prices", bestPrices(&job.Subject), r.Prices); err != nil {
		return err
	}
	return writeNumbered(job.Out, "next_dual_prices", nextPrices(&job.Subject), r.Next)
}

func lagrangianSummary() writetable.Schema[summary[lagrangianResult]] {
	type row = summary[lagrangianResult]
	return writetable.Schema[row]{Name: new(Lagrangian).Naming().Summary, Doc: "The result of the subgradient method.", Columns: slices.Concat(subjectColumns[lagrangianResult](), []writetable.Column[row]{
		writetable.Int("loads_seen", "tenders", "tenders offered", func(r *row) int { return len(r.result.Prices) }),
		writetable.Int("fleet_size_evaluated", "trucks", "trucks, after any limit", func(r *row) int { return r.result.trucks }),
		writetable.Int("iterations", "iterations", "evaluations of the bound", func(r *row) int { return len(r.result.Trajectory) }),
		writetable.Float("step_scale", "dollars", "the step of iteration n is this over sqrt(n + offset)", func(r *row) float64 { return r.result.stepScale }),
		dollars("initial_bound_L0", "the bound at the starting prices", func(r *row) engine.Dollars { return r.result.Trajectory[0].Bound }),
		dollars("best_bound", "the least bound seen", func(r *row) engine.Dollars { return r.result.Bound }),
		writetable.Int("best_iteration_overuse_count", "tenders", "tenders that several trucks took at its prices", func(r *row) int { return r.result.Overuse }),
		elapsedColumn[lagrangianResult](),
		writetable.Bool("proven", "", "whether the bound is sure to be a ceiling under the rules in force", func(r *row) bool {
			return lagrangian.Proven(r.Instance.Model().Rules())
		}),
	})}.Without("scenario_config_path")
}

func trajectorySchema() writetable.Schema[numbered[lagrangian.Iteration]] {
	type row = numbered[lagrangian.Iteration]
	return writetable.Schema[row]{Name: "lagrangian_dual_trajectory", Doc: "One iteration, before its step.", Columns: []writetable.Column[row]{
		writetable.Int("iteration", "", "its number, from 1", func(r *row) int { return r.place + 1 }),
		dollars("bound", "the bound at its prices", func(r *row) engine.Dollars { return r.item.Bound }),
		writetable.Int("overuse_count", "tenders", "tenders that several trucks took", func(r *row) int { return r.item.Overuse }),
		writetable.Fixed("average_dual", "dollars", "the mean price", 4, func(r *row) engine.Dollars { return r.item.MeanPrice }),
		writetable.Fixed("elapsed_seconds", "seconds", "time since the run began", 4, func(r *row) float64 { return r.item.Elapsed.Seconds() }),
	}}
}

type priceRow = numbered[engine.Dollars]

func bestPrices(s *Subject) writetable.Schema[priceRow] {
	return writetable.Schema[priceRow]{Name: "lagrangian_dual_prices", Doc: "One tender's price at the least bound.", Columns: []writetable.Column[priceRow]{
		loadIDColumn(s, func(r *priceRow) int { return r.place }),
		writetable.Fixed("lambda", "dollars", "what a truck pays to take it", 4, func(r *priceRow) engine.Dollars { return r.item }),
	}}
}

func nextPrices(s *Subject) writetable.Schema[priceRow] {
	schema := bestPrices(s)
	schema.Name, schema.Doc = "lagrangian_duals_checkpoint", "One tender's price after the last step, from which a longer run can go on."
	return schema
}
