package soa

import "math"

// Hours is a duration, or a time counted from the start of the episode.
type Hours float64

// Ticks is [Hours] in whole multiples of 1/[TicksPerHour].
type Ticks int32

// Market is a market's index in its network.
type Market uint16

// TicksPerHour is a power of two, so hours that lie on ticks add without error.
const TicksPerHour = 1024

// Limits of the integer columns.
const (
	// MaxHour is the latest time that a job or a truck may name.
	MaxHour Hours = 1_000_000
	// MaxDuration is the longest that one stage of a job may take.
	MaxDuration Hours = 10_000
	// MaxTrucks is the size of the largest fleet.
	MaxTrucks = 10_000_000
	// MaxMarkets is the largest number of markets.
	MaxMarkets = math.MaxUint16
)

// Hours of service for a property-carrying driver.
const (
	DriveLimit Hours = 11
	DutyLimit  Hours = 14
	Rest       Hours = 10
)

// The further limits of [Rules.FMCSA].
const (
	BreakAfter Hours = 8 // of driving
	Break      Hours = 0.5
	WeekLimit  Hours = 70
	Restart    Hours = 34
)

const (
	driveLimit = Ticks(DriveLimit * TicksPerHour)
	dutyLimit  = Ticks(DutyLimit * TicksPerHour)
	rest       = Ticks(Rest * TicksPerHour)
	breakAfter = Ticks(BreakAfter * TicksPerHour)
	breakTime  = Ticks(Break * TicksPerHour)
	weekLimit  = Ticks(WeekLimit * TicksPerHour)
	restart    = Ticks(Restart * TicksPerHour)

	// noDeadline stands in for a window's end when windows are off.
	noDeadline Ticks = 1_500_000_000
	// never is the free tick of padding and the finish of a truck that misses.
	// It leaves room for a few rests below the largest int32.
	never Ticks = 2_000_000_000
)

// Ticks rounds h to the nearest tick.
func (h Hours) Ticks() Ticks { return Ticks(math.RoundToEven(float64(h * TicksPerHour))) }

// Hours converts t exactly.
func (t Ticks) Hours() Hours { return Hours(Hours(t) * (1.0 / TicksPerHour)) }

// floor returns the last tick at or before h, for h that is on a tick or not below zero.
func (h Hours) floor() Ticks {
	if h > noDeadline.Hours() {
		return noDeadline
	}
	return Ticks(h * TicksPerHour)
}
