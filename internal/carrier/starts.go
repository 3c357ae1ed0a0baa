// Package carrier answers a carrier's questions about its own loads, in the road model: how a
// replay matches its history, how many trucks it needs, where it loses money, and what to
// ask for the next load.
package carrier

import (
	"cmp"
	"slices"

	"freightbid/engine"
	"freightbid/internal/road"
)

// StartAtFirstLoads places rested trucks where a log's first loads are. A load that one
// of the trucks so far could follow on to takes no new one.
func StartAtFirstLoads(instance engine.Instance, n int) []engine.Truck {
	const nearby, mostTried = 75, 1000 // miles; trucks
	type load struct {
		origin, destination engine.Market
		opens, closes, done engine.Hours
	}
	var loads []load
	for stream, t := instance.Tenders(), new(engine.Tender); stream.Next(t); {
		done := max(engine.SoloArrival(t.PickupEarliest, t.Linehaul), t.DeliveryEarliest) + t.Unloading
		loads = append(loads, load{t.Origin, t.Destination, t.PickupEarliest, t.PickupLatest, done})
	}
	slices.SortStableFunc(loads, func(a, b load) int { return cmp.Compare(a.opens, b.opens) })

	var trucks []engine.Truck
	var last []load // of each truck
	network := instance.Model().Network()
	for i := 0; i < len(loads) && len(trucks) < n; i++ {
		l, tried := loads[i], last[max(len(last)-mostTried, 0):]
		if k := slices.IndexFunc(tried, func(before load) bool {
			if before.done > l.closes {
				return false
			}
			miles := network.EmptyMiles(before.destination, l.origin)
			return miles <= max(nearby, network.EmptyMiles(l.origin, l.origin)) && before.done+engine.Hours(miles/road.MPH) <= l.closes
		}); k >= 0 {
			tried[k] = l
		} else {
			trucks, last = append(trucks, engine.Truck{ID: int32(len(trucks)), Market: l.origin}), append(last, l)
		}
	}
	for i := 0; len(trucks) < n && len(loads) > 0; i++ {
		trucks = append(trucks, engine.Truck{ID: int32(len(trucks)), Market: loads[i%len(loads)].origin})
	}
	return trucks
}
