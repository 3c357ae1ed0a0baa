package bound

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
	"freightbid/lagrangian"
)

// Relaxed is the bound that ignores where the trucks are.
type Relaxed struct {
	TopTerms int // rows of the table of terms
}

// Naming implements [Method].
func (*Relaxed) Naming() Naming {
	return Naming{
		Title: "Relaxed bound", Summary: "relaxed_bound_summary", Comparison: "relaxed_bound_policy_comparison",
		Against: "relaxed_bound", Report: "relaxed_bound_report.md", OmitRejected: true,
	}
}

// Prepare implements [Method].
func (m *Relaxed) Prepare(*Subject) (folder.Object, error) {
	return folder.Object{{Key: "top_load_terms", Value: m.TopTerms}}, nil
}

// Compute implements [Method].
func (m *Relaxed) Compute(ctx context.Context, job *Job) (*Finding, error) {
	began := time.Now()
	r, err := lagrangian.Relax(ctx, job.Instance)
	if err != nil {
		return nil, err
	}
	if err := folder.WriteTable(job.Out, "summary", relaxedSummary(), []relaxedRow{{&job.Subject, r, time.Since(began)}}); err != nil {
		return nil, err
	}
	slices.SortFunc(r.Terms, func(a, b lagrangian.Term) int { return cmp.Or(cmp.Compare(b.Profit, a.Profit), a.ID-b.ID) })
	top := r.Terms[:min(m.TopTerms, len(r.Terms))]
	return relaxedFinding(r), folder.WriteTable(job.Out, "load_terms", relaxedTerms(&job.Subject), top)
}

func relaxedFinding(r *lagrangian.Relaxation) *Finding {
	f := &Finding{Tenders: r.Tenders, Trucks: r.Trucks, Ceiling: r.Bound, Facts: []Fact{
		{"Relaxed bound", cents(r.Bound)},
		{"A: every profitable tender", cents(r.Total)},
		{"B: the best that fit the truck-hours", cents(r.Knapsack)},
		{"Terminal value at most", cents(r.Terminal)},
		{"Proven form of the bound", cents(r.Proven)},
	}}
	if math.IsInf(float64(r.Capacity), 1) {
		f.Notes = append(f.Notes, "B is the same as A here, because these rules put no limit on a truck's hours: "+
			"without windows it can queue any number of loads, and in reference mode without hours of service a wait can turn its time back.")
	}
	if r.Proven > r.Bound+0.005 {
		f.Ceiling = r.Proven
		f.Notes = append(f.Notes, "The paper's relaxed bound is not proven on this instance: it leaves out tenders that only a tired truck can serve, "+
			"or hours that late windows let a truck work. Shares are of the proven form.")
	}
	return f
}

type relaxedRow = summary[*lagrangian.Relaxation]

func relaxedSummary() writetable.Schema[relaxedRow] {
	type row = relaxedRow
	return writetable.Schema[row]{Name: new(Relaxed).Naming().Summary, Doc: "The relaxed bound and its parts.", Columns: slices.Concat(subjectColumns[*lagrangian.Relaxation](), []writetable.Column[row]{
		writetable.Int("loads_seen", "tenders", "tenders offered", func(r *row) int { return r.result.Tenders }),
		writetable.Int("positive_load_terms", "tenders", "profitable tenders that a fresh truck can serve", func(r *row) int { return len(r.result.Terms) }),
		writetable.Int("fleet_size", "trucks", "trucks in the instance", func(r *row) int { return r.result.Trucks }),
		writetable.Fixed("capacity_hours", "hours", "the knapsack's truck-hours; null if the rules do not limit them", 4, func(r *row) float64 {
			if hours := float64(r.result.Capacity); !math.IsInf(hours, 1) {
				return hours
			}
			return math.NaN()
		}),
		dollars("positive_profit_bound_without_terminal", "bound A, the profit of all terms", func(r *row) engine.Dollars { return r.result.Total }),
		dollars("fractional_truck_hour_bound_without_terminal", "bound B, the fractional knapsack", func(r *row) engine.Dollars { return r.result.Knapsack }),
		dollars("terminal_upper_bound", "the terminal value with every truck in the best market", func(r *row) engine.Dollars { return r.result.Terminal }),
		dollars("positive_profit_bound", "bound A plus the terminal bound, less any cost of the trucks", func(r *row) engine.Dollars { return r.result.Total + r.result.Terminal - r.result.TruckCost }),
		dollars("fractional_truck_hour_bound", "bound B plus the terminal bound, less any cost of the trucks", func(r *row) engine.Dollars { return r.result.Knapsack + r.result.Terminal - r.result.TruckCost }),
		dollars("selected_relaxed_bound", "the lesser of those two: the paper's bound", func(r *row) engine.Dollars { return r.result.Bound }),
		elapsedColumn[*lagrangian.Relaxation](),
		dollars("proven_bound", "the same bound with a filter and a capacity that hold on every instance", func(r *row) engine.Dollars { return r.result.Proven }),
	})}
}

func relaxedTerms(s *Subject) writetable.Schema[lagrangian.Term] {
	type row = lagrangian.Term
	return writetable.Schema[row]{Name: "relaxed_bound_load_terms", Doc: "One of the most profitable tenders in the relaxed bound.", Columns: []writetable.Column[row]{
		loadIDColumn(s, func(r *row) int { return r.ID }),
		writetable.Fixed("hour", "hours", "when it is offered", 2, func(r *row) engine.Hours { return r.Hour }),
		writetable.Text("origin_state", "", "its origin market", func(r *row) string { return s.marketName(r.Origin) }),
		writetable.Text("destination_state", "", "its destination market", func(r *row) string { return s.marketName(r.Destination) }),
		dollars("profit", "what serving it earns", func(r *row) engine.Dollars { return r.Profit }),
		writetable.Fixed("lower_bound_busy_hours", "hours", "loading, linehaul and unloading: its weight in the knapsack", 4, func(r *row) engine.Hours { return r.Work }),
		writetable.Fixed("fresh_truck_busy_hours", "hours", "from its hour until a fresh truck is done with it", 4, func(r *row) engine.Hours { return r.FreshBusy }),
		writetable.Fixed("profit_per_lower_bound_busy_hour", "dollars/hour", "its profit over its weight", 4, func(r *row) float64 { return float64(r.Profit) / float64(r.Work) }),
	}}
}
