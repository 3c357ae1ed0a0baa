package playout

import (
	"math"

	"freightbid/soa"
)

// rule is the closed form that serves most jobs.
type rule int

const (
	benchmarkRule rule = iota // tape.go
	legalRule                 // legal.go
	queuedRule                // queued.go
)

// timeline says how a rule counts a truck's free tick in a lane of 16 bits.
type timeline struct {
	rule rule
	// A truck that is free at the epoch has atEpoch, and one before earliest is no better for it.
	atEpoch, earliest Ticks
}

const signBit = math.MinInt16

func timelineOf(rules soa.Rules) timeline {
	switch {
	case rules.FMCSA && !rules.NoHOS:
		return timeline{legalRule, legalEpoch, signBit}
	case rules.NoWindows:
		return timeline{queuedRule, signBit, signBit}
	}
	return timeline{}
}

func exact(h soa.Hours) Ticks { return Ticks(h * soa.TicksPerHour) }

// onTicks converts a truck, given the epoch on its clock.
func (l *timeline) onTicks(t *soa.Truck, epoch Ticks) truck {
	return truck{
		max(exact(t.Free)-epoch+l.atEpoch, l.earliest), driveLimit - exact(t.Drive), dutyLimit - exact(t.Duty),
		legalClocks{breakAfter - exact(t.SinceBreak), weekLimit - exact(t.Week)},
	}
}

// inHours converts a truck back, with its free hour counted from the epoch.
func (l *timeline) inHours(t truck) soa.Truck {
	truck := soa.Truck{Free: (t.free - l.atEpoch).Hours(), Drive: (driveLimit - t.driveLeft).Hours(), Duty: (dutyLimit - t.dutyLeft).Hours()}
	if l.rule == legalRule {
		truck.SinceBreak, truck.Week = (breakAfter - t.legal.breakLeft).Hours(), (weekLimit - t.legal.weekLeft).Hours()
	}
	return truck
}
