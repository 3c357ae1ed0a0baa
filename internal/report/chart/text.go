package chart

import (
	"bytes"
	"fmt"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// measuringCanvas remembers how wide the layout took each text to be. A browser that
// lacks the font draws another, often wider, which would run under a bar or off the plot.
type measuringCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *measuringCanvas) FillString(face font.Face, at vg.Point, text string) {
	if text = strings.TrimRight(text, " "); text != "" { // SVG drops such spaces
		c.widths = append(c.widths, face.Width(text))
		c.Canvas.FillString(face, at, text)
	}
}

// svg returns the drawing, with each text held to its width in any font.
func (c *measuringCanvas) svg() []byte {
	var drawn bytes.Buffer
	_, _ = c.WriteTo(&drawn) // a buffer takes everything
	parts := bytes.Split(drawn.Bytes(), []byte("<text "))
	out := bytes.Clone(parts[0])
	for i, part := range parts[1:] {
		out = fmt.Appendf(out, `<text textLength="%.1f" lengthAdjust="spacingAndGlyphs" %s`, c.widths[i], part)
	}
	return out
}
