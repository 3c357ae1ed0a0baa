package chart

import (
	"bytes"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
)

// undated keeps the time of writing out of the files, so that the same results give the same bytes.
var undated = sync.OnceFunc(func() {
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultCatalogSort(true)
})

// PDF returns a complete PDF file.
func (d Drawing) PDF() []byte {
	undated()
	canvas := outlineCanvas{vgpdf.New(width, d.height)}
	d.paint(draw.New(canvas))
	var file bytes.Buffer
	_, _ = canvas.WriteTo(&file) // a buffer takes everything
	return file.Bytes()
}

// outlineCanvas draws text as outlines. The library's own text has no Greek letters.
type outlineCanvas struct{ *vgpdf.Canvas }

func (c outlineCanvas) FillString(face font.Face, at vg.Point, text string) {
	var buffer sfnt.Buffer
	var path vg.Path
	em := face.Face.UnitsPerEm()
	scale := face.Font.Size / vg.Length(em) / 64
	for i, r := range text {
		origin := at.Add(vg.Point{X: face.Width(text[:i])})
		place := func(p fixed.Point26_6) vg.Point {
			return origin.Add(vg.Point{X: vg.Length(p.X) * scale, Y: -vg.Length(p.Y) * scale})
		}
		glyph, _ := face.Face.GlyphIndex(&buffer, r) // one that the font lacks is drawn as a box
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, fixed.I(int(em)), nil)
		for _, s := range segments {
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(place(s.Args[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(place(s.Args[0]))
			default: // TrueType has only quadratic curves
				path.QuadTo(place(s.Args[0]), place(s.Args[1]))
			}
		}
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
