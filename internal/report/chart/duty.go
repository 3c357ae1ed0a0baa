package chart

import (
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Duty is a driver's log: a line for each day, from midnight to midnight. A bar's
// height gives the duty status, and its colour the activity.
type Duty struct{ Days []Day }

// Day is one line of a [Duty] chart. It may be empty, to part two trucks.
type Day struct {
	Name   string
	Spells []Spell
}

// Spell is some hours of a day, spent on an activity of the table truck_timeline.
type Spell struct {
	Activity string
	From, To float64
}

type dutyBar struct {
	name       string
	activities []string
	color      uint32
	height     vg.Length
}

func (b dutyBar) style() draw.LineStyle { return stroke(rgb(b.color), b.height) }

func dutyBars() []dutyBar {
	const driving, onDuty, offDuty = 14, 9, 4
	return []dutyBar{
		{"linehaul", []string{"linehaul"}, 0x0072B2, driving},
		{"deadhead", []string{"deadhead"}, 0x56B4E9, driving},
		{"at a dock", []string{"loading", "unloading"}, 0xE69F00, onDuty},
		{"wait", []string{"wait"}, 0xAAAAAA, offDuty},
		{"break", []string{"break"}, 0xCC79A7, offDuty},
		{"rest", []string{"rest"}, 0x009E73, offDuty},
		{"restart", []string{"restart"}, 0x222222, offDuty},
		{"idle", []string{"idle"}, 0xAAAAAA, 1},
	}
}

// Draw implements [Chart].
func (d Duty) Draw(title string) Drawing {
	const rowHeight, axisHeight = 18, 42
	bars := dutyBars()
	var legend []legendEntry
	for _, bar := range bars {
		legend = append(legend, lineEntry(bar.name, bar.style()))
	}
	var names []string
	for _, day := range d.Days {
		names = append(names, day.Name)
	}
	var hours plot.ConstantTicks
	for hour := 0; hour <= 24; hour += 4 {
		hours = append(hours, plot.Tick{Value: float64(hour), Label: strconv.Itoa(hour)})
	}
	p := newPlot()
	p.X.Min, p.X.Max, p.X.Tick.Marker, p.X.Label.Text = 0, 24, hours, "Hour of the day"
	nameRows(&p.Y, names)
	p.Y.Padding = 6
	p.Add(grid{x: true}, painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for row, day := range d.Days {
			for _, s := range day.Spells {
				if i := slices.IndexFunc(bars, func(b dutyBar) bool { return slices.Contains(b.activities, s.Activity) }); i >= 0 {
					c.StrokeLines(bars[i].style(), []vg.Point{at(s.From, -float64(row)), at(s.To, -float64(row))})
				}
			}
		}
	}))
	return render(title, p, vg.Length(rowHeight*max(len(names), 1)+axisHeight), legend)
}
