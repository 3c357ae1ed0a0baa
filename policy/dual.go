package policy

import (
	"context"
	"math"

	"freightbid/engine"
)

// hoursPerDay is the period of the dual prices.
const hoursPerDay = 24

// DualTables are the tables behind dual_price and dual_price_vf, the policies of
// A. Chandrasekaran's follow-up paper (arXiv:2607.16891). Both are indexed by market.
type DualTables struct {
	Origins []OriginPrices
	Overall MeanPrice
	// ValueToGo is W: what a truck can still earn, net of prices, from each hour
	// up to and including the horizon.
	ValueToGo [][]engine.Dollars
}

// OriginPrices are the mean prices of the tenders from one market.
type OriginPrices struct {
	ByHour [hoursPerDay]MeanPrice // of the day; shrunk towards AllDay
	AllDay MeanPrice
}

// MeanPrice is the mean Lagrangian price λ of some tenders. It is unknown if there
// were none.
type MeanPrice struct {
	Price   engine.Dollars
	Tenders int
}

// price is the most specific mean that is known for a tender.
func (d *DualTables) price(t *engine.Tender) engine.Dollars {
	origin := &d.Origins[t.Origin]
	if mean := origin.ByHour[int(t.Hour)%hoursPerDay]; mean.Tenders > 0 {
		return mean.Price
	}
	if origin.AllDay.Tenders > 0 {
		return origin.AllDay.Price
	}
	return d.Overall.Price
}

// valueToGo is W in a market at about the hour that a tender would be done.
func (d *DualTables) valueToGo(m engine.Market, t *engine.Tender) engine.Dollars {
	const milesPerHour, otherHours = 50, 3
	byHour := d.ValueToGo[m]
	done := math.Ceil(float64(t.Hour) + float64(t.Distance)/milesPerHour + otherHours)
	return byHour[min(int(done), len(byHour)-1)]
}

// dualPolicy accepts a tender whose profit covers its price, given what the move
// between its markets gains.
func dualPolicy(ctx context.Context, setup *Setup, move func(*DualTables, *engine.Tender) engine.Dollars) (engine.Policy, error) {
	tables, err := setup.DualTables(ctx)
	if err != nil {
		return nil, err
	}
	return engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		if !s.Feasible() {
			return threshold(unservable), nil
		}
		t := &s.Tender
		return threshold(t.Profit - tables.price(t) + move(tables, t)), nil
	}), nil
}

func newDualPrice(ctx context.Context, setup *Setup, _ Variant) (engine.Policy, error) {
	m := setup.Model()
	weight, horizon := engine.Dollars(m.Scenario().TerminalWeight), engine.Hours(m.Scenario().HorizonHours)
	return dualPolicy(ctx, setup, func(_ *DualTables, t *engine.Tender) engine.Dollars {
		return engine.Dollars(weight * (m.Value(t.Destination) - m.Value(t.Origin)) * engine.Dollars(min(1, t.Hour/horizon)))
	})
}

func newDualPriceVF(ctx context.Context, setup *Setup, _ Variant) (engine.Policy, error) {
	return dualPolicy(ctx, setup, func(d *DualTables, t *engine.Tender) engine.Dollars {
		return d.valueToGo(t.Destination, t) - d.valueToGo(t.Origin, t)
	})
}
