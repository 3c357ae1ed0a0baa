package audit

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
)

// The faults of a record. A log could meet every limit by leaving work out.
const (
	Gap         Kind = "gap or overlap"
	WrongStatus Kind = "status of another activity"
	WrongPlace  Kind = "wrong place"
	WrongWork   Kind = "work that is not the load's"
	WrongTime   Kind = "outside the load's times"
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
	groups := map[string][]Row{}
	for _, row := range rows {
		key := where(row) + ": " + row[id]
		groups[key] = append(groups[key], row)
	}
	return groups
}

// Run audits every truck's hours, and that the timeline is a true record of the loads served.
func Run(tables Tables) (f Findings) {
	fleet, byTruck := groupBy(tables.Fleet, cellOf, "truck_id"), groupBy(tables.Timeline, episodeOf, "truck_id")
	for _, name := range slices.Sorted(maps.Keys(byTruck)) {
		rows := byTruck[name]
		f.checkTruck(name, fleet[cellOf(rows[0])+": "+rows[0]["truck_id"]][0], rows)
	}
	tenders, byLoad := groupBy(tables.Tenders, cellOf, "load_id"), groupBy(tables.Timeline, episodeOf, "load_id")
	for _, decision := range tables.Decisions {
		name := episodeOf(decision) + ": " + decision["load_id"]
		if rows := byLoad[name]; (decision["outcome"] == "accept") != (len(rows) > 0) {
			f.add(WrongWork, "%s has the outcome %s and %d rows", name, decision["outcome"], len(rows))
		} else if len(rows) > 0 {
			f.checkLoad(name, tenders[cellOf(decision)+": "+decision["load_id"]][0], decision, rows)
		}
	}
	return f
}

func statusOf(activity string) Status {
	switch activity {
	case "deadhead", "linehaul":
		return Driving
	case "loading", "unloading":
		return OnDuty
	case "wait", "break", "rest", "restart", "idle":
		return OffDuty
	}
	return ""
}

func (f *Findings) checkTruck(name string, truck Row, rows []Row) {
	var log []Entry
	now, from, to := number(truck, "available_time"), truck["state"], truck["state"]
	for _, row := range rows {
		entry := Entry{Status(row["duty_status"]), number(row, "start_hour"), number(row, "end_hour")}
		if !same(entry.Start, now) || entry.End <= entry.Start {
			f.add(Gap, "%s has hours %v to %v after hour %v", name, entry.Start, entry.End, now)
		}
		if entry.Status != statusOf(row["activity"]) {
			f.add(WrongStatus, "%s is %s during %s at hour %v", name, entry.Status, row["activity"], now)
		}
		if entry.Status != OffDuty && row["load_id"] == "" {
			f.add(WrongWork, "%s works without a load at hour %v", name, now)
		}
		origin, destination := row["origin_state"], row["destination_state"]
		stillUnderWay, setsOff := origin == from && destination == to, row["activity"] == "linehaul"
		if !stillUnderWay && (origin != to || destination != to && !setsOff) {
			f.add(WrongPlace, "%s is in %s, bound for %s, at hour %v, after %s", name, origin, destination, now, to)
		}
		log, now, from, to = append(log, entry), entry.End, origin, destination
	}
	// A run under the benchmark's rules has only two clocks.
	clock := func(column string) float64 { return number(Row{column: cmp.Or(truck[column], "0")}, column) }
	f.CheckHours(name, Past{clock("drive_used_hours"), clock("duty_used_hours"), clock("drive_since_break_hours"), clock("duty_since_restart_hours")}, log)
}

func (f *Findings) checkLoad(name string, tender, decision Row, rows []Row) {
	const dockHours = 1
	stages := []string{"deadhead", "loading", "linehaul", "unloading"}
	wanted := []float64{
		number(tender, "pickup_deadhead_hours"), dockHours + number(tender, "pickup_yard_delay_hours"),
		number(tender, "linehaul_drive_hours"), dockHours + number(tender, "dropoff_yard_delay_hours"),
	}
	spent, begun, reached := make([]float64, len(stages)), slices.Repeat([]float64{math.Inf(1)}, len(stages)), 0
	for _, row := range rows {
		stage := slices.Index(stages, row["activity"])
		if stage < 0 {
			continue
		}
		if stage < reached || row["truck_id"] != decision["truck_id"] {
			f.add(WrongWork, "%s has %s by %s, after %s by %s", name, stages[stage], row["truck_id"], stages[reached], decision["truck_id"])
		}
		spent[stage] += number(row, "end_hour") - number(row, "start_hour")
		begun[stage], reached = min(begun[stage], number(row, "start_hour")), stage
	}
	for i, stage := range stages {
		if math.Abs(spent[i]-wanted[i]) > 10*tolerance {
			f.add(WrongWork, "%s has %v hours of %s, and needs %v", name, spent[i], stage, wanted[i])
		}
	}
	first, last := rows[0], rows[len(rows)-1]
	if first["origin_state"] != tender["origin_state"] || last["origin_state"] != tender["destination_state"] {
		f.add(WrongPlace, "%s runs from %s to %s", name, first["origin_state"], last["origin_state"])
	}
	within := func(what string, hour, earliest, latest float64) {
		if hour < earliest-tolerance || hour > latest+tolerance {
			f.add(WrongTime, "%s %s at hour %v, outside %v to %v", name, what, hour, earliest, latest)
		}
	}
	within("sets off", number(first, "start_hour"), number(tender, "hour"), math.Inf(1))
	within("loads", begun[1], number(tender, "pickup_earliest"), number(tender, "pickup_latest"))
	within("unloads", begun[3], number(tender, "delivery_earliest"), number(tender, "delivery_latest"))
	within("ends", number(last, "end_hour"), number(decision, "truck_free_hour"), number(decision, "truck_free_hour"))
}
