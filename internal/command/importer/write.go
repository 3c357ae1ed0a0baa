package importer

import (
	"cmp"
	"errors"
	"strconv"

	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
	"freightbid/io/config"
	"freightbid/io/network"
)

// The names in the output folder, beside the two tables of a network.
const (
	TendersTable = "tenders"
	FleetTable   = "fleet"
	ScenarioFile = "scenarios.json"

	fittedTable  = "tenders_fitted"
	rejectsTable = "import_rejects"
)

// Write puts the tables and the scenario file in out.
func (im *Import) Write(out *folder.Folder) error {
	if err := folder.WriteTable(out, "tenders", im.tenderSchema(TendersTable, &im.scored), im.scored.loads); err != nil {
		return err
	}
	if im.holdsOut() {
		if err := folder.WriteTable(out, "tenders_fitted", im.tenderSchema(fittedTable, &im.fitted), im.fitted.loads); err != nil {
			return err
		}
	}
	if err := folder.WriteTable(out, "import_rejects", rejectSchema(), im.log.rejects); err != nil {
		return err
	}
	if err := folder.WriteTable(out, "lane_table", laneSchema(), im.lanes); err != nil {
		return err
	}
	if err := folder.WriteTable(out, "state_imbalance_table", balanceSchema(), im.balances); err != nil {
		return err
	}
	if im.road {
		if err := im.writeRoad(out); err != nil {
			return err
		}
	}
	c, err := config.Load(config.Default)
	if err != nil {
		return err
	}
	c = c.Only(im.scenario)
	c.BenchmarkVersion, c.ScenarioVersion, c.PolicySetVersion = ScenarioKey, "1", "1"
	c.Policies, c.CascadeBands = im.policies(), []engine.Dollars{c.RepresentativeBand}
	for i := 0; i < len(c.Presets) && im.road; i++ {
		c.Presets[i].SeedCount = 1 // with the tenders and the trucks given, seeds change nothing
	}
	return out.WriteFile("scenarios", ScenarioFile, c.File())
}

func (im *Import) writeRoad(out *folder.Folder) error {
	err := errors.Join(folder.WriteTable(out, network.PlaceTable, run.PlaceSchema(), im.log.places), folder.WriteTable(out, FleetTable, fleetSchema(), im.fleet))
	if err != nil || im.history == nil {
		return err
	}
	return im.history.Write(out, nameOf(im.truckIDs))
}

func fleetSchema() writetable.Schema[truck] {
	return writetable.Schema[truck]{Name: FleetTable, Doc: "A truck at the start of an import on the road, for --fleet.", Columns: []writetable.Column[truck]{
		writetable.Text("truck_id", "", "its name in the log, or else its place from T0000", func(t *truck) string { return t.id }),
		writetable.Text("state", "", "where it starts", func(t *truck) string { return t.place }),
	}}
}

// Schemas describes the tables that Write makes.
func Schemas() []writetable.Description {
	im := &Import{columns: &mapping{at: map[field]int{}}}
	for f := range fieldCount {
		im.columns.at[f] = 0
	}
	return []writetable.Description{
		im.tenderSchema(TendersTable, nil).Describe(), im.tenderSchema(fittedTable, nil).Describe(),
		rejectSchema().Describe(), laneSchema().Describe(), balanceSchema().Describe(), fleetSchema().Describe(),
	}
}

func (im *Import) tenderSchema(name string, p *part) writetable.Schema[load] {
	clock := func(f field, meaning string, get func(*load) float64) writetable.Column[load] {
		return writetable.Float(f.String(), "hours", meaning, func(l *load) float64 { return p.hourOf(get(l)) })
	}
	columns := []writetable.Column[load]{
		writetable.Text("load_id", "", "the log's id, or else the number of its row, as in row-12", func(l *load) string {
			if l.id != "" {
				return l.id
			}
			return "row-" + strconv.Itoa(int(l.row))
		}),
		clock(hour, "when it was tendered, from the midnight before this table's first load", func(l *load) float64 { return l.hour }),
		writetable.Text("origin_state", "", "a state's FIPS code, or another market's name", func(l *load) string { return p.log.markets[l.origin] }),
		writetable.Text("destination_state", "", "the same for the destination", func(l *load) string { return p.log.markets[l.destination] }),
		writetable.Float("distance_miles", "miles", "loaded distance", func(l *load) float64 { return l.miles }),
		writetable.Float("price", "dollars", "what the load pays", func(l *load) float64 { return l.price }),
		clock(pickupEarliest, "when the pickup window opens", func(l *load) float64 { return l.pickup.opens }),
		clock(pickupLatest, "when it closes", func(l *load) float64 { return l.pickup.closes }),
		clock(deliveryEarliest, "when the delivery window opens", func(l *load) float64 { return l.delivery.opens }),
		clock(deliveryLatest, "when it closes", func(l *load) float64 { return l.delivery.closes }),
	}
	units := map[field]string{directCost: "dollars", deadheadMiles: "miles", scarcity: "ratio", tons: "thousand tons", priceFactor: "ratio"}
	for f := firstExtra; f < fieldCount; f++ {
		if im.columns.has(f) || f == deadheadMiles && im.options.DeadheadMiles > 0 {
			columns = append(columns, writetable.Float(f.String(), cmp.Or(units[f], "hours"), "as in the tenders of a run; only if the log or a flag gives it",
				func(l *load) float64 { return l.extra(f) }))
		}
	}
	if im.columns.has(customer) {
		columns = append(columns, writetable.OptionalText("customer", "", "whose load it is; only if the log says", func(l *load) string { return p.log.customers.names[l.customer] }))
	}
	doc := "A load of the log, for --tenders. With --hold-out, only those held out."
	if name == fittedTable {
		doc = "With --hold-out, a load that the network and the scenario were fitted to."
	}
	return writetable.Schema[load]{Name: name, Doc: doc, Columns: columns}
}

func rejectSchema() writetable.Schema[reject] {
	return writetable.Schema[reject]{
		Name: rejectsTable,
		Doc:  "A row of the log that was set aside.",
		Columns: []writetable.Column[reject]{
			writetable.Int("row", "", "its number, as a spreadsheet shows it; Parquet, Arrow and JSON count from 1", func(r *reject) int32 { return r.row }),
			writetable.OptionalText("load_id", "", "the log's id", func(r *reject) string { return r.id }),
			writetable.Text("reason", "", "the kind of fault", func(r *reject) reason { return r.reason }),
			writetable.Text("detail", "", "the column, value or other row concerned", func(r *reject) string { return r.detail }),
		},
	}
}

func laneSchema() writetable.Schema[engine.Lane] {
	type row = engine.Lane
	return writetable.Schema[row]{
		Name: network.LaneTable,
		Doc:  "A lane: the fitted loads between two markets that are of about one length. A load counts as a thousand tons.",
		Columns: []writetable.Column[row]{
			writetable.Text("origin_state", "", "a state's FIPS code, or another market's name", func(l *row) string { return l.Origin }),
			writetable.Text("destination_state", "", "the same for the destination", func(l *row) string { return l.Destination }),
			writetable.Float("rate_midpoint", "dollars", "the loads' mean price", func(l *row) engine.Dollars { return l.RateMidpoint }),
			writetable.Float("scarcity_multiplier", "ratio", "always 1", func(l *row) float64 { return l.Scarcity }),
			writetable.Float("faf_tons_2024", "thousand tons", "the number of loads", func(l *row) float64 { return l.Tons }),
			writetable.Float("faf_tmiles_2024", "million ton-miles", "their miles, in thousands", func(l *row) float64 { return l.TonMiles }),
		},
	}
}

func balanceSchema() writetable.Schema[balance] {
	return writetable.Schema[balance]{
		Name: network.ImbalanceTable,
		Doc:  "A market's fitted loads. A load counts as a thousand tons.",
		Columns: []writetable.Column[balance]{
			writetable.Text("state", "", "a state's FIPS code, or another market's name", func(b *balance) string { return b.market }),
			writetable.Float("net_outbound_tons_2024", "thousand tons", "loads out less loads in", func(b *balance) float64 { return b.outbound - b.inbound }),
		},
	}
}
