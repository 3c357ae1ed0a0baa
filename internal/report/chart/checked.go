package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// CheckedSeries is a curve, and measurements of some of its points.
type CheckedSeries struct {
	Name         string
	Curve, Marks []Point
}

// Checked plots curves as lines, and their measurements as marks with intervals.
type Checked struct {
	X, Y         Axis
	Curve, Marks string // what the lines and the marks are, for the legend
	Series       []CheckedSeries
}

// Draw implements [Chart].
func (k Checked) Draw(title string) Drawing {
	var xs, ys []float64
	var legend []legendEntry
	for i, series := range k.Series {
		for _, p := range k.shown(slices.Concat(series.Curve, series.Marks)) {
			xs, ys = append(xs, p.X), append(ys, p.Y, p.Y-p.HalfWidth, p.Y+p.HalfWidth)
		}
		legend = append(legend, legendEntry{series.Name, func(c draw.Canvas, at vg.Point) {
			c.StrokeLine2(stroke(seriesColor(i), 1.5), at.X-9, at.Y, at.X+9, at.Y)
			if len(series.Marks) > 0 {
				drawMarker(c, i, at)
			}
		}})
	}
	legend = append(legend, lineEntry(k.Curve, stroke(grey(0x55), 1.5)))
	if slices.ContainsFunc(k.Series, func(s CheckedSeries) bool { return len(s.Marks) > 0 }) {
		legend = append(legend, legendEntry{k.Marks, func(c draw.Canvas, at vg.Point) {
			c.StrokeLine2(stroke(grey(0x55), 1), at.X, at.Y-7, at.X, at.Y+7)
			draw.CircleGlyph{}.DrawGlyph(&c, draw.GlyphStyle{Color: grey(0x55), Radius: 3}, at)
		}})
	}
	p := newPlot()
	k.X.apply(&p.X, xs, 6)
	k.Y.apply(&p.Y, ys, 7)
	p.Add(grid{x: true, y: true}, painter(k.paint))
	return render(title, p, 260, legend)
}

func (k Checked) shown(points []Point) []Point {
	return Lines{X: k.X, Y: k.Y}.shown(Series{Points: points})
}

func (k Checked) paint(c draw.Canvas, at func(x, y float64) vg.Point) {
	for i, series := range k.Series {
		var line []vg.Point
		for _, p := range k.shown(series.Curve) {
			line = append(line, at(p.X, p.Y))
		}
		c.StrokeLines(stroke(seriesColor(i), 1.5), line)
		for _, p := range k.shown(series.Marks) {
			if low, high := p.Y-p.HalfWidth, p.Y+p.HalfWidth; k.Y.shows(low) && k.Y.shows(high) {
				c.StrokeLines(stroke(seriesColor(i), 1), []vg.Point{at(p.X, low), at(p.X, high)})
			}
			drawMarker(c, i, at(p.X, p.Y))
		}
	}
}
