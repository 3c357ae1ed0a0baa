package replay

import (
	"path/filepath"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/tabular/writetable"
	"freightbid/io/network"
)

type traceRow struct {
	model *engine.Model
	seed  uint64
	engine.Tender
}

// traceSchema writes every column that the reader knows, under its own name.
func traceSchema() writetable.Schema[traceRow] {
	names := tenderColumns()
	market := func(r *traceRow, m engine.Market) string { return r.model.Network().MarketName(m) }
	columns := []writetable.Column[traceRow]{
		writetable.Text("scenario", "", "-", func(r *traceRow) string { return r.model.Scenario().Name }),
		writetable.Int("eval_seed", "", "-", func(r *traceRow) int64 { return int64(r.seed) }),
		writetable.Int("load_id", "", "-", func(r *traceRow) int { return r.ID }),
		writetable.Text("origin_state", "", "-", func(r *traceRow) string { return market(r, r.Origin) }),
		writetable.Text("destination_state", "", "-", func(r *traceRow) string { return market(r, r.Destination) }),
	}
	for column := distance; column < customer; column++ {
		columns = append(columns, writetable.Float(names[column].Name, "", "-", func(r *traceRow) engine.Hours {
			type h = engine.Hours
			return [...]h{
				h(r.Distance), h(r.Price), r.Hour, r.PickupEarliest, r.PickupLatest, r.DeliveryEarliest, r.DeliveryLatest,
				h(r.DirectCost), r.Linehaul, h(r.DeadheadMiles), r.Deadhead, r.PickupDelay, r.DropoffDelay,
				r.PickupWindow, r.DeliveryWindow, h(r.Scarcity), h(r.Tons), h(r.PriceFactor),
			}[column-distance]
		}))
	}
	return writetable.Schema[traceRow]{Name: "tenders", Doc: "-", Columns: columns}
}

func TestTraceReadsBackExactly(t *testing.T) {
	demo := must(network.Load(t.Context(), network.Source{})).Network
	formats, seeds := []writetable.Format{writetable.CSV, writetable.Parquet, writetable.Arrow}, []uint64{7, 9, 11}
	for _, mode := range []engine.Mode{engine.Native, engine.Reference} {
		models := []*engine.Model{newModel(demo, "tight", mode), newModel(demo, "scarce", mode)}
		var rows []traceRow
		for _, model := range models {
			for _, seed := range seeds {
				for _, tender := range model.Instance(seed).AllTenders() {
					rows = append(rows, traceRow{model, seed, tender})
				}
			}
		}
		dir := t.TempDir()
		if err := writetable.Write(dir, traceSchema(), formats, rows); err != nil {
			t.Fatal(err)
		}
		for _, format := range formats {
			r := must(Load(t.Context(), demo, filepath.Join(dir, format.FileName("tenders")), ""))
			for _, model := range models {
				for _, seed := range seeds {
					if c := must(r.Cell(model, seed)); !slices.Equal(c.AllTenders(), model.Instance(seed).AllTenders()) || c.LoadID(5) != "5" {
						t.Errorf("%s, %s, %s, seed %d: the tenders differ", mode, format, model.Scenario().Key, seed)
					}
				}
			}
		}
	}
}
