package engine

import (
	"cmp"
	"math"
	"slices"

	"freightbid/internal/names/places"
	"freightbid/internal/road"
)

// Place is where a market of the road model lies.
type Place struct {
	Name, Label         string  // as a market, and on a map
	Latitude, Longitude float64 // in degrees
	LocalMiles          Miles   // the shortest empty move to a pickup there
}

// WithPlaces returns the network with its markets on the map, as the road model needs
// them. find locates them and any that are added later; nil is the built-in gazetteer.
func (n *Network) WithPlaces(find func(market string) (Place, error)) (*Network, error) {
	located := *n
	located.find, located.atlas, located.places = find, new(road.Atlas), nil
	if err := located.locate(); err != nil {
		return nil, err
	}
	located.zones = located.zoneFreight()
	return &located, nil
}

// Place returns where a market lies, if the network is on the map.
func (n *Network) Place(m Market) (Place, bool) {
	if n.atlas == nil {
		return Place{}, false
	}
	return n.places[m], true
}

// EmptyMiles is the drive from one market to a pickup in another. The network must be on the map.
func (n *Network) EmptyMiles(from, pickup Market) Miles {
	return Miles(n.atlas.EmptyMiles(from, pickup))
}

// locate finds the markets that have no place yet.
func (n *Network) locate() error {
	n.atlas, n.places = n.atlas.Clone(), slices.Clone(n.places)
	for _, name := range n.markets[len(n.places):] {
		p, err := n.FindPlace(name)
		if err == nil {
			err = firstError(
				within("the latitude of "+name, p.Latitude, -90, 90),
				within("the longitude of "+name, p.Longitude, -180, 180),
				within("the local_miles of "+name, p.LocalMiles, 0, road.MaxReach),
			)
		}
		if err != nil {
			return err
		}
		n.addPlace(p)
	}
	return nil
}

func (n *Network) addPlace(p Place) {
	n.places = append(n.places, p)
	n.atlas.Add(p.Latitude, p.Longitude, float64(p.LocalMiles))
}

// FindPlace returns the place that a text names, in the way of [Network.WithPlaces].
func (n *Network) FindPlace(text string) (Place, error) {
	if n.find != nil {
		return n.find(text)
	}
	p, err := places.Find(text)
	return placeOf(p), err
}

func placeOf(p places.Place) Place {
	return Place{p.Name, p.Label, p.Latitude, p.Longitude, Miles(p.LocalMiles)}
}

// zone is the freight of a square of the map, counted at its busiest market.
type zone struct {
	centre            Market
	outbound, inbound float64
}

func (n *Network) zoneFreight() []zone {
	const degrees = 2
	inbound := make([]float64, len(n.outbound))
	copy(inbound, n.inbound)
	for _, lane := range n.lanes {
		inbound[n.index[lane.Destination]] += lane.Tons
	}
	var zones []zone
	zoneOf := map[[2]float64]int{}
	for m, outbound := range n.outbound {
		square := [2]float64{math.Floor(n.places[m].Latitude / degrees), math.Floor(n.places[m].Longitude / degrees)}
		if _, known := zoneOf[square]; !known {
			zoneOf[square], zones = len(zones), append(zones, zone{centre: Market(m)})
		}
		z := &zones[zoneOf[square]]
		z.outbound, z.inbound = z.outbound+outbound, z.inbound+inbound[m]
		if outbound > n.outbound[z.centre] {
			z.centre = Market(m)
		}
	}
	return zones
}

// roadSignal is V(m) / σ on the road: the benchmark's formula, on the freight that is
// near a place. A market that no lane touches thus has its neighbours' value.
func (n *Network) roadSignal() []float64 {
	const nearby = 150 // miles, at which freight counts a quarter
	outbound, net := make([]float64, len(n.markets)), make([]float64, len(n.markets))
	largest, largestNet := 0.0, 0.0
	for m := range n.markets {
		for _, z := range n.zones {
			far := n.atlas.Miles(Market(m), z.centre) / nearby
			fade := 1 + float64(far*far)
			outbound[m] += z.outbound / (fade * fade)
			net[m] += (z.outbound - z.inbound) / (fade * fade)
		}
		if m < len(n.outbound) { // or a replay's later tenders would bear on the values
			largest, largestNet = max(largest, outbound[m]), max(largestNet, math.Abs(net[m]))
		}
	}
	signal := make([]float64, len(n.markets))
	for m := range signal {
		signal[m] = signalOf(outbound[m]/cmp.Or(largest, 1), net[m]/cmp.Or(largestNet, 1))
	}
	return signal
}
