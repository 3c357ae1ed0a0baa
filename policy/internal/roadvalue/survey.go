package roadvalue

import (
	"math"
	"sync"

	"freightbid/engine"
	"freightbid/internal/road"
	"freightbid/soa"
)

// survey keeps the layout for the last network played in, which takes long to make.
type survey struct {
	mutex   sync.Mutex
	network *engine.Network
	layout  *layout
}

// layout lays the zones over a network's markets.
type layout struct {
	// By market.
	values []float64 // dollars
	zoneOf []int     // the nearest
	// By zone.
	near    [][]neighbour
	freight []float64 // the share of all pickups and deliveries that lies near it
}

// neighbour is a zone whose trucks can stand in for another's, more or less.
type neighbour struct {
	zone   int
	weight float64
}

func (s *survey) of(zones []Zone, network *engine.Network) *layout {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.network != network {
		s.network, s.layout = network, new(layout)
		s.layout.placeMarkets(zones, network)
		s.layout.linkZones(zones)
	}
	return s.layout
}

func atlasOf(zones []Zone) *road.Atlas {
	atlas := new(road.Atlas)
	for _, z := range zones {
		atlas.Add(z.Latitude, z.Longitude, 0)
	}
	return atlas
}

// placeMarkets gives each market the weighted mean value of the zones around it.
func (l *layout) placeMarkets(zones []Zone, network *engine.Network) {
	const blur = 60 // miles
	l.values, l.zoneOf = make([]float64, network.Markets()), make([]int, network.Markets())
	all, here := atlasOf(zones), soa.Market(len(zones))
	for m := range l.values {
		place, _ := network.Place(engine.Market(m))
		atlas := all.Clone()
		atlas.Add(place.Latitude, place.Longitude, 0)
		sum, weights, nearest := 0.0, 0.0, math.Inf(1)
		for i, z := range zones {
			far := atlas.Miles(soa.Market(i), here) / blur
			if far < nearest {
				nearest, l.zoneOf[m] = far, i
			}
			fade := 1 + float64(far*far)
			weight := z.Weight / (fade * fade * fade)
			sum, weights = sum+float64(weight*z.Value), weights+weight
		}
		if weights > 0 {
			l.values[m] = sum / weights
		}
	}
}

func (l *layout) linkZones(zones []Zone) {
	const fadeMiles, farthest = 120, 360
	atlas, total := atlasOf(zones), 0.0
	for _, z := range zones {
		total += z.Weight
	}
	l.near, l.freight = make([][]neighbour, len(zones)), make([]float64, len(zones))
	for a := range zones {
		for b, z := range zones {
			if miles := atlas.Miles(soa.Market(a), soa.Market(b)); miles < farthest {
				weight := roughExp(-miles / fadeMiles)
				l.near[a] = append(l.near[a], neighbour{b, weight})
				l.freight[a] += weight * z.Weight / total
			}
		}
	}
}
