package relax

import (
	"math"

	"freightbid/soa"
)

// Grid is the resolution of a graph. Each step is a power of two, in hours, so
// that dividing by it is exact.
type Grid struct{ Time, Duty, Dock float64 }

// clockBin is a box of the grid, by its lower corner in steps.
type clockBin struct{ duty, dock int32 }

// fresh is the bin that holds only clocks at exactly zero. It keeps the first
// load of a rested truck free of rounding.
var fresh = clockBin{duty: -1}

func (g Grid) dutyStep(hours float64) int32 {
	last := math.Ceil(dutyLimit/g.Duty) - 1
	return int32(min(max(math.Floor(hours/g.Duty), 0), last))
}

// dockStep counts down from step 0, which holds dockEnough and above.
func (g Grid) dockStep(hours float64) int32 {
	return int32(min(math.Floor((hours-dockEnough)/g.Dock), 0))
}

func (g Grid) binOf(truck *soa.Truck) clockBin {
	if truck.Drive == 0 && truck.Duty == 0 {
		return fresh
	}
	return clockBin{g.dutyStep(float64(truck.Duty)), g.dockStep(float64(truck.Duty - truck.Drive))}
}

func (g Grid) box(c clockBin) clocks {
	if c == fresh {
		return clocks{}
	}
	duty, dock := float64(float64(c.duty)*g.Duty), float64(float64(c.dock)*g.Dock)+dockEnough
	box := clocks{span{duty, min(duty+g.Duty, dutyLimit)}, span{dock, dock + g.Dock}}
	// The drive clock lies between zero and its limit.
	box.dock.high = min(box.dock.high, box.duty.high)
	return box
}

// cover appends the bins that a box touches.
func (g Grid) cover(bins []clockBin, box clocks) []clockBin {
	if box == (clocks{}) {
		return append(bins, fresh)
	}
	dock := box.dock.widened()
	for duty := g.dutyStep(box.duty.low); duty <= g.dutyStep(box.duty.high); duty++ {
		most := min(dock.high, float64(float64(duty+1)*g.Duty)+slack)
		for step := g.dockStep(max(dock.low, box.duty.low-driveLimit-slack)); step <= g.dockStep(most); step++ {
			bins = append(bins, clockBin{duty, step})
		}
	}
	return bins
}
