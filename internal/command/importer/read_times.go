package importer

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/readtable"
	"freightbid/soa"
)

// A span is what a row says of one window. An end that it does not give is nil.
type span struct {
	opens, closes *readtable.Moment
	hours         float64 // its length, for want of an end
}

func styleOf(m *readtable.Moment) timeStyle {
	switch {
	case m.Zoned:
		return zonedDates
	case m.Dated:
		return localDates
	}
	return inHours
}

// start returns a moment in its style's unit.
func start(m *readtable.Moment) float64 {
	if !m.Dated {
		return m.Hours
	}
	return float64(m.Date.UnixMilli()) / 1000
}

// end is start, but for a date without a time the end of that day.
func end(m *readtable.Moment) float64 {
	if m.DayOnly {
		return float64(m.Date.AddDate(0, 0, 1).Unix())
	}
	return start(m)
}

func startOfDay(m readtable.Moment) readtable.Moment {
	if m.Dated {
		m.Date = time.Date(m.Date.Year(), m.Date.Month(), m.Date.Day(), 0, 0, 0, 0, m.Date.Location())
	}
	return m
}

func (r *rowReader) readTimes(l *load) {
	if r.SetLocalZone(nil); r.options.Dates.TimeZone == nil {
		r.enterZone(pickupStop)
	}
	tendered := r.tenderTime()
	pickup := r.span(pickupStop, r.options.PickupWindow, tendered)
	delivery := r.span(deliveryStop, r.options.DeliveryWindow, cmp.Or(pickup.opens, pickup.closes, tendered))
	if r.failed() || !r.settleStyle(l, tendered, pickup.opens, pickup.closes, delivery.opens, delivery.closes) {
		return
	}
	perHour := l.style.perHour()
	lead := float64(r.options.Lead * perHour)
	if tendered != nil {
		l.hour = start(tendered)
	}
	switch {
	case pickup.opens != nil:
		l.pickup = r.window(pickup, perHour, pickupAppointment, pickupDay)
	case pickup.closes != nil && tendered != nil:
		l.pickup = window{min(l.hour, end(pickup.closes)), end(pickup.closes)}
		r.assumed[onlyDeadline] = true
	case pickup.closes != nil:
		l.pickup = window{min(start(pickup.closes), end(pickup.closes)-float64(pickup.hours*perHour)), end(pickup.closes)}
		r.assumed[pickupBeforeDeadline] = true
	default:
		l.pickup = window{l.hour + lead, l.hour + lead + float64(pickup.hours*perHour)}
	}
	if tendered == nil {
		l.hour = l.pickup.opens - lead
	}
	switch {
	case delivery.opens != nil:
		l.delivery = r.window(delivery, perHour, deliveryAppointment, deliveryDay)
	case delivery.closes != nil:
		l.delivery = window{min(l.pickup.opens, end(delivery.closes)), end(delivery.closes)}
		r.assumed[onlyDeadline] = true
	default:
		transit := r.log.soloTransit(l) + float64(soa.Rest) // a driver who is not fresh needs one rest more
		l.delivery = window{l.pickup.opens, l.pickup.closes + float64((transit+delivery.hours)*perHour)}
	}
	r.checkTimes(l)
}

// settleStyle gives the load the style of its times, and the offset of the first, if they agree.
func (r *rowReader) settleStyle(l *load, times ...*readtable.Moment) bool {
	times = slices.DeleteFunc(times, func(m *readtable.Moment) bool { return m == nil })
	_, offset := times[0].Date.Zone()
	l.style, l.offset = styleOf(times[0]), int32(offset)
	for _, m := range times[1:] {
		if styleOf(m) != l.style {
			r.fail(mixedTimes, "%s", mixedDetail(l.style, "also", styleOf(m)))
		}
	}
	return !r.failed()
}

func (r *rowReader) tenderTime() *readtable.Moment {
	if r.columns[hour] == absent || !r.needs(hour) {
		return nil
	}
	m := r.Moment(r.columns[hour])
	if r.holds(hourOfDay) {
		r.needsDate(m, hour, hourOfDay)
		m, _, _ = r.Window(r.columns[hourOfDay], startOfDay(m))
	}
	r.assumed[tenderDay] = m.DayOnly
	return &m
}

// needsDate refuses a number where a time of day in another column needs its date.
func (r *rowReader) needsDate(m readtable.Moment, date, timeOfDay field) {
	if !m.Dated {
		r.Reject(r.columns[date], fmt.Sprintf("a date for the time of day in %q; format it as one", r.Header(r.columns[timeOfDay])))
	}
}

// enterZone makes dates that name no zone be read in a stop's own, if the row gives one.
func (r *rowReader) enterZone(s stop) {
	if r.SetLocalZone(nil); r.holds(s.zone) {
		r.SetLocalZone(r.Zone(r.columns[s.zone]))
	} else if other := pickupStop.zone + deliveryStop.zone - s.zone; r.holds(other) && r.options.Dates.TimeZone == nil {
		r.SetLocalZone(r.Zone(r.columns[other]))
	}
}

// span reads a stop's columns. Each refines what the one before it said, so that a
// date may be followed by times of day. If the stop has no column for a date, they
// count from the load's previous time.
func (r *rowReader) span(s stop, hours float64, previous *readtable.Moment) (sp span) {
	r.enterZone(s)
	var from readtable.Moment
	if previous != nil && r.columns[s.when] == absent && !r.hasDates[s.opens] && !r.hasDates[s.closes] {
		from = *previous
	}
	lacking := field(absent)
	for _, f := range [...]field{s.when, s.opens, s.closes} {
		if r.columns[f] != absent && lacking == absent {
			lacking = f
		}
		if !r.holds(f) || sp.opens != nil && from.Dated && readtable.IsAnyTime(r.Text(r.columns[f])) {
			continue
		}
		if f == s.opens && sp.opens != nil {
			r.needsDate(from, s.when, f)
		}
		first, second, twoEnds := r.Window(r.columns[f], from)
		r.assumed[timeAlone] = r.assumed[timeAlone] || first.ClockOnly && sp.opens == nil
		first.DayOnly = first.DayOnly || r.isDay[f] != nil && r.isDay[f](first)
		switch {
		case twoEnds:
			sp.opens, sp.closes = &first, &second
		case f == s.closes:
			sp.closes = &first
		default:
			sp.opens = &first
		}
		if from = first; f == s.when {
			from = startOfDay(first)
		}
	}
	if sp.opens == nil && sp.closes == nil && lacking != absent {
		r.needs(lacking)
	}
	sp.hours = r.amountOr(s.length, hours)
	return sp
}

// window widens an appointment to the span's hours, and a date to its whole day at least.
func (r *rowReader) window(sp span, perHour float64, appointment, wholeDay assumption) window {
	opens := start(sp.opens)
	if sp.closes != nil {
		r.assumed[wholeDay] = sp.closes.DayOnly
		return window{opens, end(sp.closes)}
	}
	r.assumed[appointment], r.assumed[wholeDay] = !sp.opens.DayOnly, sp.opens.DayOnly
	return window{opens, max(end(sp.opens), opens+float64(sp.hours*perHour))}
}

func (r *rowReader) checkTimes(l *load) {
	// Longer than these is a mistyped date, which would hold a truck for all that time.
	const longestLead, longestTrip = 180, 90 // days
	perHour := l.style.perHour()
	inOrder := func(earlier, later float64, what string) {
		if later < earlier {
			r.fail(impossibleTimes, what, printtable.Number((earlier-later)/perHour, 1))
		}
	}
	inOrder(l.pickup.opens, l.pickup.closes, "the pickup window closes %s h before it opens")
	inOrder(l.delivery.opens, l.delivery.closes, "the delivery window closes %s h before it opens")
	inOrder(l.hour, l.pickup.closes, "the pickup window closes %s h before the load is tendered")
	inOrder(l.pickup.opens, l.delivery.closes, "the delivery window closes %s h before the pickup window opens")
	near := func(from float64, w window, days float64, what string) {
		if apart := max(from-w.opens, w.closes-from) / perHour / day; apart > days {
			r.fail(farDate, what, printtable.Number(apart, 0))
		}
	}
	near(l.hour, l.pickup, longestLead, "the pickup is %s days from the tender")
	near(l.pickup.opens, l.delivery, longestTrip, "the delivery is %s days from the pickup")
}
