package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// Location is a point on the earth, in degrees.
type Location struct{ Latitude, Longitude float64 }

const (
	radiansADegree   = math.Pi / 180
	earthRadiusMiles = 3958.8
)

// A projection is Lambert's azimuthal equal-area one, which suits a fleet anywhere on earth.
type projection struct {
	centre Location
	scale  vg.Length // of the earth's radius
	shift  vg.Point
}

// nearness is the cosine of the angle from the centre.
func (p projection) nearness(l Location) float64 {
	sinCentre, cosCentre := math.Sincos(p.centre.Latitude * radiansADegree)
	sin, cos := math.Sincos(l.Latitude * radiansADegree)
	return sinCentre*sin + cosCentre*cos*math.Cos((l.Longitude-p.centre.Longitude)*radiansADegree)
}

func (p projection) at(l Location) vg.Point {
	sinCentre, cosCentre := math.Sincos(p.centre.Latitude * radiansADegree)
	sin, cos := math.Sincos(l.Latitude * radiansADegree)
	sinEast, cosEast := math.Sincos((l.Longitude - p.centre.Longitude) * radiansADegree)
	k := math.Sqrt(2 / max(1+p.nearness(l), 1e-9))
	flat := vg.Point{X: vg.Length(k * cos * sinEast), Y: vg.Length(k * (cosCentre*sin - sinCentre*cos*cosEast))}
	return flat.Scale(p.scale).Add(p.shift)
}

// fit returns the projection that centres some locations on the origin and holds them
// within a size, and the size that they then have.
func fit(locations []Location, room vg.Point) (projection, vg.Point) {
	const leastSpan = 100 / earthRadiusMiles
	// Longitudes are averaged as directions, for a fleet may straddle the 180th meridian.
	var latitude, sin, cos float64
	for _, l := range locations {
		s, c := math.Sincos(l.Longitude * radiansADegree)
		latitude, sin, cos = latitude+l.Latitude/float64(len(locations)), sin+s, cos+c
	}
	p := projection{centre: Location{latitude, math.Atan2(sin, cos) / radiansADegree}, scale: 1}
	var box vg.Rectangle
	for _, l := range locations {
		at := p.at(l)
		box.Min, box.Max = vg.Point{X: min(box.Min.X, at.X), Y: min(box.Min.Y, at.Y)}, vg.Point{X: max(box.Max.X, at.X), Y: max(box.Max.Y, at.Y)}
	}
	span := box.Size()
	p.scale = min(room.X/max(span.X, leastSpan), room.Y/max(span.Y, leastSpan))
	p.shift = box.Min.Add(box.Max).Scale(-p.scale / 2)
	return p, span.Scale(p.scale)
}
