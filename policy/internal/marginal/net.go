// Package marginal learns what one more truck is worth to a fleet, and decides on
// tenders by it.
//
// A truck's marginal value is the profit that the whole fleet would lose without it,
// from now to the horizon. A small neural network estimates it from the truck's
// market, free hour and clocks, the hour, and the other trucks in that market. The
// surplus of serving a tender with a truck is
//
//	profit + the truck's value after the load − its value if it stays
//
// and a policy accepts when that is zero or more. learner.go has a worked example.
//
// Every product that is added to something is rounded first, so that no processor
// fuses the two and all give the same bits.
package marginal

import (
	"freightbid/engine"
	"freightbid/soa"
)

// Net is a trained network. Its inputs are nearly all one-hot, so its first layer
// is a sum of a few rows of a table. It does not change, and goroutines may share it.
type Net struct {
	Shape
	Rows []vector  // see layout
	Base []float32 // by slot, then free hour: added to the output
}

// Shape is what a network's tables are indexed by.
type Shape struct {
	// Dispatch is who picked the trucks in training, which the values depend on.
	Dispatch engine.Dispatch
	// HOS is the hours of service in training. [engine.FMCSA] adds inputs; see fmcsa.go.
	HOS  engine.HOS
	Unit engine.Dollars // of the output: the mean profit of a profitable tender
	// Hours is the horizon that it was trained on. A longer one is played by
	// repeating one Cycle of hours early in the episode.
	Hours, Cycle int
	// Size is the training fleet as a multiple of the scenario's at scale 1, and
	// Rate its tenders in an average hour.
	Size, Rate float64
	// Slot is each market's place in the tables, or noSlot if no lane leaves it.
	Slot []int8
	// CountScale is, by slot, the input that one other truck makes.
	CountScale []float32
}

const noSlot = -1

// The resolution of the inputs.
const (
	stepsPerHour = 4
	driveRows    = int(soa.DriveLimit)*stepsPerHour + 1
	dutyRows     = int(soa.DutyLimit)*stepsPerHour + 1
	// Waits are in steps up to fineWait hours, and then in hours up to longWait.
	fineWait, longWait = 8, 40
	waitRows           = fineWait*stepsPerHour + longWait - fineWait + 1
	// overtime is how far past the horizon free hours are told apart.
	overtime = 16
)

// The tables of fixed size come first among the rows.
const (
	progressRow = 0 // times the share of an hour's tenders that has been seen
	driveAt     = progressRow + 1
	dutyAt      = driveAt + driveRows
	waitAt      = dutyAt + dutyRows
	countAt     = waitAt + waitRows // times the other trucks in each bin
	fixedRows   = countAt + bins
)

// layout is where the other tables start: by the hour now, by the truck's free
// hour, by slot, and the output weights by slot. Under the legal hours of service
// there are two more: by the time spent idle, and by the hours of the week used.
type layout struct{ nowAt, freeAt, slotAt, outputAt, idleAt, weekAt, rows, freeHours int }

func (s *Shape) layout() layout {
	l := layout{nowAt: fixedRows, freeHours: s.Hours + overtime + 1}
	l.freeAt = l.nowAt + s.Hours
	l.slotAt = l.freeAt + l.freeHours
	l.outputAt = l.slotAt + len(s.CountScale)
	l.rows = l.outputAt + len(s.CountScale)
	if s.HOS == engine.FMCSA {
		l.idleAt, l.weekAt = l.rows, l.rows+idleRows
		l.rows = l.weekAt + weekRows
	}
	return l
}

// inputs are the table entries that describe one truck.
type inputs struct {
	drive, duty, wait, free, output int32   // rows
	week                            int32   // a row, or 0 under the benchmark's hours
	base                            int32   // the entry of Base before the free hour
	fraction                        float32 // of the way to the next
}
