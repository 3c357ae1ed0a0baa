package audit

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
)

// Row is a row of one of a run's tables, by column.
type Row = map[string]string

// Tables are those of "fbb run --timeline".
type Tables struct{ Fleet, Tenders, Decisions, Timeline []Row }

func number(row Row, column string) float64 {
	x, err := strconv.ParseFloat(row[column], 64)
	if err != nil {
		panic("audit: column " + column + ": " + err.Error())
	}
	return x
}

func cellOf(row Row) string { return row["scenario"] + ", seed " + row["eval_seed"] }

func episodeOf(row Row) string {
	return cellOf(row) + ", " + row["policy"] + " " + row["cascade_band_dollars"] + " " + row["scarcity_threshold"] + " " + row["rollout_budget"]
}

func groupBy(rows []Row, where func(Row) string, id string) map[string][]Row {
	return indexBy(rows, func(row Row) string { return where(row) + ": " + row[id] })
}

func each[T any](rows []Row, read func(Row) T) (items []T) {
	for _, row := range rows {
		items = append(items, read(row))
	}
	return items
}

func truckOf(row Row) Truck {
	// A run under the benchmark's rules has only two clocks.
	clock := func(column string) float64 { return number(Row{column: cmp.Or(row[column], "0")}, column) }
	return Truck{
		ID: row["truck_id"], Place: row["state"], Free: number(row, "available_time"),
		Past: Past{clock("drive_used_hours"), clock("duty_used_hours"), clock("drive_since_break_hours"), clock("duty_since_restart_hours")},
	}
}

func loadOf(row Row) Load {
	return Load{
		ID: row["load_id"], Origin: row["origin_state"], Destination: row["destination_state"], Offered: number(row, "hour"),
		PickupEarliest: number(row, "pickup_earliest"), PickupLatest: number(row, "pickup_latest"),
		DeliveryEarliest: number(row, "delivery_earliest"), DeliveryLatest: number(row, "delivery_latest"),
		PickupDelay: number(row, "pickup_yard_delay_hours"), DropoffDelay: number(row, "dropoff_yard_delay_hours"),
	}
}

func stretchOf(row Row) Stretch {
	return Stretch{
		Truck: row["truck_id"], Load: row["load_id"], Activity: row["activity"], Status: Status(row["duty_status"]),
		Start: number(row, "start_hour"), End: number(row, "end_hour"), Origin: row["origin_state"], Destination: row["destination_state"],
	}
}

// Run audits every truck's hours, and that the timeline is a true record of the loads served.
func Run(tables Tables) (f Findings) {
	fleet, byTruck := groupBy(tables.Fleet, cellOf, "truck_id"), groupBy(tables.Timeline, episodeOf, "truck_id")
	for _, name := range slices.Sorted(maps.Keys(byTruck)) {
		rows := byTruck[name]
		truck := truckOf(fleet[cellOf(rows[0])+": "+rows[0]["truck_id"]][0])
		f.CheckHours(name, truck.Past, f.checkTruck(name, truck, each(rows, stretchOf)))
	}
	tenders, byLoad := groupBy(tables.Tenders, cellOf, "load_id"), groupBy(tables.Timeline, episodeOf, "load_id")
	for _, decision := range tables.Decisions {
		name := episodeOf(decision) + ": " + decision["load_id"]
		if rows := byLoad[name]; (decision["outcome"] == "accept") != (len(rows) > 0) {
			f.add(WrongWork, "%s has the outcome %s and %d rows", name, decision["outcome"], len(rows))
		} else if len(rows) > 0 {
			tender := tenders[cellOf(decision)+": "+decision["load_id"]][0]
			f.checkLoad(name, loadOf(tender), trip{
				truck: decision["truck_id"], from: tender["origin_state"], done: number(decision, "truck_free_hour"),
				deadhead: number(tender, "pickup_deadhead_hours"), linehaul: number(tender, "linehaul_drive_hours"),
			}, each(rows, stretchOf))
		}
	}
	return f
}
