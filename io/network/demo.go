package network

import (
	"crypto/sha256"
	"fmt"
	"math"

	"freightbid/engine"
	"freightbid/internal/numeric/crmath"
)

// The demo network is a model. Its figures are those printed in the calibration
// appendix of Chandrasekaran (arXiv:2607.07343), which summarises FAF 5.7.1 and
// USDA AMS data; the rest is geography. docs/inputs.md has the derivation.

type place struct {
	state               string
	latitude, longitude float64
}

type demoOrigin struct {
	place               // a produce district
	share       float64 // of all loads, in percent
	netOutbound float64
	// The appendix's short lane to the state's own city, if any.
	localShare, localMiles float64
}

var demoOrigins = [...]demoOrigin{
	{place{"48", 26.2, -98.2}, 78.8, 19_720, 77.2, 105}, // Rio Grande Valley, Texas
	{place{"13", 31.5, -83.5}, 16.3, -7_477, 15.0, 88},  // Tifton, Georgia
	{place{"06", 36.7, -121.7}, 3.9, -1_448, 0, 0},      // Salinas, California
	{place{"04", 31.3, -110.9}, 0.6, -3_447, 0, 0},      // Nogales, Arizona
	{place{"53", 46.6, -120.5}, 0.4, -8_130, 0, 0},      // Yakima, Washington
	{place{"08", 37.5, -105.9}, 0.1, -2_894, 0, 0},      // San Luis Valley, Colorado
}

var demoCities = [...]place{
	{"13", 33.7, -84.4},  // Atlanta
	{"24", 39.3, -76.6},  // Baltimore
	{"25", 42.4, -71.1},  // Boston
	{"17", 41.9, -87.6},  // Chicago
	{"48", 32.8, -96.8},  // Dallas
	{"06", 34.1, -118.2}, // Los Angeles
	{"12", 25.8, -80.2},  // Miami
	{"36", 40.7, -74.0},  // New York
	{"42", 40.0, -75.2},  // Philadelphia
	{"53", 47.6, -122.3}, // Seattle
}

const (
	// tonsPerShare gives the lanes from Texas the state's outbound tons.
	tonsPerShare = 1_517_190 / 78.8
	// A quote is a charge per mile, the appendix's lower quartile, plus the flat
	// amount that gives the median lane (2,211 miles) the median $3.28 a mile.
	quotePerMile = 2.83
	quoteFlat    = (3.28 - quotePerMile) * 2211
)

func demoLanes() []engine.Lane {
	var lanes []engine.Lane
	for _, o := range demoOrigins {
		// A gravity model spreads what leaves the state.
		pull := func(city place) float64 { return 1 / float64(roadMiles(o.place, city)*roadMiles(o.place, city)) }
		totalPull := 0.0
		for _, city := range demoCities {
			if city.state != o.state {
				totalPull += pull(city)
			}
		}
		for _, city := range demoCities {
			road := roadMiles(o.place, city)
			share, haul := (o.share-o.localShare)*pull(city)/totalPull, road
			if city.state == o.state {
				share, haul = o.localShare, o.localMiles
			}
			if tons := math.Round(share * tonsPerShare); tons > 0 {
				lanes = append(lanes, engine.Lane{
					Origin: o.state, Destination: city.state, Scarcity: 1, Tons: tons, TonMiles: tons * haul / 1000,
					RateMidpoint: engine.Dollars(math.Round(quoteFlat + float64(quotePerMile*road))),
				})
			}
		}
	}
	return lanes
}

// roadMiles is the straight line on a flat map, plus a sixth for the detours of roads.
func roadMiles(a, b place) float64 {
	const milesPerDegree, detour = 69.1, 7.0 / 6
	_, narrowing := crmath.Sincos((a.latitude + b.latitude) * (math.Pi / 360))
	north, east := a.latitude-b.latitude, (a.longitude-b.longitude)*narrowing
	return math.Round(milesPerDegree * detour * math.Sqrt(float64(north*north)+float64(east*east)))
}

func demoImbalance() map[string]float64 {
	net := map[string]float64{}
	for _, o := range demoOrigins {
		net[o.state] = o.netOutbound
	}
	return net
}

// demoInput relies on fmt, which prints floats exactly and maps in order.
func demoInput(values any) Input {
	return Input{Demo, fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, values)))}
}
