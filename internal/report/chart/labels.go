package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"freightbid/internal/tabular/printtable"
)

// A mark is a point as it lies on the canvas.
type mark struct {
	at     vg.Point
	label  string
	series int
}

// label writes each point's label, in its series' colour, on the first side of it where
// that lies within the plot, covers nothing, and is nearer to it than to any other point.
// It prefers a side that no line crosses.
func (l Lines) label(c draw.Canvas, at func(x, y float64) vg.Point) {
	const markRadius = 5
	var marks []mark
	var taken []vg.Rectangle
	for i, series := range l.Series {
		for _, p := range l.shown(series) {
			m := mark{at(p.X, p.Y), p.Label, i}
			marks, taken = append(marks, m), append(taken, around(m.at, markRadius, markRadius))
		}
	}
	segments := l.segments(at)
	style := textStyle(text.XCenter, text.YCenter)
	style.Font.Size--
	for _, m := range marks {
		if m.label == "" {
			continue
		}
		label := printtable.Printable(m.label)
		halfWidth, halfHeight := style.Width(label)/2, style.Height(label)/2
		x, y := halfWidth+markRadius+1, halfHeight+markRadius+1
		var free []vg.Rectangle
		// A rising line and its steps lie below a point and to its right.
		for _, offset := range []vg.Point{{Y: y}, {X: -x, Y: y}, {X: -x}, {X: x}, {X: x, Y: -y}, {Y: -y}, {X: -x, Y: -y}} {
			box := around(m.at.Add(offset), halfWidth, halfHeight)
			covers := slices.ContainsFunc(taken, func(other vg.Rectangle) bool { return overlap(box, other) })
			misleads := slices.ContainsFunc(marks, func(other mark) bool { return distance(box, other.at) < distance(box, m.at) })
			if c.Contains(box.Min) && c.Contains(box.Max) && !covers && !misleads {
				free = append(free, box)
			}
		}
		if len(free) == 0 {
			continue
		}
		uncrossed := slices.IndexFunc(free, func(box vg.Rectangle) bool {
			return !slices.ContainsFunc(segments, func(s [2]vg.Point) bool { return crosses(s, box) })
		})
		box := free[max(uncrossed, 0)]
		style.Color = darkened(seriesColor(m.series))
		c.FillText(style, box.Min.Add(box.Max).Scale(0.5), label)
		taken = append(taken, box)
	}
}

// darkened keeps a series' hue, and makes it readable as small text.
func darkened(c color.NRGBA) color.NRGBA {
	return color.NRGBA{R: c.R - c.R/4, G: c.G - c.G/4, B: c.B - c.B/4, A: c.A}
}

// segments returns the straight pieces of the series and the guide.
func (l Lines) segments(at func(x, y float64) vg.Point) (segments [][2]vg.Point) {
	for _, series := range append(slices.Clone(l.Series), l.Guide) {
		line := l.path(series, at)
		for i := 1; i < len(line); i++ {
			segments = append(segments, [2]vg.Point{line[i-1], line[i]})
		}
	}
	return segments
}

// crosses reports whether a segment passes through a box: their bounds overlap, and the
// box has corners on both sides of it.
func crosses(segment [2]vg.Point, box vg.Rectangle) bool {
	a, b := segment[0], segment[1]
	bounds := vg.Rectangle{Min: vg.Point{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, Max: vg.Point{X: max(a.X, b.X), Y: max(a.Y, b.Y)}}
	side := func(x, y vg.Length) vg.Length { return (b.X-a.X)*(y-a.Y) - (b.Y-a.Y)*(x-a.X) }
	sides := []vg.Length{side(box.Min.X, box.Min.Y), side(box.Min.X, box.Max.Y), side(box.Max.X, box.Min.Y), side(box.Max.X, box.Max.Y)}
	return overlap(bounds, box) && slices.Min(sides) < 0 && slices.Max(sides) > 0
}

func around(centre vg.Point, halfWidth, halfHeight vg.Length) vg.Rectangle {
	half := vg.Point{X: halfWidth, Y: halfHeight}
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

// distance is from the middle of a label to a point.
func distance(box vg.Rectangle, p vg.Point) float64 {
	d := box.Min.Add(box.Max).Scale(0.5).Sub(p)
	return math.Hypot(float64(d.X), float64(d.Y))
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}
