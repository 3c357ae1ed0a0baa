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

// candidateFeatures is how many features each candidate has, after those of the markets.
const candidateFeatures = 7

// features lists an observation's numbers in order.
func features(markets []string, candidates int) []feature {
	hours := func(name string) feature { return feature{name, 0, float64(soa.MaxHour)} }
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
		hours("pickup_earliest"), hours("pickup_latest"), hours("delivery_earliest"), hours("delivery_latest"),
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
		each := [candidateFeatures]feature{
			{name + "feasible", 0, 1},
			hours(name + "available_time"), size(name + "drive_used_hours"), size(name + "duty_used_hours"),
			size(name + "available_time_after"), size(name + "drive_used_hours_after"), size(name + "duty_used_hours_after"),
		}
		all = append(all, each[:]...)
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
	for i := range candidates {
		before, after := &candidates[i].Before, &candidates[i].After
		for _, x := range [candidateFeatures]engine.Hours{1, before.Free, before.Drive, before.Duty, after.Free, after.Drive, after.Duty} {
			o.put(at, float64(x))
			at++
		}
	}
	clear(o[4*at:])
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
