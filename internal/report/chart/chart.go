// Package chart draws the report's plots as SVG and PDF.
//
// A plot is about as wide as a phone's screen, so its text is legible there
// unscaled. Series differ in shape as well as colour, and the colours are Okabe
// and Ito's, which readers with any common colour blindness can tell apart.
// Values that an axis cannot show, such as NaN, are left out.
package chart

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"math"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"freightbid/internal/tabular/printtable"
)

const (
	width      vg.Length = 380
	margin     vg.Length = 8
	lineHeight vg.Length = 17
	fontSize   vg.Length = 12
)

// Chart is a plot of any kind.
type Chart interface {
	// Draw lays it out under a title.
	Draw(title string) Drawing
}

// Drawing is a chart that is ready to be written.
type Drawing struct {
	title  string
	height vg.Length
	paint  func(draw.Canvas)
}

func grey(level uint8) color.Color { return color.Gray{Y: level} }

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

func seriesColor(i int) color.NRGBA {
	palette := [...]uint32{0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0xD55E00, 0x56B4E9, 0x222222}
	return rgb(palette[i%len(palette)])
}

func textStyle(x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: grey(0x33), Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize},
		XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler,
	}
}

func stroke(c color.Color, thickness vg.Length, dashes ...vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: thickness, Dashes: dashes}
}

// shorten makes users' text printable and drops its middle until it fits: names
// that share a stem differ at the end.
func shorten(style text.Style, s string, room vg.Length) string {
	s = printtable.Printable(s)
	runes := []rune(s)
	for keep := min(len(runes)-1, 120); keep > 1 && style.Width(s) > room; keep-- {
		s = string(runes[:(keep+1)/2]) + "…" + string(runes[len(runes)-keep/2:])
	}
	return s
}

// painter adapts a function to [plot.Plotter]. at maps data to the canvas.
type painter func(c draw.Canvas, at func(x, y float64) vg.Point)

func (paint painter) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	paint(c, func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} })
}

func newPlot() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		plain := textStyle(0, 0)
		axis.Tick.Label.Font, axis.Tick.Label.Color = plain.Font, plain.Color
		axis.Padding, axis.Tick.Length = 0, 4
		axis.Color, axis.Tick.Color = grey(0x99), grey(0x99)
	}
	return p
}

type legendEntry struct {
	name string
	draw func(c draw.Canvas, at vg.Point)
}

// placeLegend flows the legend's entries into lines, and returns where each starts.
func placeLegend(legend []legendEntry) (starts []vg.Point, height vg.Length) {
	const symbol, gap = 22, 10
	style, x := textStyle(text.XLeft, text.YCenter), width
	for i := range legend {
		legend[i].name = shorten(style, legend[i].name, width-2*margin-symbol)
		needed := symbol + style.Width(legend[i].name)
		if x+needed > width-margin {
			x, height = margin, height+lineHeight
		}
		starts = append(starts, vg.Point{X: x, Y: height - lineHeight/2})
		x += needed + gap
	}
	return starts, height
}

// render draws the title, the plot and, below it, the legend.
func render(title string, p *plot.Plot, plotHeight vg.Length, legend []legendEntry) Drawing {
	return renderWith(title, plotHeight, legend, func(c draw.Canvas) { drawPlot(c, p) })
}

func renderWith(title string, plotHeight vg.Length, legend []legendEntry, paint func(draw.Canvas)) Drawing {
	const titleHeight = 30
	starts, legendHeight := placeLegend(legend)
	height := titleHeight + plotHeight + legendHeight + 2*margin
	return Drawing{title, height, func(c draw.Canvas) {
		c.SetColor(color.White)
		c.Fill(c.Path())

		heading := textStyle(text.XLeft, text.YTop)
		heading.Font.Size, heading.Font.Weight, heading.Color = fontSize+1, xfont.WeightBold, grey(0x11)
		c.FillText(heading, vg.Point{X: margin, Y: height - margin/2}, shorten(heading, title, width-2*margin))
		paint(draw.Crop(c, margin, -margin, legendHeight+2*margin, -titleHeight))
		for i, entry := range legend {
			at := vg.Point{X: starts[i].X, Y: legendHeight + margin - starts[i].Y}
			entry.draw(c, at.Add(vg.Point{X: 9}))
			c.FillText(textStyle(text.XLeft, text.YCenter), at.Add(vg.Point{X: 22, Y: 1}), entry.name)
		}
	}}
}

// SVG returns a complete SVG file.
func (d Drawing) SVG() []byte {
	canvas := &measuringCanvas{Canvas: vgsvg.New(width, d.height)}
	d.paint(draw.New(canvas))
	body := canvas.svg()
	body = body[bytes.Index(body, []byte("<g ")):]
	// Arial and Helvetica have the widths of the font that the layout measured.
	body = bytes.ReplaceAll(body, []byte("font-family:Liberation Sans;font-variant:normal;"), nil)
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%gpt" height="%gpt" viewBox="0 0 %[1]g %[2]g" `+
		`font-family="Liberation Sans, Arial, Helvetica, sans-serif">`+"\n<title>%s</title>\n%s",
		float64(width), float64(d.height), html.EscapeString(printtable.Printable(d.title)), body)
}

// drawPlot writes the axes' labels itself. Package plot measures a label at the
// mean of its axis's ends, and so squeezes a log axis to make room for it.
func drawPlot(c draw.Canvas, p *plot.Plot) {
	const labelRoom = 20
	unlabelled := *p
	p = &unlabelled
	xLabel, yLabel, inner := p.X.Label.Text, p.Y.Label.Text, draw.Crop(c, 0, 0, labelRoom, 0)
	if p.X.Label.Text, p.Y.Label.Text = "", ""; yLabel != "" {
		inner.Min.X += labelRoom
	}
	p.Draw(inner)
	data := p.DataCanvas(inner)
	style := textStyle(text.XCenter, text.YBottom)
	c.FillText(style, vg.Point{X: min(data.Center().X, c.Max.X-style.Width(xLabel)/2), Y: c.Min.Y}, xLabel)
	style.Rotation, style.YAlign = math.Pi/2, text.YTop
	c.FillText(style, vg.Point{X: c.Min.X - 2, Y: data.Center().Y}, yLabel)
}

// drawMarker draws the i-th series' symbol. Five shapes and seven colours give 35.
func drawMarker(c draw.Canvas, i int, at vg.Point) {
	const r = 4
	style := draw.GlyphStyle{Color: seriesColor(i), Radius: r}
	outline := func(corners ...vg.Point) {
		for j := range corners {
			corners[j] = at.Add(corners[j].Scale(1.25 * r))
		}
		c.FillPolygon(style.Color, corners)
	}
	c.SetColor(style.Color)
	switch i % 5 {
	case 0:
		draw.CircleGlyph{}.DrawGlyph(&c, style, at)
	case 1:
		draw.BoxGlyph{}.DrawGlyph(&c, style, at)
	case 2:
		outline(vg.Point{Y: 1}, vg.Point{X: 1, Y: -0.8}, vg.Point{X: -1, Y: -0.8})
	case 3:
		outline(vg.Point{Y: 1}, vg.Point{X: 1}, vg.Point{Y: -1}, vg.Point{X: -1})
	default:
		outline(vg.Point{Y: -1}, vg.Point{X: 1, Y: 0.8}, vg.Point{X: -1, Y: 0.8})
	}
}

func dashed() draw.LineStyle { return stroke(grey(0x66), 1, 4, 3) }

func lineEntry(name string, style draw.LineStyle) legendEntry {
	return legendEntry{name, func(c draw.Canvas, at vg.Point) { c.StrokeLine2(style, at.X-9, at.Y, at.X+9, at.Y) }}
}
