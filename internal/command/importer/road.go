package importer

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/carrier"
	"freightbid/internal/names/truckname"
	"freightbid/internal/road"
	"freightbid/internal/tabular/printtable"
	"freightbid/soa"
)

// truck is a row of the table fleet.
type truck struct{ id, place string }

// OnRoad reports whether the import plays in the road model.
func (im *Import) OnRoad() bool { return im.road }

// pickupHours is the whole days through a part's last pickup.
func (p *part) pickupHours() int {
	last := 0.0
	for i := range p.loads {
		last = max(last, p.hourOf(p.loads[i].pickup.opens))
	}
	return min(max((int(last)/day+1)*day, p.hours), engine.MaxHorizonHours)
}

// network returns the fitted one. On the road it has all the log's places.
func (im *Import) network() (*engine.Network, error) {
	netOutbound := map[string]float64{}
	for _, b := range im.balances {
		netOutbound[b.market] = b.outbound - b.inbound
	}
	n, err := engine.NewNetwork(ScenarioKey, im.lanes, netOutbound)
	if err != nil || !im.road {
		return n, err
	}
	byName := map[string]engine.Place{}
	for _, place := range im.log.places {
		byName[place.Name] = place
	}
	if n, err = n.WithPlaces(func(name string) (engine.Place, error) { return byName[name], nil }); err != nil {
		return nil, err
	}
	return n.WithMarkets(slices.Sorted(slices.Values(im.log.markets))...)
}

// carrierLog returns a part for replay, with the ids of its trucks if the log names them.
func (im *Import) carrierLog(p *part) (log carrier.Log, ids []string, err error) {
	n, err := im.network()
	if err != nil {
		return log, nil, err
	}
	markets := make([]engine.Market, len(im.log.markets))
	for i, name := range im.log.markets {
		markets[i], _ = n.Market(name)
	}
	log = carrier.Log{
		Network: n, Scenario: im.scenario.Scenario, Loads: len(p.loads), SizeIsKnown: im.options.FleetSize > 0, EmptyMiles: math.NaN(),
		Customer: func(i int) string { return im.log.customers.names[p.loads[i].customer] },
		Tender: func(i int, t *engine.Tender) {
			l := &p.loads[i]
			l.describe(p.zero, t)
			t.Origin, t.Destination = markets[l.origin], markets[l.destination]
		},
	}
	log.Scenario.HorizonHours, log.Scenario.Road = p.pickupHours(), new(*log.Scenario.Road)
	ids = im.followTrucks(p, &log, markets)
	if im.columns.has(deadheadMiles) {
		log.EmptyMiles = 0
		for i := range p.loads {
			if miles := p.loads[i].extra(deadheadMiles); miles > 0 {
				log.EmptyMiles += miles
			}
		}
	}
	return log, ids, nil
}

// followTrucks takes the fleet, its empty miles and its reach from a column of trucks that most loads have.
func (im *Import) followTrucks(p *part, log *carrier.Log, markets []engine.Market) (ids []string) {
	var hauled []*load
	for i := range p.loads {
		if p.loads[i].truck != 0 {
			hauled = append(hauled, &p.loads[i])
		}
	}
	if 2*len(hauled) <= len(p.loads) || len(im.log.trucks.names) > soa.MaxTrucks {
		return nil
	}
	slices.SortStableFunc(hauled, func(a, b *load) int { return cmp.Compare(a.pickup.opens, b.pickup.opens) })
	var trucks []engine.Truck
	at, empty, longest := map[int32]engine.Market{}, 0.0, 0.0
	for _, l := range hauled {
		from, started := at[l.truck]
		if !started {
			from = markets[l.origin]
			trucks, ids = append(trucks, engine.Truck{ID: int32(len(trucks)), Market: from}), append(ids, im.log.trucks.names[l.truck])
		}
		miles := float64(log.Network.EmptyMiles(from, markets[l.origin]))
		at[l.truck], empty, longest = markets[l.destination], empty+miles, max(longest, miles)
	}
	const step = 100 // miles
	log.Scenario.Road.Reach = max(log.Scenario.Road.Reach, engine.Miles(min(math.Ceil(longest/step)*step, road.MaxReach)))
	if len(hauled) == len(p.loads) {
		log.EmptyMiles = empty
	}
	if size := im.options.FleetSize; size > 0 && size != len(trucks) {
		return nil
	}
	log.Trucks, log.Scenario.FleetSize, log.SizeIsKnown = trucks, len(trucks), true
	return ids
}

// trucksAtWork is the mean number of trucks that have had their first load and not yet delivered their last.
func (p *part) trucksAtWork() float64 {
	first, last, hours := map[int32]float64{}, map[int32]float64{}, 0.0
	for i := range p.loads {
		l := &p.loads[i]
		from, to := p.hourOf(l.pickup.opens), p.hourOf(l.delivery.closes)
		if _, seen := first[l.truck]; !seen {
			first[l.truck] = from
		}
		first[l.truck], last[l.truck] = min(first[l.truck], from), max(last[l.truck], to)
	}
	delete(first, 0) // the loads that name none
	for _, truck := range slices.Sorted(maps.Keys(first)) {
		hours += last[truck] - first[truck]
	}
	return hours / float64(p.pickupHours())
}

// replay matches the history of the whole log, and gives the scenario the fleet and the reach that this finds.
func (im *Import) replay(ctx context.Context) error {
	if !im.road {
		return nil
	}
	// The import replays its log several times, which a long one would make slow.
	const longLog, longLogEffort = 20_000, 6
	whole := im.log.part(im.log.loads)
	if len(whole.loads) > longLog {
		im.scenario.Road.Effort = longLogEffort
	}
	log, ids, err := im.carrierLog(&whole)
	if err != nil {
		return err
	}
	if im.history, err = carrier.Study(ctx, log); err != nil {
		return err
	}
	found := im.history.Scenario
	im.scenario.FleetSize, im.scenario.Road, im.truckIDs = found.FleetSize, found.Road, ids
	switch size := count(found.FleetSize, "truck"); {
	case ids != nil:
		im.assume("The fleet is the %s of %q, each rested at its first pickup (--column truck_id=).", size, im.columns.header(truckID))
		if atWork := whole.trucksAtWork(); 2*atWork < float64(len(ids)) {
			im.assume("On a mean day only %.1f of them are between their first load and their last. If drivers took turns on fewer trucks, give --fleet-size.", atWork)
		}
	case log.SizeIsKnown:
		im.assume("The trucks start rested, where the first loads are.")
	default:
		im.assume("The fleet has %s, the fewest found to haul nearly all (--fleet-size). They start rested, where the first loads are.", size)
	}
	if found.TruckDayCost > 0 {
		im.assume("The trucks are paid for %s, through the last pickup.", count(found.HorizonHours/day, "day"))
	}
	im.assume("No empty move is longer than %s miles (max_deadhead_miles in %s).", printtable.Number(float64(found.Road.Reach), 0), ScenarioFile)
	return im.placeFleet()
}

// placeFleet starts the scenario's trucks for the scored part.
func (im *Import) placeFleet() error {
	log, ids, err := im.carrierLog(&im.scored)
	if err != nil {
		return err
	}
	instance, err := log.Instance()
	if err != nil {
		return err
	}
	im.fleet, im.scenario.FleetSize = nil, log.Scenario.FleetSize
	for _, t := range instance.Trucks() {
		im.fleet = append(im.fleet, truck{nameOf(ids)(t.ID), log.Network.MarketName(t.Market)})
	}
	return nil
}

func nameOf(ids []string) func(int32) string {
	if ids == nil {
		return truckname.Of
	}
	return func(id int32) string { return ids[id] }
}
