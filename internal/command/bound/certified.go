package bound

import (
	"context"
	"math"
	"slices"
	"time"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
	"freightbid/lagrangian/certified"
	"freightbid/soa"
)

// Certified is a proven upper bound, with the best plan found below it.
type Certified struct {
	Effort certified.Effort
}

// Naming implements [Method].
func (*Certified) Naming() Naming {
	return Naming{
		Title: "Certified bound", Summary: "certified_bound_summary",
		Comparison: "certified_policy_comparison", Against: "certified", Report: "certified_bound_report.md",
	}
}

// Prepare implements [Method].
func (c *Certified) Prepare(*Subject) (folder.Object, error) {
	return folder.Object{{Key: "effort", Value: c.Effort.String()}}, nil
}

type certifiedResult struct {
	*certified.Bracket
	effort           certified.Effort
	trucks, accepted int
}

// width is the gap between plan and bound as a share of the bound.
func (r *certifiedResult) width() float64 { return share(r.UpperBound-r.PlanProfit, r.UpperBound) }

// Compute implements [Method].
func (c *Certified) Compute(ctx context.Context, job *Job) (*Finding, error) {
	baselines, notes, err := trainBaselines(ctx, job)
	if err != nil {
		return nil, err
	}
	progress, stop := job.Watch(c.Naming().Title)
	defer stop()
	began := time.Now()
	bracket, err := certified.Solve(ctx, job.Instance, certified.Options{
		Effort: c.Effort, Workers: job.Workers, Progress: progress, Policies: baselines, Checkpoints: job.Out.CheckpointDir(),
	})
	if err != nil {
		return nil, err
	}
	elapsed := time.Since(began)
	result := certifiedResult{Bracket: bracket, effort: c.Effort, trucks: len(job.Instance.Trucks())}
	for _, event := range bracket.Plan {
		if event.Outcome == soa.Served {
			result.accepted++
		}
	}
	if err := folder.WriteTable(job.Out, "summary", certifiedSummary(), []summary[certifiedResult]{{&job.Subject, result, elapsed}}); err != nil {
		return nil, err
	}
	if err := folder.WriteTable(job.Out, "plan", certifiedPlan(&job.Subject), bracket.Plan); err != nil {
		return nil, err
	}
	finding := result.finding(job.Instance.Model().Options().Dispatch)
	if job.Instance.Model().OnRoad() {
		finding.Notes = []string{"The best profit with hindsight lies between the plan and the bound. Shares are of the bound. " +
			"It holds for every schedule of the road model, in any order of loads."}
	} else if rules := job.Instance.Model().Rules(); rules.FMCSA && !rules.NoHOS {
		finding.Notes = append(finding.Notes, "The bound lets each driver start rested and choose when to rest, with no weekly limit. "+
			"It holds where each truck serves its loads in the order offered, as it must in this model.")
	}
	finding.Notes = append(finding.Notes, notes...)
	return finding, writeNumbered(job.Out, "prices", certifiedPrices(&job.Subject), bracket.Prices)
}

func (r *certifiedResult) finding(dispatch engine.Dispatch) *Finding {
	who := "The engine picks each truck in the plan, but the bound would hold with a free choice too."
	if dispatch == engine.FreeDispatch {
		who = "The plan picks each truck."
	}
	return &Finding{
		Tenders: len(r.Plan), Trucks: r.trucks, Ceiling: r.UpperBound,
		Facts: []Fact{
			{"Upper bound", cents(r.UpperBound)}, {"Best plan found", cents(r.PlanProfit)},
			{"Gap, as a share of the bound", printtable.Percent(r.width())}, {"Tenders the plan serves", printtable.Count(r.accepted)},
		},
		Notes: []string{"The best profit with hindsight lies between the plan and the bound. Shares are of the bound. " + who},
	}
}

func certifiedSummary() writetable.Schema[summary[certifiedResult]] {
	type row = summary[certifiedResult]
	return writetable.Schema[row]{Name: new(Certified).Naming().Summary, Doc: "The bracket on the hindsight optimum.", Columns: slices.Concat(subjectColumns[certifiedResult](), []writetable.Column[row]{
		writetable.Float("upper_bound", "dollars", "a profit that no policy exceeds", func(r *row) engine.Dollars { return r.result.UpperBound }),
		writetable.Float("plan_profit", "dollars", "what the best plan found earns, terminal value included", func(r *row) engine.Dollars { return r.result.PlanProfit }),
		elapsedColumn[certifiedResult](),
		writetable.Float("relative_gap", "ratio", "the bound less the plan, over the bound; null unless the bound is positive", func(r *row) float64 { return r.result.width() }),
		writetable.Text("effort", "", "normal or high", func(r *row) string { return r.result.effort.String() }),
		writetable.Int("loads_seen", "tenders", "tenders offered", func(r *row) int { return len(r.result.Plan) }),
		writetable.Int("fleet_size", "trucks", "trucks in the instance", func(r *row) int { return r.result.trucks }),
		writetable.Int("accepted", "tenders", "tenders that the plan serves", func(r *row) int { return r.result.accepted }),
		writetable.Float("time_step_hours", "hours", "the step of the bound's grid of free hours", func(r *row) engine.Hours { return r.result.TimeStep }),
		writetable.Float("clock_step_hours", "hours", "the step of its grid of duty hours", func(r *row) engine.Hours { return r.result.ClockStep }),
	})}
}

func certifiedPlan(s *Subject) writetable.Schema[engine.Event] {
	type row = engine.Event
	ifServed := func(r *row, x float64) float64 {
		if r.Outcome != soa.Served {
			return math.NaN()
		}
		return x
	}
	schema := writetable.Schema[row]{Name: "certified_plan", Doc: "The plan's answer to one tender.", Columns: []writetable.Column[row]{
		loadIDColumn(s, func(r *row) int { return r.TenderID }),
		writetable.Bool("wants_accept", "", "the answer; the plan accepts only what a truck can serve", func(r *row) bool { return r.Decision.Accept }),
		writetable.OptionalText("truck_id", "", "the truck that serves it, by its id in --fleet or else its place from T0000; null if none does", func(r *row) string {
			if r.Outcome != soa.Served {
				return ""
			}
			return s.TruckID(r.Truck.ID)
		}),
		writetable.Float("empty_miles", "miles", "driven to its pickup; only in the road model", func(r *row) float64 { return ifServed(r, float64(r.AddedEmptyMiles)) }),
		writetable.Float("done_hour", "hours", "when its unloading ends; only in the road model", func(r *row) float64 { return ifServed(r, float64(r.Truck.Free)) }),
	}}
	if model := s.Instance.Model(); model != nil && !model.OnRoad() {
		return schema.Without("empty_miles", "done_hour")
	}
	return schema
}

func certifiedPrices(s *Subject) writetable.Schema[priceRow] {
	return writetable.Schema[priceRow]{Name: "certified_prices", Doc: "One tender's price at the upper bound.", Columns: []writetable.Column[priceRow]{
		loadIDColumn(s, func(r *priceRow) int { return r.place }),
		writetable.Float("lambda", "dollars", "what a truck pays to take it", func(r *priceRow) engine.Dollars { return r.item }),
	}}
}
