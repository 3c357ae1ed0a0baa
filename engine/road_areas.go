package engine

import (
	"slices"

	"freightbid/internal/fault"
	"freightbid/internal/names/places"
	"freightbid/internal/numeric/rng"
	"freightbid/internal/road"
)

// shortestHaul is the fewest miles between two areas that have freight.
const shortestHaul = 150

// NewAreaNetwork builds a network of the road model, whose places are the three-digit
// ZIP areas of the 48 states. Each flow's tons are spread over the areas of its two
// states, which it names by FIPS code; its other fields play no part. With no flows,
// freight follows a gravity model.
func NewAreaNetwork(name string, flows []Lane) (*Network, error) {
	areas := places.Areas()
	n := &Network{name: name, index: map[string]Market{}, atlas: new(road.Atlas)}
	for m, area := range areas {
		n.markets, n.index[area.Name] = append(n.markets, area.Name), Market(m)
		n.addPlace(placeOf(area.Place))
	}
	tons := n.gravity(areas)
	if flows != nil {
		tons = spread(flows, areas)
	}
	n.outbound, n.inbound, n.signal = make([]float64, len(areas)), make([]float64, len(areas)), make([]float64, len(areas))
	n.destinations = make([]rng.Alias, len(areas))
	row := make([]float64, len(areas))
	for from := range Market(len(areas)) {
		for to := range Market(len(areas)) {
			if row[to] = 0; n.atlas.Miles(from, to) >= shortestHaul {
				row[to] = tons(from, to)
			}
			n.outbound[from], n.inbound[to] = n.outbound[from]+row[to], n.inbound[to]+row[to]
		}
		if n.outbound[from] > 0 {
			n.origins, n.destinations[from] = append(n.origins, from), rng.NewAlias(row)
		}
	}
	if len(n.origins) == 0 {
		return nil, fault.Inputf("no flow has tons that travel %d miles or more within the 48 states", shortestHaul)
	}
	n.origins, n.zones = slices.Clip(n.origins), n.zoneFreight()
	return n, nil
}

// gravity has each area send freight in proportion to its weight. A destination draws it
// in proportion to its own, over about the square of the miles.
func (n *Network) gravity(areas []places.Area) func(from, to Market) float64 {
	const offset = 40 // miles; it gives a mean haul of 540
	pull := func(from, to Market) float64 {
		miles := n.atlas.Miles(from, to)
		if miles < shortestHaul {
			return 0
		}
		return areas[to].Weight / ((miles + offset) * (miles + offset))
	}
	total := make([]float64, len(areas))
	for from := range Market(len(areas)) {
		for to := range Market(len(areas)) {
			total[from] += pull(from, to)
		}
	}
	return func(from, to Market) float64 { return float64(areas[from].Weight * pull(from, to) / total[from]) }
}

func spread(flows []Lane, areas []places.Area) func(from, to Market) float64 {
	between, ofState := map[[2]string]float64{}, map[string]float64{}
	for _, flow := range flows {
		if flow.Tons > 0 && flow.Validate() == nil {
			between[[2]string{flow.Origin, flow.Destination}] += flow.Tons
		}
	}
	for _, area := range areas {
		ofState[area.FIPS] += area.Weight
	}
	shares := make([]float64, len(areas))
	for m, area := range areas {
		shares[m] = area.Weight / ofState[area.FIPS]
	}
	return func(from, to Market) float64 {
		return float64(between[[2]string{areas[from].FIPS, areas[to].FIPS}] * shares[from] * shares[to])
	}
}
