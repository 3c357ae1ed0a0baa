package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"
)

// Unit says how an axis writes its numbers.
type Unit int

// The units.
const (
	Plain Unit = iota
	Dollars
	Share // 1 is 100%
	Nanoseconds
	Bytes
)

// Axis describes one axis.
type Axis struct {
	Label string
	Unit  Unit
	Log   bool
	Whole bool // ticks fall on whole numbers
	Zero  bool // the range includes zero
	// AtEnds puts the ticks of a log axis at the least and the greatest value, where
	// fewer than two round numbers lie within it.
	AtEnds bool
}

// Format writes x briefly, as in $1.25M or 10 µs.
func (u Unit) Format(x float64) string {
	prefix, suffixes := "", []string{"", "k", "M", "B"}
	switch u {
	case Dollars:
		prefix = "$"
	case Share:
		x, suffixes = 100*x, []string{"%"}
	case Nanoseconds:
		suffixes = []string{" ns", " µs", " ms", " s"}
	case Bytes:
		suffixes = []string{" B", " kB", " MB", " GB"}
	}
	if x < 0 {
		prefix, x = "−"+prefix, -x
	}
	for len(suffixes) > 1 && x >= 999.9999 {
		x, suffixes = x/1000, suffixes[1:]
	}
	return prefix + strings.Replace(strconv.FormatFloat(math.Abs(x), 'g', 7, 64), "e+", "e", 1) + suffixes[0]
}

// shows reports whether x has a place on the axis.
func (a Axis) shows(x float64) bool {
	const largest = 1e30
	return math.Abs(x) < largest && (!a.Log || x > 1/largest)
}

// apply fits the plot's axis to the values, with at most so many ticks.
func (a Axis) apply(to *plot.Axis, values []float64, ticks int) {
	values = slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !a.shows(x) })
	if len(values) == 0 {
		values = []float64{1}
	}
	low, high := slices.Min(values), slices.Max(values)
	var at []float64
	if a.Log {
		pad := math.Pow(10, max(0.06*math.Log10(high/low), (0.5-math.Log10(high/low))/2))
		to.Scale, to.Min, to.Max = plot.LogScale{}, low/pad, high*pad
		if at = logTicks(to.Min, to.Max, ticks); a.AtEnds && len(at) < 2 {
			at = slices.Compact([]float64{low, high})
		}
	} else {
		if to.Min, to.Max = a.linearRange(low, high); a.Unit == Bytes || a.Unit == Nanoseconds { // an interval may reach below zero, but not these
			to.Min = max(to.Min, 0)
		}
		at = a.linearTicks(to.Min, to.Max, ticks)
	}
	marks := make(plot.ConstantTicks, len(at))
	for i, x := range at {
		marks[i] = plot.Tick{Value: x, Label: a.Unit.Format(x)}
	}
	to.Label.Text, to.Tick.Marker = a.Label, marks
}

func (a Axis) linearRange(low, high float64) (from, to float64) {
	if a.Zero {
		low, high = min(low, 0), max(high, 0)
	}
	pad := 0.06 * (high - low)
	if pad <= 1e-7*math.Abs(high) { // one value, as far as a tick's label can tell
		pad = 0.1 * math.Abs(high)
	}
	if pad < 1e-12 {
		pad = 1
	}
	if a.Zero && low == 0 {
		return 0, high + pad
	}
	return low - pad, high + pad
}

// linearTicks returns multiples of the least round step that gives at most so many.
func (a Axis) linearTicks(low, high float64, most int) []float64 {
	power := math.Pow(10, math.Floor(math.Log10((high-low)/float64(most+1))))
	if a.Whole {
		power = max(power, 1)
	}
	var at []float64
	for _, factor := range []float64{1, 2, 2.5, 5, 10, 20} {
		step := factor * power
		if a.Whole && step != math.Round(step) {
			continue
		}
		at = at[:0]
		for n := math.Ceil(low / step); n*step <= high; n++ {
			at = append(at, n*step)
		}
		if len(at) <= most {
			break
		}
	}
	return at
}

// logTicks returns powers of ten: with 2 and 5 between them if there is room,
// and only some of them if there is not.
func logTicks(low, high float64, most int) (at []float64) {
	decades := math.Log10(high / low)
	factors, stride := []float64{1}, int(math.Ceil(decades/float64(most-1)))
	if 3*decades <= float64(most) {
		factors = []float64{1, 2, 5}
	}
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for _, factor := range factors {
			if x := factor * math.Pow10(power); power%stride == 0 && x >= low && x <= high {
				at = append(at, x)
			}
		}
	}
	return at
}

// grid rules faint lines at the ticks of the chosen axes.
type grid struct{ x, y bool }

func (g grid) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	faint := stroke(grey(0xE8), 0.75)
	for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
		if g.x {
			c.StrokeLine2(faint, toX(tick.Value), c.Min.Y, toX(tick.Value), c.Max.Y)
		}
	}
	for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		if g.y {
			c.StrokeLine2(faint, c.Min.X, toY(tick.Value), c.Max.X, toY(tick.Value))
		}
	}
}
