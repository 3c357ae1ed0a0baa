package run

import (
	"slices"

	"freightbid/engine"
	"freightbid/internal/tabular/writetable"
	"freightbid/soa"
	"freightbid/study"
)

type stretchRow struct {
	keys
	soa.Stretch
	tender                               int // its place in the stream, or betweenLoads
	truckID, loadID, origin, destination string
}

const betweenLoads = -1

func (c *codec) stretch(s *stretchRow) {
	ints(c, &s.tender)
	ints(c, &s.Activity)
	floats(c, &s.Start, &s.End)
	c.texts(&s.truckID, &s.loadID, &s.origin, &s.destination)
}

func (l *Layout) timelineSchema() writetable.Schema[stretchRow] {
	type s = stretchRow
	const loadMeaning = "the load, as in tenders; null between loads"
	loadID := writetable.OptionalInt("load_id", "", loadMeaning, func(s *s) (int, bool) { return s.tender, s.tender != betweenLoads })
	if l.OwnLoadIDs {
		loadID = writetable.OptionalText("load_id", "", loadMeaning, func(s *s) string { return s.loadID })
	}
	leading, trailing := entryColumns(func(s *s) *study.Entry { return s.entry })
	return writetable.Schema[s]{
		Name: "truck_timeline",
		Doc:  "One row for each stretch of one activity, by policy. A truck's rows are in order of time, among those of other trucks.",
		Columns: slices.Concat(traceColumns(l, func(s *s) *study.Cell { return s.cell }, leading...), []writetable.Column[s]{
			writetable.Text("truck_id", "", "the truck's name", func(s *s) string { return s.truckID }),
			loadID,
			writetable.Text("activity", "", "deadhead, loading, linehaul, unloading, wait, break, rest, restart or idle", func(s *s) string { return s.Activity.String() }),
			writetable.Text("duty_status", "", "driving, on_duty or off_duty", func(s *s) string { return dutyStatus(s.Activity) }),
			writetable.Float("start_hour", "hours", "when it starts", func(s *s) engine.Hours { return s.Start }),
			writetable.Float("end_hour", "hours", "when it ends", func(s *s) engine.Hours { return s.End }),
			writetable.Text("origin_state", "", "where the truck is; on a drive and its stops, where that began", func(s *s) string { return s.origin }),
			writetable.Text("destination_state", "", "the same; on a drive and its stops, where that ends", func(s *s) string { return s.destination }),
		}, trailing),
	}
}

func dutyStatus(a soa.Activity) string {
	switch {
	case a.Driving():
		return "driving"
	case a.OnDuty():
		return "on_duty"
	}
	return "off_duty"
}

// A timeline follows the trucks through one episode. It has the schedule rule list what a
// truck does for each load.
type timeline struct {
	chunks
	*recorder
	lastStops map[int32]lastStop // by truck, for those that have served
	stretches []soa.Stretch
}

type lastStop struct {
	market soa.Market
	free   engine.Hours
}

func (t *timeline) follow(load *engine.Load) {
	var trip soa.Trip
	trip, t.stretches = t.model.Rules().Stretches(load.Truck, load.Job, t.stretches[:0])
	t.lastStops[load.Truck.ID] = lastStop{trip.Truck.Market, trip.Truck.Free}
	name := t.model.Network().MarketName
	origin, destination := name(load.Tender.Origin), name(load.Tender.Destination)
	lastOf := func(activities ...soa.Activity) (last int) {
		for last = len(t.stretches) - 1; last >= 0 && !slices.Contains(activities, t.stretches[last].Activity); {
			last--
		}
		return last
	}
	// After these stretches the truck is at the origin, and at the destination.
	lastEmpty, lastOutbound := lastOf(soa.Deadheading), lastOf(soa.Deadheading, soa.Loading, soa.Hauling)

	from := name(load.Truck.Market)
	row := stretchRow{tender: betweenLoads, truckID: t.ids.TruckID(load.Truck.ID), origin: from, destination: from}
	for i, s := range t.stretches {
		if row.Stretch = s; s.End > trip.Start {
			row.tender, row.loadID = load.Tender.ID, t.loadID(load.Tender.ID)
		}
		switch {
		case s.Activity == soa.Deadheading:
			row.destination = origin
		case s.Activity == soa.Hauling:
			row.origin, row.destination = origin, destination
		case row.tender == betweenLoads:
		case i > lastOutbound:
			row.origin, row.destination = destination, destination
		case i == lastEmpty+1 || s.Activity == soa.Loading:
			row.origin, row.destination = origin, origin
		}
		t.row().stretch(&row)
	}
}

// finish has each truck stand idle until the horizon, or the last tender if that is later.
func (t *timeline) finish(trucks []engine.Truck) error {
	end := max(engine.Hours(t.model.Scenario().HorizonHours), t.ids.LastHour)
	for _, truck := range trucks {
		last, served := t.lastStops[truck.ID]
		if !served {
			last = lastStop{truck.Market, truck.Free}
		}
		if last.free >= end {
			continue
		}
		market := t.model.Network().MarketName(last.market)
		t.row().stretch(&stretchRow{
			Stretch: soa.Stretch{Activity: soa.Idling, Start: last.free, End: end},
			tender:  betweenLoads, truckID: t.ids.TruckID(truck.ID), origin: market, destination: market,
		})
		if err := t.spill(t.journal, chunkBytes); err != nil {
			return err
		}
	}
	return t.spill(t.journal, 1)
}
