package chart

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Point is a value, with the half-width of an interval around Y if it has one.
type Point struct {
	X, Y, HalfWidth float64
	Label           string // written beside it, if there is room
}

// Series is a named run of points, joined in order.
type Series struct {
	Name   string
	Points []Point
}

// Lines plots series against two axes.
type Lines struct {
	X, Y   Axis
	Series []Series
	Guide  Series // a dashed grey line behind the others, such as a threshold
	// Steps is for the outlines of histograms: only a series' highest step has a mark.
	Steps bool
}

// Draw implements [Chart].
func (l Lines) Draw(title string) Drawing {
	var xs, ys []float64
	var legend []legendEntry
	for i, series := range append(slices.Clone(l.Series), l.Guide) {
		points := l.shown(series)
		for _, p := range points {
			xs, ys = append(xs, p.X), append(ys, p.Y, p.Y-p.HalfWidth, p.Y+p.HalfWidth)
		}
		switch {
		case len(points) == 0 || series.Name == "":
		case i < len(l.Series):
			legend = append(legend, legendEntry{series.Name, func(c draw.Canvas, at vg.Point) { drawMarker(c, i, at) }})
		default:
			legend = append(legend, lineEntry(series.Name, dashed()))
		}
	}
	p := newPlot()
	l.X.apply(&p.X, xs, 6)
	l.Y.apply(&p.Y, ys, 7)
	p.Add(grid{x: true, y: true}, painter(l.paint), painter(l.label))
	return render(title, p, 230, legend)
}

func (l Lines) shown(s Series) []Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return !l.X.shows(p.X) || !l.Y.shows(p.Y) })
}

// path returns the places of a series' points on the canvas.
func (l Lines) path(s Series, at func(x, y float64) vg.Point) (line []vg.Point) {
	for _, p := range l.shown(s) {
		line = append(line, at(p.X, p.Y))
	}
	return line
}

func (l Lines) paint(c draw.Canvas, at func(x, y float64) vg.Point) {
	const mostMarks = 14
	guide := l.path(l.Guide, at)
	if len(guide) == 1 { // a line of one point would not show
		half := vg.Point{X: 10}
		guide = []vg.Point{guide[0].Sub(half), guide[0].Add(half)}
	}
	c.StrokeLines(dashed(), guide)
	for i, series := range l.Series {
		pale := seriesColor(i)
		pale.A = 130
		for _, p := range l.shown(series) {
			if low, high := p.Y-p.HalfWidth, p.Y+p.HalfWidth; p.HalfWidth > 0 && l.Y.shows(high) {
				top := at(p.X, high)
				bottom := vg.Point{X: top.X, Y: c.Min.Y} // where an interval that reaches zero leaves a log axis
				if l.Y.shows(low) && at(p.X, low).Y > c.Min.Y {
					bottom = at(p.X, low)
				}
				c.StrokeLines(stroke(pale, 1.25), []vg.Point{bottom, top})
			}
		}
		line := l.path(series, at)
		c.StrokeLines(stroke(seriesColor(i), 1.5), line)
		if l.Steps && len(line) > 1 {
			top := slices.Index(line, slices.MaxFunc(line[:len(line)-1], func(a, b vg.Point) int { return cmp.Compare(a.Y, b.Y) }))
			drawMarker(c, i, line[top].Add(line[top+1]).Scale(0.5))
			continue
		}
		// On a long curve the marks are sparse, and staggered between series.
		every := len(line)/mostMarks + 1
		if every > 1 {
			every *= 2
		}
		for j := i % every; j < len(line); j += every {
			drawMarker(c, i, line[j])
		}
	}
}
