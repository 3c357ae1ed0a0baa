package sweep

import (
	"context"
	"math"

	"freightbid/internal/command/run"
	"freightbid/internal/fault"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/store/results"
	"freightbid/policy"
)

// Sweep varies one of the three reward layers: the penalty, the terminal weight or
// the price premium. Those before it in that order keep the paper's values, and
// those after it are off. At each value it tests a gate, the paper's criterion for
// whether the layer tells good policies from simple ones.
type Sweep struct {
	Name, Symbol, Gate string
	Table              string
	Grid               []float64 // the paper's

	at func(value float64) layers
	// shortfall is by how much each seed misses the gate, in dollars. If accept-all
	// may retain 95% and earns $970 where the teacher earns $1,000, it is $20.
	shortfall func(*Point) []float64
	// strict says that a mean shortfall of zero misses the gate.
	strict bool
	layout layout
}

// Penalty sweeps ρ, the cost of accepting what no truck can serve.
func Penalty() Sweep {
	return Sweep{
		Name: "penalty", Symbol: "ρ", Gate: "myopic and bid-price earn less than accept-all",
		Table: "service_failure_penalty_sweep", Grid: []float64{0, 10, 25, 50},
		at: func(rho float64) layers { return layers{penalty: rho} },
		shortfall: func(p *Point) []float64 {
			if p.Gap(p.BidPrice) > p.Gap(p.Myopic) {
				return results.Gains(p.BidPrice, p.AcceptAll)
			}
			return results.Gains(p.Myopic, p.AcceptAll)
		},
		strict: true, layout: penaltyLayout(),
	}
}

// Terminal sweeps ω, the weight of where the fleet ends.
func Terminal() Sweep {
	return Sweep{
		Name: "terminal", Symbol: "ω", Gate: "accept-all retains at most 95% of the teacher's profit",
		Table: "terminal_value_sweep", Grid: []float64{0, 0.1, 0.25, 0.5, 1},
		at:        func(omega float64) layers { return layers{penalty: paperLayers().penalty, weight: omega} },
		shortfall: func(p *Point) []float64 { return results.Excess(results.Profit, p.AcceptAll, 0.95, p.Teacher) },
		layout:    terminalLayout(),
	}
}

// Premium sweeps the amplitude of the daily wave in prices.
func Premium() Sweep {
	return Sweep{
		Name: "premium", Symbol: "amplitude", Gate: "the best simple policy retains at most 90% of the teacher's profit",
		Table: "demand_wave_sweep", Grid: []float64{0, 0.25, 0.5, 0.75},
		at:        func(amplitude float64) layers { return layers{paperLayers().penalty, paperLayers().weight, amplitude} },
		shortfall: func(p *Point) []float64 { return results.Excess(results.Profit, p.Best, 0.90, p.Teacher) },
		layout:    premiumLayout(),
	}
}

// Point is one value of a sweep on one scenario.
type Point struct {
	Value    float64
	Scenario string // its key

	AcceptAll, Myopic, BidPrice, Teacher *results.Series
	Best                                 *results.Series // of the first three

	Met bool
	// Z is how far the gate is missed, in standard errors: negative if it is met.
	Z float64
}

// Gap is a policy's mean profit less accept-all's.
func (p *Point) Gap(s *results.Series) float64 { return profit(s) - profit(p.AcceptAll) }

// Retention is a policy's mean profit over the teacher's, or NaN unless the
// teacher earns something.
func (p *Point) Retention(s *results.Series) float64 {
	if profit(p.Teacher) <= 0 {
		return math.NaN()
	}
	return profit(s) / profit(p.Teacher)
}

func profit(s *results.Series) float64 { return s.Mean(results.Profit) }

// Results has a sweep's points, by value and then scenario.
type Results struct {
	Sweep
	Points  []Point
	heading string
}

// Play plays a request's scenarios and seeds at each value of the grid.
func (s Sweep) Play(ctx context.Context, runner *Runner, base run.Request) (*Results, error) {
	for _, value := range s.Grid {
		if base.World.Tenders != "" && s.at(value).amplitude != 0 {
			return nil, fault.Inputf("the premium changes the prices of drawn tenders, so it cannot be swept on --tenders")
		}
		if _, err := s.at(value).request(base).Check(); err != nil { // before hours go into the first
			return nil, err
		}
	}
	swept := &Results{Sweep: s, heading: Describe(base)}
	for _, value := range s.Grid {
		runs, err := s.at(value).play(ctx, runner, base)
		if err != nil {
			return nil, err
		}
		for _, scenario := range base.Scenarios {
			of := func(name string) *results.Series { return runs.Policy(scenario.Name, name) }
			swept.Points = append(swept.Points, s.judge(Point{
				Value: value, Scenario: scenario.Key, AcceptAll: of(policy.AcceptAllFeasible), Myopic: of(policy.MyopicMargin),
				BidPrice: of(policy.BidPrice), Teacher: of(policy.RolloutTeacher), Best: runs.BestSimple(scenario.Name),
			}))
		}
	}
	return swept, nil
}

func (s Sweep) judge(p Point) Point {
	shortfall := s.shortfall(&p)
	mean := stats.Mean(shortfall)
	p.Met = mean < 0 || (mean == 0 && !s.strict)
	p.Z = paired.ZScore(mean, paired.StandardError(shortfall))
	return p
}

// At returns the point at a value on the scenario with a key, or nil.
func (s *Results) At(value float64, scenario string) *Point {
	for i := range s.Points {
		if p := &s.Points[i]; p.Value == value && p.Scenario == scenario {
			return p
		}
	}
	return nil
}
