package audit

import (
	"maps"
	"slices"
)

// RoadTables are those of "fbb run --timeline" in the road model.
type RoadTables struct {
	Tables
	Places, Served, Runs []Row
}

// RoadRun audits every episode of a run.
func RoadRun(tables RoadTables, rules RoadRules) (f Findings) {
	places := map[string]Place{}
	for _, row := range tables.Places {
		places[row["place"]] = Place{number(row, "latitude"), number(row, "longitude"), number(row, "local_miles")}
	}
	fleets, tenders := indexBy(tables.Fleet, cellOf), indexBy(tables.Tenders, cellOf)
	decisions, served, timelines := indexBy(tables.Decisions, episodeOf), indexBy(tables.Served, episodeOf), indexBy(tables.Timeline, episodeOf)
	runs := indexBy(tables.Runs, episodeOf)
	for _, name := range slices.Sorted(maps.Keys(runs)) {
		run := runs[name][0]
		road := Road{
			RoadRules: rules, Places: places, Profit: number(run, "profit"),
			Trucks: each(fleets[cellOf(run)], truckOf), Served: each(served[name], servedOf), Timeline: each(timelines[name], stretchOf),
		}
		for i, row := range tenders[cellOf(run)] {
			outcome := decisions[name][i]["outcome"]
			road.Tenders = append(road.Tenders, Tender{
				Load: loadOf(row), Miles: number(row, "distance_miles"), Price: number(row, "price"), DirectCost: number(row, "direct_cost"),
				Booked: outcome == "accept", InVain: outcome != "accept" && outcome != "reject",
			})
		}
		f.Breaches = append(f.Breaches, road.Audit().Breaches...)
	}
	return f
}

func servedOf(row Row) Served {
	return Served{
		Load: row["load_id"], Truck: row["truck_id"], From: row["from_state"], Origin: row["origin_state"], Destination: row["destination_state"],
		EmptyMiles: number(row, "empty_miles"), LoadedMiles: number(row, "loaded_miles"),
		Start: number(row, "start_hour"), Pickup: number(row, "pickup_hour"), Delivery: number(row, "delivery_hour"), Done: number(row, "done_hour"),
	}
}
