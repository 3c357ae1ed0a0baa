package engine

import (
	"sync"

	"freightbid/internal/numeric/crmath"
	"freightbid/internal/numeric/rng"
)

// Native mode draws each variate by inverting its distribution function at the
// middle of one of 4,096 equally likely strata. That is a table look-up, and two
// 64-bit numbers make a whole tender. The distribution function is then within
// 1/8192 of the continuous one, and times come out about a tick apart.
const (
	variateBits = 12
	strata      = 1 << variateBits
	stratumMask = strata - 1
)

type variates struct {
	// In ticks.
	lead, pickupWindow, deliveryWindow, yardDelay [strata]uint16
	// Single precision keeps the tables in the first-level cache.
	price, deadheadMiles, normal [strata]float32

	logMedianDeadhead float64
}

var sharedVariates = sync.OnceValue(func() *variates {
	v := &variates{logMedianDeadhead: crmath.Log(medianDeadhead)}
	ticks := func(hours float64) uint16 { return uint16(Hours(hours).Ticks()) }
	for i := range strata {
		u := float64((float64(i) + 0.5) / strata)
		z := rng.NormalQuantile(u)
		v.normal[i] = float32(z)
		v.price[i] = float32(priceNoise().at(z))
		v.lead[i] = ticks(leadTime().at(z))
		v.pickupWindow[i] = ticks(pickupWindow().at(z))
		v.deliveryWindow[i] = ticks(deliveryWindow().at(z))
		v.deadheadMiles[i] = float32(max(crmath.Exp(v.logMedianDeadhead+float64(z*deadheadSigma)), leastDeadhead))
		v.yardDelay[i] = ticks(yardDelayQuantile(u))
	}
	return v
})

// variatesUnder returns tables that draw zero for whatever is switched off.
func variatesUnder(off Ablations) *variates {
	if !off.NoPickupReach && !off.NoYardDelays {
		return sharedVariates()
	}
	v := *sharedVariates()
	if off.NoPickupReach {
		clear(v.deadheadMiles[:])
	}
	if off.NoYardDelays {
		clear(v.yardDelay[:])
	}
	return &v
}

func yardDelayQuantile(u float64) float64 {
	switch {
	case u < briefShare:
		return briefDelay().at(rng.NormalQuantile(u / briefShare))
	case u < briefOrMediumShare:
		return mediumDelay + (longDelay-mediumDelay)*(u-briefShare)/(briefOrMediumShare-briefShare)
	}
	return longDelay + (mostDelay-longDelay)*(u-briefOrMediumShare)/(1-briefOrMediumShare)
}
