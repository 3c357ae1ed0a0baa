package certified

import (
	"freightbid/engine"
	"freightbid/internal/store/checkpoint"
)

// reached is all that a stage hands on to the next.
type reached struct {
	Stages                     int
	Bound, TimeStep, ClockStep float64
	Prices                     []float64
	Profit                     engine.Dollars
	Plan                       []engine.Event
}

// runStages does those stages that the checkpoint does not have.
func (s *search) runStages(stages []func() error, saved *checkpoint.File) error {
	var r reached
	if found, err := saved.Load(&r); err != nil {
		return err
	} else if found {
		if s.best = (ceiling{r.Bound, r.Prices, r.TimeStep, r.ClockStep}); s.planner != nil {
			s.planner.profit, s.planner.plan = r.Profit, r.Plan
		}
	}
	for r.Stages < len(stages) {
		if err := stages[r.Stages](); err != nil {
			return err
		}
		if r = (reached{Stages: r.Stages + 1, Bound: s.best.bound, TimeStep: s.best.timeStep, ClockStep: s.best.clockStep, Prices: s.best.prices}); s.planner != nil {
			r.Profit, r.Plan = s.planner.profit, s.planner.plan
		}
		if err := saved.Save(r); err != nil {
			return err
		}
	}
	return nil
}
