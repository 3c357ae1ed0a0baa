package policy

import (
	"context"
	"fmt"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/numeric/stats"
	"freightbid/lagrangian"
)

// DualTables returns the tables that the settings supply. Otherwise the first call
// fits them to the prices of the training stream, after the paper's 30 iterations.
func (s *Setup) DualTables(ctx context.Context) (*DualTables, error) {
	if s.trainer.duals != nil {
		return s.trainer.duals, nil
	}
	const mostValues = 1 << 24 // 130 MB for each seed in play
	if model := s.Model(); model.Network().Markets()*(model.Scenario().HorizonHours+1) > mostValues {
		return nil, fault.Inputf("the dual tables have a value for each of %d markets and %d hours, which is above the limit of %d in all; shorten --horizon, or use larger markets",
			model.Network().Markets(), model.Scenario().HorizonHours, mostValues)
	}
	return s.duals.get(ctx, func(ctx context.Context) (*DualTables, error) {
		// A study's other workers have cells of their own to fit.
		prices, err := lagrangian.Prices(ctx, s.training, lagrangian.Options{Iterations: 30, StepScale: 100, Workers: 1})
		if err != nil {
			return nil, fmt.Errorf("fitting the dual tables: %w", err)
		}
		return fitDualTables(s.training.Model(), s.training.AllTenders(), prices), nil
	})
}

// fitDualTables rounds the tables as their CSV files do, so that saving them
// changes no decision.
func fitDualTables(model *engine.Model, tenders []engine.Tender, prices []engine.Dollars) *DualTables {
	d := &DualTables{Origins: make([]OriginPrices, model.Network().Markets())}
	d.fitPrices(tenders, prices)
	d.fitValueToGo(model, tenders, prices)
	return d
}

func rounded(x engine.Dollars, decimals int) engine.Dollars {
	return engine.Dollars(stats.Round(float64(x), decimals))
}

func (d *DualTables) fitPrices(tenders []engine.Tender, prices []engine.Dollars) {
	for i := range tenders {
		origin := &d.Origins[tenders[i].Origin]
		for _, sum := range []*MeanPrice{&origin.ByHour[int(tenders[i].Hour)%hoursPerDay], &origin.AllDay, &d.Overall} {
			sum.Price += prices[i]
			sum.Tenders++
		}
	}
	// average turns a sum into a mean, as if it held more tenders at a prior price.
	average := func(sum *MeanPrice, more int, prior engine.Dollars) (exact engine.Dollars) {
		if sum.Tenders > 0 {
			exact = (sum.Price + engine.Dollars(engine.Dollars(more)*prior)) / engine.Dollars(sum.Tenders+more)
			sum.Price = rounded(exact, 4)
		}
		return exact
	}
	const shrinkage = 5
	average(&d.Overall, 0, 0)
	for m := range d.Origins {
		origin := &d.Origins[m]
		allDay := average(&origin.AllDay, 0, 0)
		for hour := range origin.ByHour {
			average(&origin.ByHour[hour], shrinkage, allDay)
		}
	}
}

// fitValueToGo works back from the horizon, through tenders in order of their hours.
func (d *DualTables) fitValueToGo(model *engine.Model, tenders []engine.Tender, prices []engine.Dollars) {
	horizon := model.Scenario().HorizonHours
	for m := range d.Origins {
		d.ValueToGo = append(d.ValueToGo, make([]engine.Dollars, horizon+1))
		d.ValueToGo[m][horizon] = model.TerminalValue(engine.Market(m))
	}
	for hour, i := horizon-1, len(tenders)-1; hour >= 0; hour-- {
		for _, byHour := range d.ValueToGo {
			byHour[hour] = byHour[hour+1]
		}
		for ; i >= 0 && int(tenders[i].Hour) == hour; i-- {
			t := &tenders[i]
			best := &d.ValueToGo[t.Origin][hour]
			*best = max(*best, t.Margin()-prices[i]+d.valueToGo(t.Destination, t))
		}
	}
	for _, byHour := range d.ValueToGo {
		for hour, value := range byHour {
			byHour[hour] = rounded(value, 2)
		}
	}
}
