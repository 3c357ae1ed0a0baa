package policy

import (
	"math"

	"freightbid/engine"
	"freightbid/internal/numeric/crmath"
)

// dollarUnit is the unit of the surrogate's money features and of its target.
const dollarUnit = 5000

// The surrogate's features.
const (
	fMargin = iota
	fRealizedProfit
	fFutureDelta
	fPricePerMile
	fCostPerMile
	fPriceWave
	fPricePremium
	fDistance
	fAvailable
	fHasAvailable
	fFeasible
	fFailureRisk
	fFailurePenalty
	fDeadheadHours
	fPickupSlack
	fDeliverySlack
	fPickupWindow
	fDeliveryWindow
	fScarcity
	fOriginValue
	fDestinationValue
	fTerminalOrigin
	fTerminalDestination
	fTerminalDelta
	fSameState
	fHourSin
	fHourCos
	fTons
	featureCount
)

type features [featureCount]float64

// idlePerScale is the idle count as a fleet of scale 1 would have it.
func idlePerScale(s *engine.State) float64 { return float64(s.Idle()) / s.Model().Options().Scale }

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func (x *features) observe(s *engine.State) {
	t, m := &s.Tender, s.Model()
	money := func(d engine.Dollars) float64 { return float64(d / dollarUnit) }
	penalty, feasible, idle := m.Scenario().Penalty, s.Feasible(), idlePerScale(s)
	miles := max(float64(t.Distance), 1)

	x[fMargin], x[fRealizedProfit] = money(t.Margin()), money(t.Profit)
	if !feasible {
		x[fRealizedProfit] = money(-penalty)
	}
	x[fPricePerMile], x[fCostPerMile] = float64(t.Price)/miles/5, float64(t.DirectCost)/miles/5
	x[fPriceWave], x[fPricePremium] = t.PriceFactor, max(0, t.PriceFactor-1)
	x[fDistance], x[fScarcity], x[fTons] = float64(t.Distance)/3000, t.Scarcity, crmath.Log(1+t.Tons)/10

	x[fAvailable], x[fHasAvailable] = min(idle, 20)/20, indicator(idle > 0)
	x[fFeasible], x[fFailureRisk], x[fFailurePenalty] = indicator(feasible), indicator(!feasible), money(penalty)

	x[fDeadheadHours] = float64(t.Deadhead / 6)
	x[fPickupSlack], x[fDeliverySlack] = float64((t.PickupLatest-t.Hour)/24), float64((t.DeliveryLatest-t.Hour)/72)
	x[fPickupWindow], x[fDeliveryWindow] = float64(t.PickupWindow/12), float64(t.DeliveryWindow/24)
	x[fHourSin], x[fHourCos] = crmath.Sincos(2 * math.Pi * float64(t.Hour) / 24)

	origin, destination := m.Value(t.Origin), m.Value(t.Destination)
	x[fOriginValue], x[fDestinationValue], x[fFutureDelta] = money(origin), money(destination), money(destination-origin)
	origin, destination = m.TerminalValue(t.Origin), m.TerminalValue(t.Destination)
	x[fTerminalOrigin], x[fTerminalDestination], x[fTerminalDelta] = money(origin), money(destination), money(destination-origin)
	x[fSameState] = indicator(t.Origin == t.Destination)
}
