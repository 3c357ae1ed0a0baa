// Package audit checks trucks' timelines as a roadside inspector checks a driver's
// log, and searches all legal schedules of a small job.
//
// It is written from 49 CFR 395.3 and imports nothing of the project, so that a
// mistake in the schedule rule is not repeated here. Where the rule carries clocks
// forward, the auditor looks back through the log from the end of each drive.
package audit

import (
	"fmt"
	"math"
)

// Status is a duty status, as the table truck_timeline spells it.
type Status string

// The duty statuses.
const (
	Driving Status = "driving"
	OnDuty  Status = "on_duty"
	OffDuty Status = "off_duty"
)

// Entry is a line of a driver's log, in hours.
type Entry struct {
	Status     Status
	Start, End float64
}

// Past is what a driver had done when the log starts, in hours.
type Past struct {
	Driven       float64 // since the last rest
	SinceOnDuty  float64 // 0 for a rested driver
	SinceBreak   float64 // driven
	SinceRestart float64 // on duty; taken to be the very last hours before the log
}

// Kind is a kind of breach.
type Kind string

// The limits of the law. A fault of the record has one of the kinds in loads.go.
const (
	Window  Kind = "14-hour window"     // 395.3(a)(1) and (2)
	Wheel   Kind = "11 hours' driving"  // 395.3(a)(3)(i)
	NoBreak Kind = "30-minute break"    // 395.3(a)(3)(ii)
	Week    Kind = "70 hours in 8 days" // 395.3(b)(2) and (c)(2)
)

// Breach is something that an inspector would write up.
type Breach struct {
	Kind   Kind
	Detail string
}

// Findings is the result of an audit.
type Findings struct {
	Breaches []Breach
	// Edges counts, by their hours, the limits that a drive reached exactly, and the
	// breaks, rests and restarts before a drive that were exactly long enough.
	Edges map[float64]int
}

// tolerance is for sums of hours that are not on the engine's ticks.
const tolerance = 1e-9

func same(a, b float64) bool { return math.Abs(a-b) <= tolerance }

func (f *Findings) add(kind Kind, format string, args ...any) {
	f.Breaches = append(f.Breaches, Breach{kind, fmt.Sprintf(format, args...)})
}

// CheckHours audits one driver's log, whose entries adjoin. Every total only grows
// during a drive, so it is enough to take it where the drive ends.
func (f *Findings) CheckHours(driver string, past Past, log []Entry) {
	if f.Edges == nil {
		f.Edges = map[float64]int{}
	}
	// The hours driven since a break were driven in this shift, and so after it began.
	past.Driven = max(past.Driven, past.SinceBreak)
	past.SinceOnDuty = max(past.SinceOnDuty, past.Driven)
	for i, entry := range log {
		if entry.Status != Driving {
			continue
		}
		check := func(kind Kind, hours, limit float64) {
			if same(hours, limit) {
				f.Edges[limit]++
			} else if hours > limit {
				f.add(kind, "%s is at %v of %v hours when driving at hour %v", driver, hours, limit, entry.End)
			}
		}
		// since returns the log after its last unbroken spell of some hours and statuses,
		// and what is carried into that: all of the past if there is no such spell.
		since := func(hours float64, counts func(Status) bool) ([]Entry, Past) {
			after, length := lastSpell(log[:i+1], hours, counts)
			if after < 0 {
				return log[:i+1], past
			}
			if same(length, hours) && total(log[after:i], isDriving, math.Inf(-1)) == 0 {
				f.Edges[hours]++
			}
			return log[after : i+1], Past{}
		}
		shift, carried := since(10, isOff)
		check(Window, entry.End-cameOnDuty(shift, carried), 14)
		check(Wheel, carried.Driven+total(shift, isDriving, math.Inf(-1)), 11)

		run, carried := since(0.5, notDriving)
		check(NoBreak, carried.SinceBreak+total(run, isDriving, math.Inf(-1)), 8)

		// A carrier chooses when its days start. The last 192 hours cover every choice.
		week, carried := since(34, isOff)
		from := entry.End - 8*24
		before := []Entry{{OnDuty, log[0].Start - carried.SinceRestart, log[0].Start}}
		check(Week, total(before, isAtWork, from)+total(week, isAtWork, from), 70)
	}
}

func isOff(s Status) bool      { return s == OffDuty }
func isAtWork(s Status) bool   { return s != OffDuty }
func isDriving(s Status) bool  { return s == Driving }
func notDriving(s Status) bool { return s != Driving }

// lastSpell finds the last run of entries that count and that last at least some hours.
// It returns the index after it, or -1, and its length.
func lastSpell(log []Entry, hours float64, counts func(Status) bool) (after int, length float64) {
	for after = len(log); after > 0; {
		first := after
		for first > 0 && counts(log[first-1].Status) {
			first--
		}
		if first < after {
			if length = log[after-1].End - log[first].Start; length >= hours-tolerance {
				return after, length
			}
		}
		after = first - 1
	}
	return -1, 0
}

// total adds up the time after an hour in the entries that count.
func total(log []Entry, counts func(Status) bool, from float64) (hours float64) {
	for _, entry := range log {
		if counts(entry.Status) {
			hours += max(0, entry.End-max(entry.Start, from))
		}
	}
	return hours
}

func cameOnDuty(shift []Entry, carried Past) float64 {
	if carried.SinceOnDuty > 0 {
		return shift[0].Start - carried.SinceOnDuty
	}
	for shift[0].Status == OffDuty {
		shift = shift[1:]
	}
	return shift[0].Start
}
