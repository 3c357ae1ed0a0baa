// Package observation is the one set of features of a decision. The trace exports it,
// Gymnasium observes it, and outside programs and functions receive it.
package observation

import (
	"fmt"
	"math"

	"freightbid/engine"
	"freightbid/soa"
)

// DefaultCandidates is how many trucks an observation has room for under free dispatch.
const DefaultCandidates = 16

// Feature names one number of an observation and bounds it.
type Feature struct {
	Name string  `json:"name"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// tenderFeatures is how many features come before those of the markets.
const tenderFeatures = 21

// truckFeatures names what an observation holds of a truck, in the order of
// [Observer.putTruck].
func truckFeatures(hos engine.HOS) []string {
	names := []string{"available_time", "drive_used_hours", "duty_used_hours"}
	if hos == engine.FMCSA {
		names = append(names, "drive_since_break_hours", "duty_since_restart_hours")
	}
	return names
}

// listed is how many trucks an observation shows. Under the legal hours of service it shows
// the engine's own choice even without free dispatch, for the sake of its clocks.
func listed(model *engine.Model, candidates int) int {
	switch o := model.Options(); {
	case o.Dispatch == engine.FreeDispatch:
		return candidates
	case o.HOS == engine.FMCSA:
		return 1
	}
	return 0
}

// Names lists the features of a model, with the default room for candidates.
func Names(model *engine.Model) (names []string) {
	for _, f := range Features(model, DefaultCandidates) {
		names = append(names, f.Name)
	}
	return names
}

// Features lists an observation's numbers in order.
func Features(model *engine.Model, candidates int) []Feature {
	network, hos := model.Network(), model.Options().HOS
	hours := func(name string) Feature { return Feature{name, 0, float64(soa.MaxHour)} }
	// A window may have opened, and a driver gone off duty, before hour 0.
	moment := func(name string) Feature { return Feature{name, -float64(soa.MaxDuration), float64(soa.MaxHour)} }
	signed := func(name string) Feature { return Feature{name, -math.MaxFloat32 / 2, math.MaxFloat32 / 2} }
	size := func(name string) Feature { return Feature{name, 0, math.MaxFloat32 / 2} }
	market := func(name string) Feature { return Feature{name, 0, float64(network.Markets())} }
	trucks := func(name string) Feature { return Feature{name, 0, soa.MaxTrucks} }
	fixed := [tenderFeatures]Feature{
		hours("hour"), market("origin"), market("destination"),
		{"feasible", 0, 1}, signed("profit"), trucks("idle_at_origin"), size("truck_free_hour"),
		size("distance_miles"), signed("price"), signed("direct_cost"), size("price_factor"),
		signed("origin_value"), signed("destination_value"),
		hours("linehaul_drive_hours"), hours("pickup_deadhead_hours"),
		moment("pickup_earliest"), moment("pickup_latest"), moment("delivery_earliest"), moment("delivery_latest"),
		hours("pickup_yard_delay_hours"), hours("dropoff_yard_delay_hours"),
	}
	all := fixed[:]
	if model.OnRoad() { // a count for each place would be hundreds of numbers, nearly all zero
		all = append(all, signed("added_empty_miles"),
			Feature{"origin_latitude", -90, 90}, Feature{"origin_longitude", -180, 180},
			Feature{"destination_latitude", -90, 90}, Feature{"destination_longitude", -180, 180})
	} else {
		for _, prefix := range []string{"trucks_", "idle_"} {
			for m := range engine.Market(network.Markets()) {
				all = append(all, trucks(prefix+network.MarketName(m)))
			}
		}
	}
	for i := range listed(model, candidates) {
		name := fmt.Sprintf("candidate_%d_", i+1)
		all = append(all, Feature{name + "feasible", 0, 1})
		for _, when := range []string{"", "_after"} {
			for _, what := range truckFeatures(hos) {
				if all = append(all, size(name+what+when)); what+when == "available_time" && hos == engine.FMCSA {
					all[len(all)-1].Low = -float64(soa.Restart)
				}
			}
		}
	}
	return all
}
