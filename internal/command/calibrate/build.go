package calibrate

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/numeric/stats"
)

// Options says which lanes to build.
type Options struct {
	// National adds a lane for every unquoted state pair with truck flow.
	National bool
	// ShortHaulPrice, unless 0, reprices every lane of a national network that
	// is shorter than ShortHaulMiles: it is the price of a haul of AnchorMiles.
	ShortHaulPrice float64
}

// Lane is a row of the lane table.
type Lane struct {
	Quote
	Flow      Flow
	Estimated bool // the rate is not a quote's
}

func (l *Lane) engineLane() engine.Lane {
	return engine.Lane{
		Origin: l.Origin, Destination: l.Destination, RateMidpoint: engine.Dollars(l.midpoint()),
		Scarcity: l.Scarcity, Tons: l.Flow.Tons, TonMiles: l.Flow.TonMiles,
	}
}

// estimate replaces the lane's rates by a price in whole dollars, without a band.
func (l *Lane) estimate(price float64) {
	l.Low = max(1, math.Round(price))
	l.High, l.Estimated = l.Low, true
}

// Balance is a row of the imbalance table, in thousands of tons.
type Balance struct {
	State                  string
	Outbound, Inbound, Net float64
}

// Tables is a calibrated network.
type Tables struct {
	Flows    *Flows
	Lanes    []Lane    // the quotes in their order, then the other pairs, heaviest first
	Balances []Balance // most unbalanced first
	Fit      *Fit      // nil unless national
	Warnings []string
}

// Build makes a lane of each quote, with its state pair's freight.
func Build(flows *Flows, quotes []Quote, options Options) (*Tables, error) {
	t := &Tables{Flows: flows, Balances: balances(flows.Pairs)}
	byPair := map[Pair]Flow{}
	for _, flow := range flows.Pairs {
		byPair[flow.Pair] = flow
	}
	for _, quote := range quotes {
		flow := byPair[quote.Pair]
		if quote.Miles > 0 { // in place of the mean haul between the states, which within Texas is 105 miles
			flow.TonMiles = stats.Round(flow.Tons*quote.Miles/1000, flowDecimals)
		}
		t.Lanes = append(t.Lanes, Lane{Quote: quote, Flow: flow})
	}
	if !slices.ContainsFunc(t.Lanes, func(l Lane) bool { return l.Flow.Tons > 0 }) {
		return nil, fault.Inputf("no quoted state pair has truck flow in %d, so no tender could be drawn", flows.Year)
	}
	if options.National {
		if err := t.nationalize(options.ShortHaulPrice); err != nil {
			return nil, err
		}
	}
	return t, t.check()
}

func (t *Tables) nationalize(shortHaulPrice float64) (err error) {
	if t.Fit, err = fitPrices(t.Lanes); err != nil {
		return err
	}
	quotesOn := map[Pair]int{}
	for _, lane := range t.Lanes {
		quotesOn[lane.Pair]++
	}
	// The benchmark gives each quote all of its pair's tons. Beside unquoted
	// pairs that would count California to Maryland eight times.
	for i, lane := range t.Lanes {
		t.Lanes[i].Flow = lane.Flow.divided(quotesOn[lane.Pair])
	}
	for _, flow := range t.Flows.Pairs {
		if quotesOn[flow.Pair] == 0 {
			lane := Lane{Quote: Quote{Pair: flow.Pair, MappingNote: "estimated", Scarcity: 1}, Flow: flow}
			lane.estimate(t.Fit.Price(float64(lane.engineLane().Distance())))
			t.Lanes = append(t.Lanes, lane)
		}
	}
	for i, lane := range t.Lanes {
		if miles := float64(lane.engineLane().Distance()); shortHaulPrice > 0 && miles < ShortHaulMiles {
			t.Lanes[i].estimate(t.Fit.shortHaul(miles, shortHaulPrice))
		}
	}
	return nil
}

// check refuses what the engine would refuse, and notes lanes of unknown length.
func (t *Tables) check() error {
	if len(t.Lanes) > engine.MaxLanes {
		return fault.Inputf("%d lanes, expected at most %d", len(t.Lanes), engine.MaxLanes)
	}
	for _, lane := range t.Lanes {
		name := func() string { return MarketName(lane.Origin) + " to " + MarketName(lane.Destination) }
		if err := lane.engineLane().Validate(); err != nil {
			return fault.Inputf("%s in %d: %w", name(), t.Flows.Year, err)
		}
		if !lane.Flow.measured() {
			t.Warnings = append(t.Warnings, fmt.Sprintf("%s has no tons or no ton-miles in %d; its haul counts as 1,000 miles", name(), t.Flows.Year))
		}
	}
	slices.Sort(t.Warnings)
	t.Warnings = slices.Compact(t.Warnings)
	return nil
}

func balances(flows []Flow) []Balance {
	byState := map[string]Balance{}
	add := func(state string, out, in float64) {
		b := byState[state]
		byState[state] = Balance{State: state, Outbound: b.Outbound + out, Inbound: b.Inbound + in}
	}
	for _, flow := range flows {
		add(flow.Origin, flow.Tons, 0)
		add(flow.Destination, 0, flow.Tons)
	}
	rows := slices.Collect(maps.Values(byState))
	for i, b := range rows {
		rows[i] = Balance{b.State, stats.Round(b.Outbound, flowDecimals), stats.Round(b.Inbound, flowDecimals), stats.Round(b.Outbound-b.Inbound, flowDecimals)}
	}
	slices.SortFunc(rows, func(a, b Balance) int {
		return cmp.Or(cmp.Compare(math.Abs(b.Net), math.Abs(a.Net)), cmp.Compare(a.State, b.State))
	})
	return rows
}
