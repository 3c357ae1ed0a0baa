package roadvalue

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
)

// Values is what the policy learns. It holds coordinates and no market, so it also
// prices places that training never saw.
type Values struct {
	Prices
	MedianNotice float64 `json:"median_notice"` // hours
	Zones        []Zone  `json:"zones"`

	survey survey
}

// Prices are the terms of a tender's cost that practice sets.
type Prices struct {
	Hour float64 `json:"hour"` // dollars for each hour that a load keeps its driver on duty
	// Dock is what an hour at a dock counts for, beside one at the wheel.
	Dock float64 `json:"dock"`
	// Notice is how far the hour's price rises with a tender's notice. An early booking turns
	// away tenders that are still to come, and a late one uses hours that would be lost.
	Notice float64 `json:"notice"`
	// Glut is the dollars by which a place's value falls for each unit of its [balance].
	Glut float64 `json:"glut"`
	// Replanned is the share of the added empty miles that is forgiven, since the plan will change before they are driven.
	Replanned float64 `json:"replanned"`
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
	if min(v.Hour, v.MedianNotice) < 0 || slices.ContainsFunc(v.Zones, func(z Zone) bool { return z.Weight <= 0 || math.Abs(z.Latitude) > 90 || math.Abs(z.Longitude) > 180 }) {
		return nil, errors.New("a price, a weight or a coordinate is out of range")
	}
	return v, nil
}
