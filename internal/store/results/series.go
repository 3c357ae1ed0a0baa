package results

import (
	"cmp"
	"math"

	"freightbid/internal/numeric/stats"
)

// Figure is a numeric column of the run table.
type Figure int

// The figures that studies use by name. [Results] lists the others too.
const (
	Profit Figure = iota
	Retention
	RolloutShare
	PenaltyCost
	TerminalValue
	Accepted
	NoTruck
	Infeasible
	LatencyMS
)

// figures has each column's name and its decimals in CSV.
var figures = [...]struct {
	name     string
	decimals int
}{
	Profit: {"profit", 2}, Retention: {"profit_retention_vs_rollout", 6}, RolloutShare: {"rollout_stage_share", 4},
	PenaltyCost: {"service_failure_penalty_cost", 2}, TerminalValue: {"terminal_fleet_value", 2},
	Accepted: {"accepted", 0}, NoTruck: {"no_truck", 0}, Infeasible: {"infeasible", 0}, LatencyMS: {"mean_latency_ms", 6},
	{"loads_seen", 0}, {"rejected", 0}, {"pickup_window_miss", 0}, {"delivery_window_miss", 0}, {"accept_rate", 4},
	{"revenue", 2}, {"direct_cost", 2}, {"loaded_miles", 2}, {"deadhead_miles", 2}, {"yard_delay_hours", 2},
	{"hos_rest_hours", 2}, {"profit_per_loaded_mile", 4}, {"utilization", 4}, {"surrogate_stage_share", 4},
	{"static_agreement", 6}, {"static_mae", 2}, {"static_p90_abs_error", 2},
}

// Results returns the figures that do not depend on the machine.
func Results() []Figure {
	var results []Figure
	for f := range Figure(len(figures)) {
		if f != LatencyMS {
			results = append(results, f)
		}
	}
	return results
}

// String returns the column's name.
func (f Figure) String() string { return figures[f].name }

// Decimals returns how many decimals CSV keeps.
func (f Figure) Decimals() int { return figures[f].decimals }

// Run is a row of the table.
type Run struct {
	TrainSeed, EvalSeed int64
	// Figures is indexed by Figure. One that the table lacks is NaN.
	Figures    [len(figures)]float64
	TopMarkets string
}

func compareSeeds(a, b *Run) int {
	return cmp.Or(cmp.Compare(a.TrainSeed, b.TrainSeed), cmp.Compare(a.EvalSeed, b.EvalSeed))
}

// Series is one variant's runs on one scenario, by rising seed.
type Series struct {
	Scenario string
	Variant
	Runs []*Run
}

// Values returns a figure of every run that has it.
func (s *Series) Values(f Figure) []float64 {
	var values []float64
	for _, run := range s.Runs {
		if x := run.Figures[f]; !math.IsNaN(x) {
			values = append(values, x)
		}
	}
	return values
}

// Mean returns a figure's mean, or NaN if no run has it.
func (s *Series) Mean(f Figure) float64 {
	values := s.Values(f)
	if len(values) == 0 {
		return math.NaN()
	}
	return stats.Mean(values)
}

// Paired returns two series cut down to the seed pairs that both have.
func Paired(a, b *Series) (left, right *Series) {
	left, right = &Series{Scenario: a.Scenario, Variant: a.Variant}, &Series{Scenario: b.Scenario, Variant: b.Variant}
	for i, j := 0, 0; i < len(a.Runs) && j < len(b.Runs); {
		order := compareSeeds(a.Runs[i], b.Runs[j])
		if order == 0 {
			left.Runs, right.Runs = append(left.Runs, a.Runs[i]), append(right.Runs, b.Runs[j])
		}
		if order <= 0 {
			i++
		}
		if order >= 0 {
			j++
		}
	}
	return left, right
}

// Excess returns, for each seed pair that both have, a's figure less a share of b's.
func Excess(f Figure, a *Series, share float64, b *Series) []float64 {
	a, b = Paired(a, b)
	excess := make([]float64, len(a.Runs))
	for i := range excess {
		excess[i] = a.Runs[i].Figures[f] - float64(share*b.Runs[i].Figures[f])
	}
	return excess
}

// Gains returns a's profit less b's, for each seed pair that both have.
func Gains(a, b *Series) []float64 { return Excess(Profit, a, 1, b) }
