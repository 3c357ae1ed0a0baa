package road

import (
	"math"
	"slices"

	"freightbid/internal/numeric/crmath"
	"freightbid/soa"
)

const (
	// MPH is the speed of a truck, loaded or empty.
	MPH = 50
	// roadRadius is the Earth's radius in miles, times road miles per great-circle mile.
	roadRadius = 3958.8 * 1.18
)

// Atlas gives the miles between places, with the same bits on every processor.
type Atlas struct{ places []place }

type place struct {
	vector
	localMiles float64
}

// vector points from the Earth's centre, in radii.
type vector [3]float64

func (v vector) dot(w vector) float64 {
	return float64(v[0]*w[0]) + float64(v[1]*w[1]) + float64(v[2]*w[2])
}

// Add appends a place, whose coordinates are in degrees.
func (a *Atlas) Add(latitude, longitude, localMiles float64) {
	sinLat, cosLat := crmath.Sincos(latitude * (math.Pi / 180))
	sinLon, cosLon := crmath.Sincos(longitude * (math.Pi / 180))
	a.places = append(a.places, place{vector{cosLat * cosLon, cosLat * sinLon, sinLat}, localMiles})
}

// Clone returns an atlas to add further places to.
func (a *Atlas) Clone() *Atlas { return &Atlas{slices.Clip(a.places)} }

// Miles is the distance by road, which is zero from a place to itself.
func (a *Atlas) Miles(from, to soa.Market) float64 {
	v, w := &a.places[from].vector, &a.places[to].vector
	chord := vector{v[0] - w[0], v[1] - w[1], v[2] - w[2]}
	return float64(2 * roadRadius * arcsine(math.Sqrt(chord.dot(chord))/2))
}

// EmptyMiles is the drive to a pickup, which is never less than its local miles.
func (a *Atlas) EmptyMiles(from, pickup soa.Market) float64 {
	return max(a.Miles(from, pickup), a.places[pickup].localMiles)
}

// arcsine is good to 13 digits from 0 to 1. math.Asin is slower, and its last bit
// depends on the processor.
func arcsine(x float64) float64 {
	times := 1.0
	for ; x > 1.0/16; times *= 2 { // halve the angle
		x /= math.Sqrt(2 * (1 + math.Sqrt(max(1-float64(x*x), 0))))
	}
	xx := x * x
	series := float64(xx*(35.0/1152)) + 5.0/112
	series = float64(xx*series) + 3.0/40
	series = float64(xx*series) + 1.0/6
	return times * x * (float64(xx*series) + 1)
}

// point is a place's coordinates in road miles, along four directions that are 45
// degrees apart. The largest difference between two points is never more than their
// miles, but for rounding, and near the compass's centre it is at most 8% less.
type point [4]uint16

// compass holds those directions.
type compass [4]vector

// compassAround lays the directions flat on the Earth in the middle of a fleet.
func (a *Atlas) compassAround(trucks []soa.Truck) compass {
	var middle vector
	for _, truck := range trucks {
		for i, x := range a.places[truck.Market].vector {
			middle[i] += x
		}
	}
	east, north := vector{1, 0, 0}, vector{0, 1, 0}
	if flat := math.Sqrt(float64(middle[0]*middle[0]) + float64(middle[1]*middle[1])); flat > 1e-6 {
		length := math.Sqrt(middle.dot(middle))
		east = vector{-middle[1] / flat, middle[0] / flat, 0}
		north = vector{-middle[2] / length * east[1], middle[2] / length * east[0], flat / length}
	}
	c := compass{east, north}
	for i := range east {
		c[2][i], c[3][i] = (east[i]+north[i])/math.Sqrt2, (east[i]-north[i])/math.Sqrt2
	}
	return c
}

func (c *compass) locate(v vector) (p point) {
	const origin = 1 << 13 // more than a radius
	for i, direction := range c {
		p[i] = uint16(origin + float64(roadRadius*v.dot(direction)))
	}
	return p
}
