package chart

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"freightbid/internal/tabular/printtable"
)

// label writes each point's label on the first side of it where that lies within the
// plot, and covers no point and no other label.
func (l Lines) label(c draw.Canvas, at func(x, y float64) vg.Point) {
	const markRadius = 5
	var points []Point
	var taken []vg.Rectangle
	for _, series := range l.Series {
		for _, p := range l.shown(series) {
			points, taken = append(points, p), append(taken, around(at(p.X, p.Y), markRadius, markRadius))
		}
	}
	style := textStyle(text.XCenter, text.YCenter)
	style.Font.Size -= 2
	for _, p := range points {
		if p.Label == "" {
			continue
		}
		label := printtable.Printable(p.Label)
		halfWidth, halfHeight := style.Width(label)/2, style.Height(label)/2
		x, y := halfWidth+markRadius+1, halfHeight+markRadius+1
		// A rising line and its steps lie below a point and to its right.
		for _, offset := range []vg.Point{{Y: y}, {X: -x, Y: y}, {X: -x}, {X: x}, {X: x, Y: -y}, {Y: -y}} {
			centre := at(p.X, p.Y).Add(offset)
			box := around(centre, halfWidth, halfHeight)
			if c.Contains(box.Min) && c.Contains(box.Max) && !slices.ContainsFunc(taken, func(other vg.Rectangle) bool { return overlap(box, other) }) {
				c.FillText(style, centre, label)
				taken = append(taken, box)
				break
			}
		}
	}
}

func around(centre vg.Point, halfWidth, halfHeight vg.Length) vg.Rectangle {
	half := vg.Point{X: halfWidth, Y: halfHeight}
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}
