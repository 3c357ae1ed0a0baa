package carrier

import (
	"errors"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
)

// The tables of an import that the page draws from.
const (
	SizesTable  = "import_fleet_sizes"
	DrivesTable = "import_drives"
)

// Write writes the tables of the history.
func (h *History) Write(out *folder.Folder, truckID func(int32) string) error {
	err := errors.Join(
		folder.WriteTable(out, historySchema().Name, historySchema(), h.measures()),
		folder.WriteTable(out, SizesTable, sizeSchema(), h.Sizes),
		folder.WriteTable(out, DrivesTable, driveSchema(h.Network.MarketName, truckID), h.Drives),
		folder.WriteTable(out, LaneTable, AccountSchema(LaneTable), h.Books.Table(LaneTable)))
	if customers := h.Books.Table(CustomerTable); err == nil && len(customers) > 0 {
		return folder.WriteTable(out, CustomerTable, AccountSchema(CustomerTable), customers)
	}
	return err
}

// Schemas describes the package's tables, for documentation.
func Schemas() []writetable.Description {
	return []writetable.Description{
		historySchema().Describe(), sizeSchema().Describe(), driveSchema(nil, nil).Describe(),
		AccountSchema(LaneTable).Describe(), AccountSchema(CustomerTable).Describe(), QuoteSchema().Describe(),
	}
}

func historySchema() writetable.Schema[measure] {
	return writetable.Schema[measure]{Name: "import_history", Doc: "One of the log's own figures, beside that of a replay that takes every load it can.", Columns: []writetable.Column[measure]{
		writetable.Text("measure", "", "such as loads_served, empty_miles or revenue_per_truck_week", func(m *measure) string { return m.name }),
		writetable.Float("log", "", "the log's figure; null if it does not tell", func(m *measure) float64 { return m.log }),
		writetable.Float("replay", "", "the replay's", func(m *measure) float64 { return m.replay }),
	}}
}

func sizeSchema() writetable.Schema[Replay] {
	return writetable.Schema[Replay]{Name: SizesTable, Doc: "A replay of the log by a fleet of one size, which takes every load it can.", Columns: []writetable.Column[Replay]{
		writetable.Int("trucks", "trucks", "the size of the fleet", func(r *Replay) int { return r.Trucks }),
		writetable.Float("service_rate", "ratio", "loads served over loads offered", func(r *Replay) float64 { return r.Counted.ServiceRate() }),
		writetable.Float("empty_share", "ratio", "empty miles over all miles", func(r *Replay) float64 { return r.Counted.EmptyShare() }),
		writetable.Float("profit", "dollars", "after the empty miles and the trucks' cost", (*Replay).profit),
	}}
}

func driveSchema(place func(engine.Market) string, truck func(int32) string) writetable.Schema[Drive] {
	return writetable.Schema[Drive]{Name: DrivesTable, Doc: "A load as the replay of import_history hauled it, for the map; at most 50,000.", Columns: []writetable.Column[Drive]{
		writetable.Text("truck_id", "", "the truck", func(d *Drive) string { return truck(d.Truck) }),
		writetable.Text("from_state", "", "where it stood before", func(d *Drive) string { return place(d.From) }),
		writetable.Text("origin_state", "", "the place of the pickup", func(d *Drive) string { return place(d.Origin) }),
		writetable.Text("destination_state", "", "the place of the delivery", func(d *Drive) string { return place(d.Destination) }),
		writetable.Float("start_hour", "hours", "when it set off", func(d *Drive) engine.Hours { return d.Start }),
	}}
}
