package importer

import (
	"fmt"
	"slices"
	"strings"

	"freightbid/internal/names/states"
	"freightbid/internal/tabular/readtable"
)

// An assumption is something that a row may leave open.
type assumption int

const (
	tenderDay assumption = iota
	pickupAppointment
	pickupDay
	pickupBeforeDeadline
	deliveryAppointment
	deliveryDay
	onlyDeadline
	severalStops
	timeAlone
	assumptionCount
)

// describeReading says all that reading the rows took for granted.
func (im *Import) describeReading(r *rowReader) {
	if city := r.places.firstCity; city != "" {
		im.assume("A city stands for its state, as %q does (--keep-cities).", city)
	}
	if zip := r.places.firstZIP; zip != "" {
		im.assume("A ZIP code stands for its three-digit area, as %q does.", zip)
	}
	if towns := r.places.asStates; len(towns) > 0 {
		im.warn("could not find %s, or found two of one name, and took each for the middle of its state: %s. Give coordinates with --places",
			count(len(towns), "town"), quoteAll(towns))
	}
	if im.options.KeepCities && !r.places.keptACity && !im.road {
		im.warn("--keep-cities found no city to keep: it needs a city and its state in one cell, as in \"Waco, TX\"")
	}
	im.assumptions = append(im.assumptions, r.Assumptions()...)
	im.describeAbsent()
	im.describeUnits(r)
}

// describeRows counts the kept loads for which each assumption was made.
func (im *Import) describeRows() {
	o := &im.options
	var counts [assumptionCount]int
	for i := range im.log.loads {
		for a, made := range im.log.loads[i].assumed {
			if made {
				counts[a]++
			}
		}
	}
	texts := [assumptionCount]string{
		tenderDay:            "A load with only a date of tender is offered as that day starts",
		pickupAppointment:    fmt.Sprintf("A pickup appointment opens a window of %s", im.windowLength(pickupStop, o.PickupWindow)),
		pickupDay:            "A pickup date without a time lasts that whole day",
		pickupBeforeDeadline: fmt.Sprintf("A pickup deadline closes a window of %s", im.windowLength(pickupStop, o.PickupWindow)),
		deliveryAppointment:  fmt.Sprintf("A delivery appointment opens a window of %s", im.windowLength(deliveryStop, o.DeliveryWindow)),
		deliveryDay:          "A delivery date without a time lasts that whole day",
		onlyDeadline:         "A stop with only a deadline may be made at any time before it",
		severalStops:         "A lane with several stops runs from its first to its last",
		timeAlone:            "A stop's time without a date is the first such time from the load's previous one",
	}
	for a, rows := range counts {
		if rows > 0 {
			im.assume("%s, in %s.", texts[a], count(rows, "row"))
		}
	}
}

func (im *Import) windowLength(s stop, hours float64) string {
	if im.columns.has(s.length) {
		return fmt.Sprintf("the hours in %q, or else %v h (--%s-window)", im.columns.header(s.length), hours, s.when)
	}
	return fmt.Sprintf("%v h (--%s-window)", hours, s.when)
}

func (im *Import) describeAbsent() {
	m, o := im.columns, &im.options
	if !m.has(hour) {
		im.assume("No column says when a load was tendered: it is %v h before its pickup window opens (--lead-hours).", o.Lead)
	}
	if !m.hasStop(pickupStop) {
		im.assume("No column has the pickup: it opens %v h after the tender (--lead-hours), for %s.", o.Lead, im.windowLength(pickupStop, o.PickupWindow))
	}
	if !m.hasStop(deliveryStop) {
		im.assume("No column has the delivery: it is due when a solo driver would arrive from the latest pickup, with one rest and %s to spare.",
			im.windowLength(deliveryStop, o.DeliveryWindow))
	}
	switch {
	case im.road:
		im.assume("Trucks drive at 50 mph under the legal hours, and empty miles come from the map.")
	case m.has(deadheadMiles) || m.has(deadheadHours):
	case o.DeadheadMiles > 0:
		im.assume("Every pickup is %v empty miles away (--deadhead-miles).", o.DeadheadMiles)
	default:
		im.assume("No column has the deadhead, so a truck reaches any pickup in its market at once and for nothing (--deadhead-miles).")
	}
	if !m.has(pickupDelay) && !m.has(dropoffDelay) {
		im.assume("Each stop takes an hour, with no delay in the yard.")
	}
}

func (im *Import) describeUnits(r *rowReader) {
	m := im.columns
	for _, f := range []field{miles, deadheadMiles, pricePerMile} {
		if r.converted[f] {
			im.assume("What %q has in kilometres was converted to miles.", m.header(f))
		}
	}
	if m.has(pricePerMile) {
		im.assume("A load's price is %q times %q, both in miles.", m.header(pricePerMile), m.header(miles))
	}
	if strings.HasPrefix(readtable.HeaderKey(m.header(miles)), "total") && m.has(deadheadMiles) {
		im.assume("%q are loaded miles, without those of %q.", m.header(miles), m.header(deadheadMiles))
	}
	if len(m.charges) > 0 {
		im.assume("The charges in %s are added to the price (--column surcharge=).", quoteAll(m.labels(m.charges...)))
	} else if found := m.findAmounts(chargeHeaders()); len(found) > 0 && (m.given[surcharge] || m.given[price]) {
		im.assume("The charges in %s are not added to the price (--column surcharge=HEADER).", quoteAll(m.labels(found...)))
	} else if len(found) > 0 {
		im.assume("The price includes %s.", quoteAll(m.labels(found...)))
	}
}

// describeKept says what is assumed of the loads that were kept.
func (im *Import) describeKept() {
	im.describeRows()
	g := im.log
	switch first := &g.loads[0]; {
	case first.style == inHours:
		im.assume("Times are numbers of hours, counted from a midnight.")
	case first.style == zonedDates && g.zone == nil:
		im.assume("Days start at midnight in UTC%s, the offset of the first tender (--time-zone).", g.date(first).Format("-07:00"))
	case first.style == localDates:
		im.assume("All times are on one clock, whatever the zone of their stop (--time-zone).")
	}
	if im.road {
		im.listUnfound()
		return
	}
	used := make([]bool, len(g.markets))
	for i := range g.loads {
		used[g.loads[i].origin], used[g.loads[i].destination] = true, true
	}
	var own []string
	for i, market := range g.markets {
		if _, isState := states.Find(market); used[i] && !isState {
			own = append(own, market)
		}
	}
	const fewShown = 8
	if slices.Sort(own); len(own) > fewShown {
		im.assume("Each of %s that are no US state is a market of its own, such as %s.", count(len(own), "place"), quoteAll(own[:fewShown]))
	} else if len(own) > 0 {
		im.assume("A place that is no US state is a market of its own: %s.", quoteAll(own))
	}
}

func (im *Import) listUnfound() {
	const most = 10
	var details []string
	for _, r := range im.log.rejects {
		if r.reason == unknownPlace && len(details) <= most && !slices.Contains(details, r.detail) {
			details = append(details, r.detail)
		}
	}
	if len(details) > 0 {
		im.warn("set aside the rows whose places are not found; %s lists all, and --places gives coordinates: %s", rejectsTable, strings.Join(details[:min(len(details), most)], "; "))
	}
}
