package readtable

import (
	"fmt"
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no database of zones
)

// usOffsets holds the hours from UTC of the abbreviations used in the United States.
// Elsewhere some of them mean other zones.
var usOffsets = map[string]int{
	"AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6,
	"PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10, "HDT": -9,
}

// usZones holds the names that leave daylight saving time to the date.
var usZones = map[string]string{
	"ET": "America/New_York", "EASTERN": "America/New_York", "CT": "America/Chicago", "CENTRAL": "America/Chicago",
	"MT": "America/Denver", "MOUNTAIN": "America/Denver", "PT": "America/Los_Angeles", "PACIFIC": "America/Los_Angeles",
	"AKT": "America/Anchorage", "HT": "Pacific/Honolulu",
}

var offsetPattern = regexp.MustCompile(`^(?:UTC|GMT)? ?([-+])([01]?\d)(?::?([0-5]\d))?$`)

// findZone reads an offset from UTC, a US abbreviation or a name from the tz
// database. It returns nil for anything else.
func findZone(name string) *time.Location {
	upper := strings.ToUpper(name)
	if upper == "Z" || upper == "UTC" || upper == "GMT" {
		return time.UTC
	}
	if hours, ok := usOffsets[upper]; ok {
		return time.FixedZone(upper, hours*3600)
	}
	if m := offsetPattern.FindStringSubmatch(upper); m != nil {
		hours, minutes := atoi(m[2]), atoi(m[3])
		return time.FixedZone(fmt.Sprintf("%s%02d:%02d", m[1], hours, minutes), atoi(m[1]+"1")*(hours*3600+minutes*60))
	}
	if full, ok := usZones[upper]; ok {
		name = full
	}
	// The names "", "Local" and "localtime" would make results depend on the machine.
	if name == "" || strings.HasPrefix(upper, "LOCAL") {
		return nil
	}
	zone, _ := time.LoadLocation(name) // nil on failure
	return zone
}

// onClock returns the time at which a zone's clocks show what t's does. A time
// that they skip in spring is taken an hour later, so that times keep their order.
func onClock(t time.Time, zone *time.Location) time.Time {
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	there := time.Date(year, month, day, hour, minute, second, t.Nanosecond(), zone)
	_, from := t.Zone()
	_, to := there.Zone()
	if behind := t.Unix() + int64(from) - (there.Unix() + int64(to)); behind > 0 {
		return there.Add(time.Duration(behind) * time.Second)
	}
	return there
}

// Zone reads a cell that names a time zone, or gives its hours from UTC.
func (r *Reader) Zone(column int) *time.Location {
	text := strings.TrimSuffix(strings.ReplaceAll(r.Text(column), "−", "-"), ".0")
	if allDigits(text) {
		text = "+" + text
	}
	zone := r.dates.zone(text)
	if zone == nil {
		r.Reject(column, "a time zone such as America/Chicago, CT or -6")
	}
	return zone
}

// SetLocalZone puts the dates that name no zone in this one, until it is called with nil.
func (r *Reader) SetLocalZone(zone *time.Location) { r.dates.local = zone }
