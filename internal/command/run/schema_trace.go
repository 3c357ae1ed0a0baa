package run

import (
	"fmt"
	"slices"
	"time"

	"freightbid/engine"
	"freightbid/internal/tabular/writetable"
	"freightbid/soa"
	"freightbid/study"
)

// keys say whose a row of a detail is.
type keys struct {
	cell  *study.Cell
	entry *study.Entry
}

func (k *keys) key() *keys { return k }

type tenderRow struct {
	keys
	engine.Tender
	loadID, origin, destination string
}

type truckRow struct {
	keys
	engine.Truck
	truckID, market string
}

type decisionRow struct {
	keys
	engine.Event
	engine.Explanation
	loadID, truckID, namedTruckID string
}

func (d *decisionRow) served() bool { return d.Outcome == soa.Served }

func traceColumns[R any](l *Layout, cell func(*R) *study.Cell, rest ...writetable.Column[R]) []writetable.Column[R] {
	columns := []writetable.Column[R]{
		scenarioColumn(func(r *R) string { return cell(r).Scenario }),
		evalSeedColumn(func(r *R) uint64 { return cell(r).EvalSeed }),
	}
	if l.BySize {
		columns = append(columns, writetable.Int("trucks", "trucks", "the size of the fleet", func(r *R) int { return cell(r).Trucks }))
	}
	return append(columns, rest...)
}

func loadIDColumn[R any](l *Layout, place func(*R) int, own func(*R) string) writetable.Column[R] {
	const meaning = "the tender's place in its stream, from 0; with --tenders, the log's id for it as text"
	if l.OwnLoadIDs {
		return writetable.Text("load_id", "", meaning, own)
	}
	return writetable.Int("load_id", "", meaning, place)
}

func (l *Layout) tenderSchema() writetable.Schema[tenderRow] {
	type t = tenderRow
	hours := func(name, meaning string, get func(*t) engine.Hours) writetable.Column[t] {
		return writetable.Float(name, "hours", meaning, get)
	}
	return writetable.Schema[t]{
		Name: "tenders",
		Doc:  "One row for each tender that a cell scored, with the values that the engine used. Times count from the start.",
		Columns: traceColumns(l, func(t *t) *study.Cell { return t.cell },
			loadIDColumn(l, func(t *t) int { return t.ID }, func(t *t) string { return t.loadID }),
			hours("hour", "when it is offered", func(t *t) engine.Hours { return t.Hour }),
			writetable.Text("origin_state", "", "the market of the pickup", func(t *t) string { return t.origin }),
			writetable.Text("destination_state", "", "the market of the delivery", func(t *t) string { return t.destination }),
			writetable.Float("distance_miles", "miles", "the loaded distance", func(t *t) engine.Miles { return t.Distance }),
			writetable.Float("price", "dollars", "what serving it pays", func(t *t) engine.Dollars { return t.Price }),
			writetable.Float("direct_cost", "dollars", "its linehaul and fixed costs", func(t *t) engine.Dollars { return t.DirectCost }),
			hours("linehaul_drive_hours", "driving time with the load", func(t *t) engine.Hours { return t.Linehaul }),
			writetable.Float("pickup_deadhead_miles", "miles", "the empty distance to the pickup", func(t *t) engine.Miles { return t.DeadheadMiles }),
			hours("pickup_deadhead_hours", "driving time to the pickup", func(t *t) engine.Hours { return t.Deadhead }),
			hours("pickup_earliest", "when the pickup window opens", func(t *t) engine.Hours { return t.PickupEarliest }),
			hours("pickup_latest", "when the pickup window closes", func(t *t) engine.Hours { return t.PickupLatest }),
			hours("delivery_earliest", "when the delivery window opens", func(t *t) engine.Hours { return t.DeliveryEarliest }),
			hours("delivery_latest", "when the delivery window closes", func(t *t) engine.Hours { return t.DeliveryLatest }),
			hours("pickup_yard_delay_hours", "delay in the pickup's yard", func(t *t) engine.Hours { return t.PickupDelay }),
			hours("dropoff_yard_delay_hours", "delay in the delivery's yard", func(t *t) engine.Hours { return t.DropoffDelay }),
			hours("pickup_window_hours", "length of the pickup window", func(t *t) engine.Hours { return t.PickupWindow }),
			hours("delivery_window_hours", "slack allowed after the planned arrival", func(t *t) engine.Hours { return t.DeliveryWindow }),
			writetable.Float("scarcity_multiplier", "ratio", "its lane's scarcity of trucks", func(t *t) float64 { return t.Scarcity }),
			writetable.Float("faf_tons", "thousand tons", "its lane's yearly flow", func(t *t) float64 { return t.Tons }),
			writetable.Float("price_factor", "ratio", "the wave's factor in its price", func(t *t) float64 { return t.PriceFactor }),
		),
	}
}

func (l *Layout) fleetSchema() writetable.Schema[truckRow] {
	type t = truckRow
	const sinceBreak, sinceRestart = "drive_since_break_hours", "duty_since_restart_hours"
	schema := writetable.Schema[t]{
		Name: "fleet",
		Doc:  "One row for each truck at the start of a cell, in the order they joined their markets.",
		Columns: traceColumns(l, func(t *t) *study.Cell { return t.cell },
			writetable.Text("truck_id", "", "the truck's name", func(t *t) string { return t.truckID }),
			writetable.Text("state", "", "its market", func(t *t) string { return t.market }),
			writetable.Float("available_time", "hours", "when it is free", func(t *t) engine.Hours { return t.Free }),
			writetable.Float("drive_used_hours", "hours", fmt.Sprintf("used of its %v hours of driving", soa.DriveLimit), func(t *t) engine.Hours { return t.Drive }),
			writetable.Float("duty_used_hours", "hours", fmt.Sprintf("used of its %v hours on duty", soa.DutyLimit), func(t *t) engine.Hours { return t.Duty }),
			writetable.Float(sinceBreak, "hours", "used of its 8 hours of driving between breaks; only under --hos fmcsa", func(t *t) engine.Hours { return t.SinceBreak }),
			writetable.Float(sinceRestart, "hours", "used of its 70 hours on duty; only under --hos fmcsa", func(t *t) engine.Hours { return t.Week }),
		),
	}
	if !l.LegalHours {
		return schema.Without(sinceBreak, sinceRestart)
	}
	return schema
}

// codeTruck codes the clocks that the run's rules have.
func (l *Layout) codeTruck(c *codec, t *truckRow) {
	if c.truck(t); l.LegalHours {
		floats(c, &t.SinceBreak, &t.Week)
	}
}

func (l *Layout) decisionSchema() writetable.Schema[decisionRow] {
	type d = decisionRow
	leading, trailing := entryColumns(func(d *d) *study.Entry { return d.entry })
	schema := writetable.Schema[d]{
		Name: "decisions",
		Doc:  "One row for each tender and policy: what the policy answered, and what came of it.",
		Columns: slices.Concat(traceColumns(l, func(d *d) *study.Cell { return d.cell }, leading...), []writetable.Column[d]{
			loadIDColumn(l, func(d *d) int { return d.TenderID }, func(d *d) string { return d.loadID }),
			writetable.Bool("wants_accept", "", "the policy's answer", func(d *d) bool { return d.Decision.Accept }),
			writetable.Float("score", "dollars", "what the policy thought accepting was worth; may be -inf", func(d *d) engine.Dollars { return d.Decision.Score }),
			writetable.Text("stage", "", "the part of the policy that decided", func(d *d) string { return d.Decision.Stage.String() }),
			writetable.Text("outcome", "", "accept, reject, no_truck, pickup_window_miss or delivery_window_miss", func(d *d) string { return d.Outcome.String() }),
			writetable.OptionalText("truck_id", "", "the truck that served it, or on the road the one planned at the time; null if none did", func(d *d) string { return d.truckID }),
			writetable.Float("truck_free_hour", "hours", "when that truck is free again", func(d *d) engine.Hours { return onlyIf(d.served(), d.Truck.Free) }),
			writetable.Float("load_profit", "dollars", "the profit of the load, if served", func(d *d) engine.Dollars { return onlyIf(d.served(), d.Reward) }),
			writetable.Int("latency_ns", "nanoseconds", "time inside the policy", func(d *d) time.Duration { return d.Latency }),
		}, trailing, []writetable.Column[d]{
			writetable.OptionalText("reason", "", "why it was not served: no_truck_at_origin, no_feasible_truck, wrong_truck, no_idle_truck, low_score or declined",
				func(d *d) string { return d.Reason.String() }),
			writetable.Float("break_even_price", "dollars", "the price at which the score would be zero; null if there is none, or no truck could serve it",
				func(d *d) engine.Dollars { return d.BreakEven }),
			writetable.OptionalText("named_truck_id", "", "the truck that the policy named under --dispatch free, whether or not it served",
				func(d *d) string { return d.namedTruckID }),
			writetable.Float("added_empty_miles", "miles", "what booking it added to the plan's empty miles, if served; only in the road model",
				func(d *d) engine.Miles { return onlyIf(d.served(), d.AddedEmptyMiles) }),
		}),
	}
	if !l.Road {
		return schema.Without("added_empty_miles")
	}
	return schema
}

func (l *Layout) codeDecision(c *codec, d *decisionRow) {
	if c.decision(d); l.Road {
		floats(c, &d.AddedEmptyMiles)
	}
}
