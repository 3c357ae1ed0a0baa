package chart

import (
	_ "embed"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// outlines has a state's ring on each line, as steps east and north in hundredths of a
// degree. They are the US Census Bureau's; docs/places.md has the credit.
//
//go:embed outlines.txt
var outlines string

// Map draws moves over the outlines of the US states.
type Map struct {
	Frame  []Location // what the map must hold, so that maps can be compared
	Layers []Layer
	Towns  []Town // each is named if there is room, in order
}

// Layer is the moves of one colour and entry in the legend.
type Layer struct {
	Name  string
	Color int // its place among the series' colours
	Moves []Move
}

// Move is a line that bows to its right, so that the two ways between places lie apart.
type Move struct {
	From, To Location
	Weight   float64 // from 0 to 1
	Dashed   bool
}

// Town is a named point.
type Town struct {
	Location
	Name string
}

// Draw implements [Chart].
func (m Map) Draw(title string) Drawing {
	const tallest, padding = 300, 14
	projection, size := fit(m.Frame, vg.Point{X: width - 2*margin - 2*padding, Y: tallest})
	var legend []legendEntry
	for _, layer := range m.Layers {
		legend = append(legend, lineEntry(layer.Name, stroke(seriesColor(layer.Color), 2)))
	}
	return renderWith(title, size.Y+2*padding, legend, func(c draw.Canvas) {
		at := func(l Location) vg.Point { return projection.at(l).Add(c.Center()) }
		for ring := range strings.Lines(outlines) {
			c.StrokeLines(stroke(grey(0xC8), 0.5), c.ClipLinesXY(outline(ring, at))...)
		}
		for _, layer := range m.Layers {
			ink := seriesColor(layer.Color)
			for _, move := range layer.Moves {
				drawMove(c, at(move.From), at(move.To), move, ink)
			}
		}
		m.nameTowns(c, at)
	})
}

// outline leaves out the points that fall within a point's width of the one before.
func outline(ring string, at func(Location) vg.Point) (points []vg.Point) {
	var l Location
	for steps := strings.Fields(ring); len(steps) > 1; steps = steps[2:] {
		east, _ := strconv.Atoi(steps[0])
		north, _ := strconv.Atoi(steps[1])
		l = Location{l.Latitude + float64(north)/100, l.Longitude + float64(east)/100}
		if p := at(l); points == nil || p.Sub(points[len(points)-1]).Dot(p.Sub(points[len(points)-1])) > 2 {
			points = append(points, p)
		}
	}
	return append(points, points[0])
}

func drawMove(c draw.Canvas, from, to vg.Point, move Move, ink color.NRGBA) {
	const bow = 0.1
	ink.A = uint8(110 + 110*move.Weight)
	style := stroke(ink, vg.Length(0.4+2.6*move.Weight))
	if move.Dashed {
		style.Dashes = []vg.Length{2, 2}
	}
	along := to.Sub(from)
	var path vg.Path
	path.Move(from)
	path.QuadTo(from.Add(along.Scale(0.5)).Add(vg.Point{X: bow * along.Y, Y: -bow * along.X}), to)
	c.SetLineStyle(style)
	c.Stroke(path)
	c.SetColor(ink)
	draw.CircleGlyph{}.DrawGlyph(&c, draw.GlyphStyle{Radius: 0.8 + style.Width/2}, to)
}

func (m Map) nameTowns(c draw.Canvas, at func(Location) vg.Point) {
	const most = 8
	style := textStyle(text.XCenter, text.YBottom)
	style.Font.Size, style.Color = fontSize-2, grey(0x11)
	var taken []vg.Rectangle
	for _, town := range m.Towns {
		name := shorten(style, town.Name, width/4)
		p, half := at(town.Location).Add(vg.Point{Y: 2}), style.Width(name)/2
		p.X = min(max(p.X, c.Min.X+half), c.Max.X-half)
		box := vg.Rectangle{Min: vg.Point{X: p.X - half - 6, Y: p.Y - 6}, Max: vg.Point{X: p.X + half + 6, Y: p.Y + fontSize + 6}}
		if len(taken) < most && !slices.ContainsFunc(taken, func(r vg.Rectangle) bool {
			return r.Min.X < box.Max.X && box.Min.X < r.Max.X && r.Min.Y < box.Max.Y && box.Min.Y < r.Max.Y
		}) {
			taken = append(taken, box)
			c.FillText(style, p, name)
		}
	}
}
