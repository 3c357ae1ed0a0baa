package engine

import (
	"math"

	"freightbid/soa"
)

// Reason says why a tender was not served. Journals store its number.
type Reason uint8

// The reasons. A tender gets the first that holds.
const (
	NoReason        Reason = iota // it was served
	NoTruckAtOrigin               // its origin has no truck, idle or busy; on the road, none is within reach
	NoFeasibleTruck               // no truck there can meet its windows
	WrongTruck                    // the policy named a truck that cannot serve it, though another can
	NoIdleTruck                   // only a busy truck can serve it, and the policy gave −∞, as the teacher does
	LowScore                      // the policy rejected it with a score below zero
	Declined                      // the policy rejected it without such a score
)

// String returns the name that the trace uses, which is empty for [NoReason].
func (r Reason) String() string {
	if r > Declined {
		return "other"
	}
	return [...]string{"", "no_truck_at_origin", "no_feasible_truck", "wrong_truck", "no_idle_truck", "low_score", "declined"}[r]
}

// Explanation is what a trace says of a decision, beyond its [Event].
type Explanation struct {
	Reason Reason
	// BreakEven is the price at which the policy's score would be zero. It is NaN
	// if no truck can serve the tender, or there is no such price.
	BreakEven Dollars
}

// Pricer is a policy that works out its own break-even prices. Any other policy's
// score is taken to gain a dollar with each dollar of price, and a score of
// exactly zero to mean that it gives none.
type Pricer interface {
	// BreakEven returns the price at which the score of the policy's last decision
	// would be zero, or NaN. It is asked only about tenders that can be served.
	BreakEven(*Tender, Decision) Dollars
}

// Explain accounts for the last Step, whose decision the policy made. Call it before
// the following Next, as the observer of [Episode.Play] can. It may search the fleet,
// which is why Step leaves it to those who want it.
func (e *Episode) Explain(policy Policy) Explanation {
	why := Explanation{Reason: e.reason(), BreakEven: Dollars(math.NaN())}
	if why.Reason == NoTruckAtOrigin || why.Reason == NoFeasibleTruck {
		return why
	}
	price, decision := why.BreakEven, e.event.Decision
	if pricer, ok := policy.(Pricer); ok {
		e.state.Tender = e.tender // the policy may have changed its copy
		price = pricer.BreakEven(&e.state.Tender, decision)
	} else if decision.Score != 0 {
		price = e.tender.Price - decision.Score
	}
	if !math.IsInf(float64(price), 0) {
		why.BreakEven = price
	}
	return why
}

// reason can look at the fleet after the step, since only serving a tender changes it.
func (e *Episode) reason() Reason {
	t, decision := &e.tender, &e.event.Decision
	var best soa.Assignment
	switch {
	case e.event.Outcome == soa.Served:
		return NoReason
	case e.bookings != nil && !e.bookings.probe(&best):
		if e.bookings.plan.Miss(&t.Job) == soa.NoTruck {
			return NoTruckAtOrigin
		}
		return NoFeasibleTruck
	case e.bookings != nil:
	case e.fleet.Count(t.Origin) == 0:
		return NoTruckAtOrigin
	case !e.fleet.Best(&t.Job, &best):
		return NoFeasibleTruck
	case decision.Accept:
		return WrongTruck
	case math.IsInf(float64(decision.Score), -1) && e.fleet.FreeBy(t.Origin, t.Hour) == 0:
		return NoIdleTruck
	}
	if decision.Score < 0 {
		return LowScore
	}
	return Declined
}
