package engine

import (
	"math"

	"freightbid/soa"
)

const hoursPerDay = 24

// Day is a day's work. A tender and its load belong to the day on which their pickup
// window opens, as they do for the rates of [Totals].
type Day struct {
	Tenders, Loads          int
	LoadedMiles, EmptyMiles Miles
	Revenue                 Dollars
	// TrucksAtWork counts the trucks that spend some of the day between setting off
	// for a load and the end of its unloading.
	TrucksAtWork int
}

// WithDays makes the instance's episodes keep [Result.Days].
func (i Instance) WithDays() Instance {
	i.days = true
	return i
}

// Load is a tender as it was driven.
type Load struct {
	Tender *Tender
	// Truck is as the load before left it. The model's rules schedule Job from there.
	Truck      Truck
	Job        *soa.Job
	EmptyMiles Miles
	Profit     Dollars // after those
}

// ledger keeps an episode's accounts. It hears of each tender when that is answered,
// and of each served load once, at any time from then on.
type ledger struct {
	result Result
	// The rates count the tenders whose pickup window opens in [from, until).
	from, until Hours
	// nextDay is, by truck, the first day on which it is yet to be counted at work.
	// It is nil unless days are kept.
	nextDay map[int32]int
}

func newLedger(s *Scenario, keepDays bool) ledger {
	l := ledger{from: Hours(math.Inf(-1)), until: Hours(math.Inf(1))}
	if s.WarmUp > 0 {
		l.from = s.WarmUp
	}
	if !s.countsAll() {
		l.until = Hours(s.HorizonHours) - s.CoolDown
	}
	if keepDays {
		l.nextDay = map[int32]int{}
		l.day(dayOf(Hours(s.HorizonHours - 1)))
	}
	return l
}

func (l *ledger) counts(t *Tender) bool {
	return t.PickupEarliest >= l.from && t.PickupEarliest < l.until
}

// addTender enters an answer, and its penalty if it was an accept in vain.
func (l *ledger) addTender(t *Tender, event *Event) {
	r, penalty := &l.result, Dollars(0)
	if event.Outcome != soa.Served {
		penalty = -event.Reward
	}
	r.count(event)
	r.Profit -= penalty
	if l.counts(t) {
		r.Counted.Tenders++
		r.Counted.Profit -= penalty
	}
	if l.nextDay != nil {
		l.day(dayOf(t.PickupEarliest)).Tenders++
	}
}

// addLoad enters a load. Those of one truck must come in the order driven.
func (l *ledger) addLoad(load *Load, rules soa.Rules) {
	r, t, trip := &l.result, load.Tender, rules.Schedule(load.Truck, load.Job)
	r.Profit += load.Profit
	r.Revenue += t.Price
	r.DirectCost += t.DirectCost
	r.LoadedMiles += t.Distance
	r.DeadheadMiles += load.EmptyMiles
	r.YardDelay += t.PickupDelay + t.DropoffDelay
	r.RestHours += Hours(Hours(trip.Rests)*soa.Rest) + Hours(Hours(trip.Restarts)*soa.Restart)
	r.BusyHours += trip.Truck.Free - trip.Start
	if l.counts(t) {
		c := &r.Counted
		c.Loads++
		c.LoadedMiles += t.Distance
		c.EmptyMiles += load.EmptyMiles
		c.Revenue += t.Price
		c.Profit += load.Profit
	}
	if l.nextDay != nil {
		l.addToDays(load, &trip)
	}
}

func (l *ledger) addToDays(load *Load, trip *soa.Trip) {
	t := load.Tender
	d := l.day(dayOf(t.PickupEarliest))
	d.Loads++
	d.LoadedMiles += t.Distance
	d.EmptyMiles += load.EmptyMiles
	d.Revenue += t.Price

	day := max(dayOf(trip.Start), l.nextDay[load.Truck.ID])
	for ; Hours(day*hoursPerDay) < trip.Truck.Free; day++ {
		l.day(day).TrucksAtWork++
	}
	l.nextDay[load.Truck.ID] = day
}

// day lengthens the list of days if need be, since work goes on past the horizon.
func (l *ledger) day(index int) *Day {
	for len(l.result.Days) <= index {
		l.result.Days = append(l.result.Days, Day{})
	}
	return &l.result.Days[index]
}

// dayOf puts a window that opened before the episode into its first day.
func dayOf(hour Hours) int { return int(max(hour, 0) / hoursPerDay) }
