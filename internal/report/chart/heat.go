package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Heat shades a grid of counts. Each shade starts at a round number.
type Heat struct {
	X      Axis
	Step   float64 // the width of a column; the first starts at 0
	Names  []string
	Counts [][]int // by name, then column
	Most   int     // the count that the scale must reach, shared by plots to be compared
}

// levels returns where each shade starts, from the series 1, 2, 5, 10, …
func (h Heat) levels() []int {
	const most = 6
	levels := []int{1}
	for power := 1; power <= h.Most; power *= 10 {
		for _, factor := range []int{2, 5, 10} {
			if factor*power <= h.Most {
				levels = append(levels, factor*power)
			}
		}
	}
	if len(levels) > most { // keep 1 and the highest
		levels = slices.Delete(levels, 1, len(levels)-most+1)
	}
	return levels
}

// shade runs from light to dark, so it reads in any colour vision and in print.
func shade(level, levels int) color.Color {
	ramp := [...]uint32{0xDCEAF5, 0xAFD1E9, 0x77B2DA, 0x3D8EC4, 0x15619F, 0x083462}
	return rgb(ramp[(level+1)*len(ramp)/levels-1])
}

// Draw implements [Chart].
func (h Heat) Draw(title string) Drawing {
	const rowHeight, axisHeight = 16, 42
	levels, columns := h.levels(), 1
	var legend []legendEntry
	for i, from := range levels {
		name := Plain.Format(float64(from))
		if i == len(levels)-1 || levels[i+1] > from+1 {
			name += "+"
		}
		legend = append(legend, lineEntry(name, stroke(shade(i, len(levels)), 11)))
	}
	for _, counts := range h.Counts {
		columns = max(columns, len(counts))
	}
	p := newPlot()
	end := float64(columns) * h.Step
	h.X.Zero = true
	h.X.apply(&p.X, []float64{end / 1.06}, 8) // the padding brings it to end
	nameRows(&p.Y, h.Names)
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for row, counts := range h.Counts {
			level := func(column int) int {
				above, _ := slices.BinarySearch(levels, counts[column]+1)
				return above - 1
			}
			// Neighbours of one shade are one stroke, which keeps the file small.
			for from, to := 0, 0; from < len(counts); from = to {
				for to < len(counts) && level(to) == level(from) {
					to++
				}
				if y := -float64(row); level(from) >= 0 {
					c.StrokeLines(stroke(shade(level(from), len(levels)), rowHeight-2), []vg.Point{at(float64(from)*h.Step, y), at(float64(to)*h.Step, y)})
				}
			}
		}
	}))
	return render(title, p, vg.Length(rowHeight*max(len(h.Names), 1)+axisHeight), legend)
}
