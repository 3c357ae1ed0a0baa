// Package timetable rounds the times of a timetable so that an appointment which is
// met exactly stays met.
//
// A truck that loads from 5:10 for an hour and drives for 2:12 arrives at 8:22. No
// tick or float holds those times. To the nearest tick of 1/1024 hour they are
// 5291 + 1024 + 2253 = 8568, and the appointment is 8567. So starts and durations are
// rounded down, and deadlines up. That is done only to a whole number of seconds: any
// other time was computed or drawn, and goes to the nearest tick.
package timetable

import "math"

// IsWholeSeconds reports whether hours is the float nearest to a whole number of seconds.
func IsWholeSeconds[H ~float64](hours H) bool {
	return H(math.Round(float64(hours*3600))/3600) == hours
}

// Start rounds a start or a duration to ticks of 1/perHour hour.
func Start[H ~float64](hours H, perHour float64) H { return round(hours, perHour, math.Floor) }

// Deadline rounds a deadline to ticks of 1/perHour hour.
func Deadline[H ~float64](hours H, perHour float64) H { return round(hours, perHour, math.Ceil) }

func round[H ~float64](hours H, perHour float64, toTick func(float64) float64) H {
	if !IsWholeSeconds(hours) {
		toTick = math.RoundToEven
	}
	return H(float64(int64(toTick(float64(hours)*perHour))) / perHour) // through an integer, which has no -0
}
