package readtable

import (
	"regexp"
	"strings"
	"time"
)

// clockTime is a time of day, as a cell writes it.
type clockTime struct {
	sinceMidnight time.Duration
	hasSeconds    bool
	hasHalf       bool // AM or PM
}

// cutClock reads 8:30, 08:30:15.5, 0830, 083015 or 8 AM at the start of text.
func cutClock(text string) (clock clockTime, rest string, ok bool) {
	hours, rest := cutDigits(text)
	var minutes, seconds, fraction string
	switch n := len(hours); {
	case n == 3 || n == 4:
		hours, minutes = hours[:n-2], hours[n-2:]
	case n == 6:
		hours, minutes, seconds = hours[:2], hours[2:4], hours[4:]
	case n == 0 || n > 2:
		return clock, "", false
	default:
		if minutes, rest = cutField(rest, ":"); minutes != "" {
			seconds, rest = cutField(rest, ":")
		}
	}
	if seconds != "" {
		fraction, rest = cutField(rest, ".,")
	}
	half, rest := cutHalf(strings.TrimPrefix(rest, " "))
	hour := atoi(hours)
	if !isSixtieths(minutes) || !isSixtieths(seconds) || hour > 24 || half != 0 && hour > 12 || half == 0 && minutes == "" {
		return clock, "", false
	}
	if half != 0 {
		if hour %= 12; half == 'p' {
			hour += 12
		}
	}
	clock = clockTime{time.Duration(hour*3600+atoi(minutes)*60+atoi(seconds)) * time.Second, seconds != "", half != 0}
	if fraction != "" {
		clock.sinceMidnight += time.Duration(atoi((fraction + "000000000")[:9]))
	}
	return clock, strings.TrimPrefix(rest, " "), true
}

func isSixtieths(digits string) bool { return digits == "" || len(digits) == 2 && digits[0] < '6' }

// cutField reads the digits that follow one of the separators, if any do.
func cutField(text, separators string) (digits, rest string) {
	if text != "" && strings.IndexByte(separators, text[0]) >= 0 {
		if digits, rest = cutDigits(text[1:]); digits != "" {
			return digits, rest
		}
	}
	return "", text
}

// cutHalf returns 'a' or 'p' for the half of the day that text starts with, or 0. It
// also drops the "hrs" of a military time.
func cutHalf(text string) (half byte, rest string) {
	word := text
	if end := strings.IndexAny(text, " +-"); end >= 0 {
		word = text[:end]
	}
	for _, spelling := range [...]string{"am", "pm", "a.m.", "p.m.", "a", "p"} {
		if strings.EqualFold(word, spelling) {
			return spelling[0], text[len(word):]
		}
	}
	if strings.EqualFold(word, "hrs") {
		return 0, text[len(word):]
	}
	return 0, text
}

var windowEnd = regexp.MustCompile(`^(?:- ?|– ?|to )(\d\d?):?([0-5]\d)(?i: ?[ap]m)?$`)

// suffix is what the "-10:00" of "08:00-10:00" seems to be: the end of a window, or
// an offset from UTC.
type suffix uint8

const (
	noDoubt suffix = iota
	likelyOffset
	likelyWindow
	surelyWindow
)

// judge goes by two signs. Programs that write offsets also write the year first, or
// else seconds. And American offsets are whole hours, from 04 to 10.
func (c clockTime) judge(text string, isZone, yearFirst bool) suffix {
	const nearestOffset, furthestOffset = 4 * time.Hour, 10 * time.Hour
	if c.hasSeconds {
		return noDoubt
	}
	m := windowEnd.FindStringSubmatch(text)
	if m == nil {
		return noDoubt
	}
	switch end := time.Duration(atoi(m[1])*60+atoi(m[2])) * time.Minute; {
	case !isZone, len(m[1]) == 1 && strings.Contains(text, ":"), end > furthestOffset, !yearFirst && (end < nearestOffset || end%time.Hour != 0):
		return surelyWindow
	case !yearFirst && end > c.sinceMidnight:
		return likelyWindow
	}
	return likelyOffset
}
