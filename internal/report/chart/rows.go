package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"freightbid/internal/tabular/printtable"
)

// Row is a named value. Its interval is drawn if Low is less than High.
type Row struct {
	Name             string
	Value, Low, High float64
	Note             string // written at the end of a bar
}

// Rows plots one value a line, the first on top: as dots, or as bars from zero.
type Rows struct {
	X    Axis
	Rows []Row
	Bars bool
	// Guide names a dashed line at GuideAt. If it is empty there is none.
	Guide   string
	GuideAt float64
	// RoomFor is the rows of other plots, which then share this one's axis.
	RoomFor []Row
}

// Draw implements [Chart].
func (r Rows) Draw(title string) Drawing {
	const rowHeight, axisHeight = 21, 42
	var xs []float64
	var legend []legendEntry
	names := make([]string, len(r.Rows))
	for i, row := range r.Rows {
		names[i] = row.Name
	}
	for _, row := range slices.Concat(r.Rows, r.RoomFor) {
		if xs = append(xs, row.Value); row.Low < row.High {
			xs = append(xs, row.Low, row.High)
		}
	}
	if r.Guide != "" {
		xs, legend = append(xs, r.GuideAt), []legendEntry{lineEntry(r.Guide, dashed())}
	}
	p := newPlot()
	r.X.Zero = r.X.Zero || r.Bars
	r.X.apply(&p.X, xs, 4)
	nameRows(&p.Y, names)
	p.Add(grid{x: true, y: !r.Bars}, painter(r.paint))
	return render(title, p, vg.Length(rowHeight*max(len(names), 1)+axisHeight), legend)
}

// nameRows puts the i-th name at −i.
func nameRows(axis *plot.Axis, names []string) {
	ticks := make(plot.ConstantTicks, len(names))
	for i, name := range names {
		ticks[i] = plot.Tick{Value: -float64(i), Label: shorten(axis.Tick.Label, name, 0.42*width) + " "}
	}
	axis.Min, axis.Max = 0.5-float64(max(len(names), 1)), 0.5
	axis.Tick.Marker, axis.Tick.Length, axis.Width = ticks, 0, 0
}

func (r Rows) paint(c draw.Canvas, at func(x, y float64) vg.Point) {
	if r.Guide != "" && r.X.shows(r.GuideAt) {
		x := at(r.GuideAt, 0).X
		c.StrokeLine2(dashed(), x, c.Min.Y, x, c.Max.Y)
	}
	for i, row := range r.Rows {
		switch y := -float64(i); {
		case !r.X.shows(row.Value):
		case r.Bars:
			bar(c, at(0, y), at(row.Value, y), printtable.Printable(row.Note))
		default:
			if row.Low < row.High && r.X.shows(row.Low) && r.X.shows(row.High) {
				c.StrokeLines(stroke(seriesColor(5), 3), []vg.Point{at(row.Low, y), at(row.High, y)})
			}
			drawMarker(c, 0, at(row.Value, y))
		}
	}
}

// bar writes its note inside if it fits, and beside it if not.
func bar(c draw.Canvas, from, to vg.Point, note string) {
	c.StrokeLines(stroke(seriesColor(0), 15), []vg.Point{from, to})
	style, at := textStyle(text.XLeft, text.YCenter), vg.Point{X: max(from.X, to.X) + 4, Y: to.Y + 1}
	if to.X-from.X > style.Width(note)+8 {
		style.XAlign, style.Color, at.X = text.XRight, grey(0xFF), to.X-4
	}
	c.FillText(style, at, note)
}
