package study

import (
	"cmp"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
	"freightbid/policy"
)

// Summary is one entry's results on one scenario, over all seeds. Each figure is
// a mean unless its name says otherwise, and NaN if no run has it.
type Summary struct {
	Scenario string
	Model    int // its place in the plan
	Entry
	Runs int

	Profit, ProfitStdDev engine.Dollars
	ProfitHalfWidth      engine.Dollars // of the mean's 95% interval

	Retention, MinRetention, MaxRetention float64

	Latency, P95Latency          float64 // nanoseconds
	RolloutShare, SurrogateShare float64
	ShareOverDeadline            float64

	Accepted, NoTruck, Infeasible       float64
	PickupMisses, DeliveryMisses        float64
	AcceptRate                          float64
	DeadheadMiles, YardDelay, RestHours float64
	PenaltyCost, TerminalValue          float64 // dollars
	TruckCost                           float64 // dollars

	// The rates of [engine.Totals].
	ServiceRate, EmptyShare, MilesPerTruckWeek                    float64
	RevenuePerTruckWeek, RevenuePerLoadedMile, ProfitPerTruckWeek float64

	Agreement, MAE, P90AbsError float64 // of the surrogate
}

// Summarizer summarises cells as they come, keeping only each run's profit. The
// order of the cells does not matter. The zero value is ready for native mode.
type Summarizer struct {
	// Mode is the cells' mode. Reference mode rounds as the reference does.
	Mode    engine.Mode
	tallies []*tally
	byKey   map[key]*tally
}

type key struct {
	scenario string
	model    int
	entry    Entry
}

type tally struct {
	Summary
	profits []float64
	means   [averages]stats.RunningMean
}

// average is a field of a summary and one run's value of it.
type average struct {
	field *float64
	value float64
}

const averages = 27

func (s *Summary) averages(mode engine.Mode, r *Run, fit *policy.Fit) [averages]average {
	return [...]average{
		{&s.Retention, asRead(mode, r.Retention, 6)},
		{&s.Latency, r.Latency.Mean},
		{&s.P95Latency, r.Latency.P95},
		{&s.RolloutShare, asRead(mode, r.RolloutShare(), 4)},
		{&s.SurrogateShare, asRead(mode, r.SurrogateShare(), 4)},
		{&s.ShareOverDeadline, r.ShareOverDeadline()},
		{&s.Accepted, float64(r.Accepted)},
		{&s.NoTruck, float64(r.NoTruck)},
		{&s.Infeasible, float64(r.Infeasible())},
		{&s.PickupMisses, float64(r.PickupMisses)},
		{&s.DeliveryMisses, float64(r.DeliveryMisses)},
		{&s.AcceptRate, asRead(mode, r.AcceptRate(), 4)},
		{&s.DeadheadMiles, asRead(mode, r.DeadheadMiles, 2)},
		{&s.YardDelay, asRead(mode, r.YardDelay, 2)},
		{&s.RestHours, asRead(mode, r.RestHours, 2)},
		{&s.PenaltyCost, asRead(mode, r.PenaltyCost, 2)},
		{&s.TerminalValue, asRead(mode, r.TerminalValue, 2)},
		{&s.TruckCost, asRead(mode, r.TruckCost, 2)},
		{&s.ServiceRate, r.Counted.ServiceRate()},
		{&s.EmptyShare, r.Counted.EmptyShare()},
		{&s.MilesPerTruckWeek, r.Counted.MilesPerTruckWeek()},
		{&s.RevenuePerTruckWeek, r.Counted.RevenuePerTruckWeek()},
		{&s.RevenuePerLoadedMile, r.Counted.RevenuePerLoadedMile()},
		{&s.ProfitPerTruckWeek, r.Counted.ProfitPerTruckWeek()},
		{&s.Agreement, asRead(mode, fit.Agreement, 6)},
		{&s.MAE, asRead(mode, fit.MAE, 2)},
		{&s.P90AbsError, asRead(mode, fit.P90AbsError, 2)},
	}
}

// Add counts a cell's runs.
func (s *Summarizer) Add(cell *Cell) {
	nan := math.NaN()
	fit := cmp.Or(cell.Fit, &policy.Fit{Agreement: nan, MAE: engine.Dollars(nan), P90AbsError: engine.Dollars(nan)})
	for i := range cell.Runs {
		run := &cell.Runs[i]
		t := s.tallyOf(key{cell.Scenario, cell.Model, run.Entry})
		t.profits = append(t.profits, asRead(s.Mode, run.Profit, 2))
		for k, a := range t.averages(s.Mode, run, fit) {
			if !math.IsNaN(a.value) {
				t.means[k].Add(a.value)
			}
		}
		// A comparison with NaN is false, so the first retention replaces it.
		if r := asRead(s.Mode, run.Retention, 6); !math.IsNaN(r) {
			if !(t.MinRetention <= r) {
				t.MinRetention = r
			}
			if !(t.MaxRetention >= r) {
				t.MaxRetention = r
			}
		}
	}
}

func (s *Summarizer) tallyOf(k key) *tally {
	t := s.byKey[k]
	if t == nil {
		t = &tally{Summary: Summary{Scenario: k.scenario, Model: k.model, Entry: k.entry, MinRetention: math.NaN(), MaxRetention: math.NaN()}}
		if s.byKey == nil {
			s.byKey = map[key]*tally{}
		}
		s.byKey[k], s.tallies = t, append(s.tallies, t)
	}
	return t
}

// Summaries returns the summaries by scenario name. Within a scenario the paper's
// cheap policies come first, the cascade and the teacher last, and any others
// between them in the plan's order.
func (s *Summarizer) Summaries() []Summary {
	summaries := make([]Summary, len(s.tallies))
	for i, t := range s.tallies {
		summaries[i] = t.summary(s.Mode)
	}
	slices.SortStableFunc(summaries, func(a, b Summary) int {
		return cmp.Or(cmp.Compare(a.Scenario, b.Scenario), cmp.Compare(a.Model, b.Model), cmp.Compare(rank(a.Policy), rank(b.Policy)))
	})
	return summaries
}

func (t *tally) summary(mode engine.Mode) Summary {
	s := t.Summary
	for k, a := range s.averages(mode, new(Run), new(policy.Fit)) {
		if *a.field = t.means[k].Mean(); t.means[k].Count() == 0 {
			*a.field = math.NaN()
		}
	}
	critical := stats.TCritical
	if mode == engine.Reference {
		critical = stats.TCriticalReference
	}
	s.Runs = len(t.profits)
	s.Profit, s.ProfitStdDev = engine.Dollars(stats.Mean(t.profits)), engine.Dollars(stats.StdDev(t.profits))
	s.ProfitHalfWidth = engine.Dollars(critical(s.Runs-1) * float64(s.ProfitStdDev) / math.Sqrt(float64(s.Runs)))
	return s
}

func rank(name string) int {
	const others = ""
	order := []string{
		policy.RejectAll, policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice, policy.SurrogateLinear,
		others, policy.Cascade, policy.RolloutTeacher,
	}
	if !slices.Contains(order, name) {
		name = others
	}
	return slices.Index(order, name)
}
