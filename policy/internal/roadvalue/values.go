// Package roadvalue is value_policy in the road model. It accepts a tender whose profit
// covers the hours that it takes and the change in the value of the truck's place.
//
// The places' values are the duals of a fluid program over the freight that the scenario
// draws (fluid.go). The price of an hour is the one that earns most in practice episodes (train.go).
package roadvalue

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"sync"

	"freightbid/engine"
	"freightbid/internal/road"
	"freightbid/soa"
)

// Values is what the policy learns. It holds coordinates and no market, so it also
// prices places that training never saw.
type Values struct {
	Hour  float64 `json:"hour"` // dollars for each hour that a load keeps its driver on duty
	Zones []Zone  `json:"zones"`

	mutex   sync.Mutex
	network *engine.Network // the last one played in
	places  []float64       // dollars, by its markets
}

// Zone is a square of the map, at the centre of its freight.
type Zone struct {
	Latitude  float64 `json:"latitude"`
	Longitude float64 `json:"longitude"`
	Weight    float64 `json:"weight"` // its pickups and deliveries
	Value     float64 `json:"value"`  // dollars, of a truck that stands there
}

// Prefix begins the encoded form.
const Prefix = `{"hour":`

// Encode returns the values as JSON.
func (v *Values) Encode() ([]byte, error) { return json.Marshal(v) }

// Decode reads what Encode returned.
func Decode(data []byte) (*Values, error) {
	v := new(Values)
	if err := json.Unmarshal(data, v); err != nil {
		return nil, err
	}
	if v.Hour < 0 || slices.ContainsFunc(v.Zones, func(z Zone) bool { return z.Weight <= 0 || math.Abs(z.Latitude) > 90 || math.Abs(z.Longitude) > 180 }) {
		return nil, errors.New("a price, a weight or a coordinate is out of range")
	}
	return v, nil
}

func atlasOf(zones []Zone) *road.Atlas {
	atlas := new(road.Atlas)
	for _, z := range zones {
		atlas.Add(z.Latitude, z.Longitude, 0)
	}
	return atlas
}

// placesIn gives each market the weighted mean of the zones around it.
func (v *Values) placesIn(network *engine.Network) []float64 {
	const blur = 60 // miles
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if v.network == network {
		return v.places
	}
	zones := atlasOf(v.Zones)
	here := soa.Market(len(v.Zones))
	v.network, v.places = network, make([]float64, network.Markets())
	for m := range v.places {
		place, _ := network.Place(engine.Market(m))
		atlas := zones.Clone()
		atlas.Add(place.Latitude, place.Longitude, 0)
		var sum, weights float64
		for i, z := range v.Zones {
			far := atlas.Miles(soa.Market(i), here) / blur
			fade := 1 + float64(far*far)
			weight := z.Weight / (fade * fade * fade)
			sum, weights = sum+float64(weight*z.Value), weights+weight
		}
		if weights > 0 {
			v.places[m] = sum / weights
		}
	}
	return v.places
}
