// Package engine simulates online truckload bid acceptance, as defined by
// A. Chandrasekaran in "Latency-Aware Bid Acceptance under Operational
// Feasibility" (arXiv:2607.07343).
//
// A [Network] and a [Scenario] compile to a [Model]. A seed turns the model into
// an [Instance]: a stream of tenders and a starting fleet. An [Episode] offers
// those tenders to a [Policy] one at a time and keeps the accounts.
package engine

import "freightbid/soa"

// Dollars is an amount of money.
type Dollars float64

// Miles is a distance.
type Miles float64

// The units and state that the engine shares with the fleet.
type (
	// Hours is a duration, or a time counted from the start of the episode.
	Hours = soa.Hours
	// Market is a market's index in its network.
	Market = soa.Market
	// Truck is one truck's state.
	Truck = soa.Truck
)

// A stream version names the results that seeds have in native mode, which never
// change within one. A version that corrects some settings applies only to those.
const (
	// StreamVersion is that of the benchmark, and of all settings but those below.
	StreamVersion = 1
	// LowRateStreamVersion is that of work that draws an hour with a [RateMismatch].
	LowRateStreamVersion = 2
)

// Limits, all well above real use. Package soa has those on trucks and times.
const (
	MaxLanes        = 1_000_000
	MaxHorizonHours = 500_000
	MaxLoadsPerHour = 10_000_000 // after scaling, at the peak of a wave
	maxSegments     = 1_000
	MaxSeed         = 1<<48 - 1 // of an evaluation; practice seeds lie above
	// MaxDollars bounds every price and cost, so that sums stay finite.
	MaxDollars = 1e12
)
