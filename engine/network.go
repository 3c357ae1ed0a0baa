package engine

import (
	"math"
	"slices"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/rng"
	"freightbid/internal/road"
	"freightbid/soa"
)

// Lane is a row of the lane table.
type Lane struct {
	Origin, Destination string
	RateMidpoint        Dollars
	Scarcity            float64
	Tons, TonMiles      float64 // in FAF's units: thousands of tons, millions of ton-miles
}

// Distance is the lane's mean haul, or 1,000 miles if it has no recorded flow.
func (l Lane) Distance() Miles {
	if l.Tons <= 0 || l.TonMiles <= 0 {
		return 1000
	}
	return Miles(1000 * l.TonMiles / l.Tons)
}

// Validate reports a lane that cannot be simulated.
func (l Lane) Validate() error {
	const maxFlow = 1e18
	if l.Origin == "" || l.Destination == "" {
		return fault.Inputf("the origin or destination is empty")
	}
	return firstError(
		within("rate_midpoint", l.RateMidpoint, 0, MaxDollars),
		within("scarcity_multiplier", l.Scarcity, 0, maxFactor),
		within("tons", l.Tons, 0, maxFlow),
		within("ton-miles", l.TonMiles, 0, maxFlow),
		within("the distance, 1000 × ton-miles / tons,", l.Distance(), 0, maxMiles),
	)
}

// Network is a lane table and the markets that it joins. It does not change.
type Network struct {
	name     string
	lanes    []Lane
	markets  []string
	index    map[string]Market
	firstOf  map[[2]Market]int // the first lane between two markets
	origins  []Market
	outbound []float64 // b(m)
	signal   []float64 // V(m) / σ, for the markets that lanes join

	// These put it on the map; see [Network.WithPlaces].
	atlas  *road.Atlas
	places []Place
	find   func(market string) (Place, error)
	zones  []zone
	// A network of areas has these in place of lanes, by market.
	inbound      []float64
	destinations []rng.Alias
}

// NewNetwork builds a network. netOutbound is each market's tons out less tons
// in; it may omit markets and hold others.
func NewNetwork(name string, lanes []Lane, netOutbound map[string]float64) (*Network, error) {
	if len(lanes) == 0 || len(lanes) > MaxLanes {
		return nil, fault.Inputf("%d lanes, expected 1 to %d", len(lanes), MaxLanes)
	}
	var names []string
	for i, lane := range lanes {
		if err := lane.Validate(); err != nil {
			return nil, fault.Inputf("lane %d: %w", i+1, err)
		}
		names = append(names, lane.Origin, lane.Destination)
	}
	slices.Sort(names)
	n, err := (&Network{name: name, lanes: slices.Clone(lanes)}).WithMarkets(slices.Compact(names)...)
	if err != nil {
		return nil, err
	}

	n.outbound, n.firstOf = make([]float64, len(n.markets)), map[[2]Market]int{}
	for _, lane := range lanes {
		n.outbound[n.index[lane.Origin]] += lane.Tons
		n.origins = append(n.origins, n.index[lane.Origin])
	}
	for i, lane := range slices.Backward(lanes) {
		n.firstOf[[2]Market{n.index[lane.Origin], n.index[lane.Destination]}] = i
	}
	slices.Sort(n.origins)
	n.origins = slices.Clip(slices.Compact(n.origins))
	return n, n.setSignal(netOutbound)
}

func (n *Network) setSignal(netOutbound map[string]float64) error {
	largestNet := 0.0
	for _, net := range netOutbound {
		largestNet = max(largestNet, math.Abs(net))
	}
	if math.IsNaN(largestNet) || math.IsInf(largestNet, 0) {
		return fault.Inputf("a market's net outbound tons are %v, expected a finite number", largestNet)
	}
	share := func(x, largest float64) float64 {
		if largest == 0 {
			return 0
		}
		return x / largest
	}
	largest := slices.Max(n.outbound)
	for m, name := range n.markets {
		n.signal = append(n.signal, signalOf(share(n.outbound[m], largest), share(netOutbound[name], largestNet)))
	}
	return nil
}

// signalOf takes a market's outbound and net outbound tons, as shares of the largest.
func signalOf(outbound, net float64) float64 {
	intensity := float64(2*outbound) - 1
	return float64(0.70*intensity) + float64(0.30*net)
}

// WithMarkets returns the network with any of the named markets that it lacks
// added at the end. No lane touches an added market, and its value is zero.
func (n *Network) WithMarkets(names ...string) (*Network, error) {
	wider := *n
	wider.markets, wider.index = nil, map[string]Market{}
	for _, name := range slices.Concat(n.markets, names) {
		if _, known := wider.index[name]; known {
			continue
		}
		if len(wider.markets) == soa.MaxMarkets {
			return nil, fault.Inputf("more than %d markets", soa.MaxMarkets)
		}
		wider.index[name] = Market(len(wider.markets))
		wider.markets = append(wider.markets, name)
	}
	if wider.atlas != nil {
		return &wider, wider.locate()
	}
	return &wider, nil
}

// Name says where the network came from.
func (n *Network) Name() string { return n.name }

// Lanes returns a copy of the lane table.
func (n *Network) Lanes() []Lane { return slices.Clone(n.lanes) }

// Markets returns the number of markets. They are numbered from zero: those of
// the lanes by sorted name, then any added ones.
func (n *Network) Markets() int { return len(n.markets) }

// MarketName returns a market's name, such as the state code "06".
func (n *Network) MarketName(m Market) string { return n.markets[m] }

// Market looks a market up by name.
func (n *Network) Market(name string) (Market, bool) {
	m, ok := n.index[name]
	return m, ok
}

// DeadEnd reports whether no lane starts in a market.
func (n *Network) DeadEnd(m Market) bool {
	_, found := slices.BinarySearch(n.origins, m)
	return !found
}

// AddedMarkets lists the markets that no lane touches, and that no drawn truck can reach.
// A network on the map has none, since trucks drive between its places.
func (n *Network) AddedMarkets() []string {
	if n.atlas != nil {
		return nil
	}
	return slices.Clone(n.markets[len(n.signal):])
}
