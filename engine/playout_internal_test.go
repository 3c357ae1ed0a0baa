package engine

import (
	"slices"
	"testing"

	"freightbid/engine/internal/playout"
	"freightbid/soa"
)

func TestDrawnTendersKeepWithinThePlayoutsLimits(t *testing.T) {
	v := sharedVariates()
	most := func(table *[strata]uint16) soa.Ticks { return soa.Ticks(slices.Max(table[:])) }
	m := &Model{network: &Network{}, values: []Dollars{0}}
	longest := m.compileLane(Lane{Tons: 1, TonMiles: float64(maxMiles) / 1000})
	_, deadhead := v.deadheadOn(&longest, stratumMask<<variateBits)

	if latest := most(&v.lead) + most(&v.pickupWindow); latest > playout.LatestPickup {
		t.Errorf("a pickup may close after %v hours", latest.Hours())
	}
	if lead, window := most(&v.lead), most(&v.deliveryWindow); lead > playout.LongestStage || window > playout.LongestWindow {
		t.Errorf("a pickup may open after %v hours, and a delivery window last %v", lead.Hours(), window.Hours())
	}
	if leeway := longest.transit + longest.grace - longest.linehaul; leeway > playout.LongestLeeway {
		t.Errorf("a delivery is planned %v hours after the linehaul", leeway.Hours())
	}
	if stage := max(deadhead, dockHours*soa.TicksPerHour+most(&v.yardDelay)); stage >= playout.LongestStage {
		t.Errorf("a stage may last %v hours", stage.Hours())
	}
}
