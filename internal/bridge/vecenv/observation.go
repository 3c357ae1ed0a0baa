package vecenv

import (
	"encoding/binary"
	"fmt"
	"math"

	"freightbid/engine"
	"freightbid/soa"
)

// feature names one number of an observation and bounds it.
type feature struct {
	Name string  `json:"name"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// tenderFeatures is how many features come before those of the markets.
const tenderFeatures = 21

// truckFeatures names what an observation holds of a truck, in the order of
// [observation.putTruck].
func truckFeatures(hos engine.HOS) []string {
	names := []string{"available_time", "drive_used_hours", "duty_used_hours"}
	if hos == engine.FMCSA {
		names = append(names, "drive_since_break_hours", "duty_since_restart_hours")
	}
	return names
}

// features lists an observation's numbers in order.
func features(markets []string, candidates int, hos engine.HOS) []feature {
	hours := func(name string) feature { return feature{name, 0, float64(soa.MaxHour)} }
	// A window may have opened, and a driver gone off duty, before hour 0.
	moment := func(name string) feature { return feature{name, -float64(soa.MaxDuration), float64(soa.MaxHour)} }
	signed := func(name string) feature { return feature{name, -math.MaxFloat32 / 2, math.MaxFloat32 / 2} }
	size := func(name string) feature { return feature{name, 0, math.MaxFloat32 / 2} }
	market := func(name string) feature { return feature{name, 0, float64(len(markets))} }
	trucks := func(name string) feature { return feature{name, 0, soa.MaxTrucks} }
	fixed := [tenderFeatures]feature{
		hours("hour"), market("origin"), market("destination"),
		{"feasible", 0, 1}, signed("profit"), trucks("idle_at_origin"), size("truck_free_hour"),
		size("distance_miles"), signed("price"), signed("direct_cost"), size("price_factor"),
		signed("origin_value"), signed("destination_value"),
		hours("linehaul_drive_hours"), hours("pickup_deadhead_hours"),
		moment("pickup_earliest"), moment("pickup_latest"), moment("delivery_earliest"), moment("delivery_latest"),
		hours("pickup_yard_delay_hours"), hours("dropoff_yard_delay_hours"),
	}
	all := fixed[:]
	for _, prefix := range []string{"trucks_", "idle_"} {
		for _, name := range markets {
			all = append(all, trucks(prefix+name))
		}
	}
	for i := range candidates {
		name := fmt.Sprintf("candidate_%d_", i+1)
		all = append(all, feature{name + "feasible", 0, 1})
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

// observation is one episode's features as float32s. It keeps its values from one
// response to the next.
type observation []byte

func (o observation) put(i int, x float64) {
	binary.LittleEndian.PutUint32(o[4*i:], math.Float32bits(float32(x)))
}

// show writes a state's tender. With none waiting, only the number of trucks in
// each market is not zero.
func (o observation) show(s *engine.State, waiting bool) {
	var values [tenderFeatures]float64
	if waiting {
		values = tenderValues(s)
	}
	for i, x := range values {
		o.put(i, x)
	}
}

// count writes a market's features.
func (o observation) count(s *engine.State, waiting bool, m engine.Market) {
	trucks, idle := s.Count(m), 0
	if waiting && trucks > 0 {
		idle = s.FreeBy(m, s.Tender.Hour)
	}
	o.put(tenderFeatures+int(m), float64(trucks))
	o.put(tenderFeatures+s.Model().Network().Markets()+int(m), float64(idle))
}

// list writes the candidates, and zeros for the places that they leave empty.
func (o observation) list(s *engine.State, candidates []soa.Assignment) {
	at := tenderFeatures + 2*s.Model().Network().Markets()
	hos := s.Model().Options().HOS
	for i := range candidates {
		o.put(at, 1)
		at = o.putTruck(at+1, &candidates[i].Before, hos)
		at = o.putTruck(at, &candidates[i].After, hos)
	}
	clear(o[4*at:])
}

// putTruck writes a truck's features, and returns the place after them.
func (o observation) putTruck(at int, t *engine.Truck, hos engine.HOS) int {
	values := []engine.Hours{t.Free, t.Drive, t.Duty, t.SinceBreak, t.Week}
	if hos != engine.FMCSA {
		values = values[:3]
	}
	for i, x := range values {
		o.put(at+i, float64(x))
	}
	return at + len(values)
}

func tenderValues(s *engine.State) [tenderFeatures]float64 {
	var feasible, free float64
	if assignment, ok := s.Probe(); ok {
		feasible, free = 1, float64(assignment.After.Free)
	}
	t, m := &s.Tender, s.Model()
	return [...]float64{
		float64(t.Hour), float64(t.Origin), float64(t.Destination),
		feasible, float64(t.Profit), float64(s.Idle()), free,
		float64(t.Distance), float64(t.Price), float64(t.DirectCost), t.PriceFactor,
		float64(m.Value(t.Origin)), float64(m.Value(t.Destination)),
		float64(t.Linehaul), float64(t.Deadhead),
		float64(t.PickupEarliest), float64(t.PickupLatest), float64(t.DeliveryEarliest), float64(t.DeliveryLatest),
		float64(t.PickupDelay), float64(t.DropoffDelay),
	}
}
