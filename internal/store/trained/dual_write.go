package trained

import (
	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
	"freightbid/policy"
)

// The two dual tables have the reference's names and columns.
const (
	priceTable, valueTable = "dual_price_tables", "dual_value_togo"
	allDay, allOrigins     = -1, "*"
	// subjectsKey is where a folder's manifest says what they were fitted on.
	subjectsKey = "dual_tables_fitted_on"
)

// row is a row of either table.
type row struct {
	scenario, market string
	hour             int
	dollars          engine.Dollars
	tenders          int
}

func (r *row) getScenario() string        { return r.scenario }
func (r *row) getMarket() string          { return r.market }
func (r *row) getHour() int               { return r.hour }
func (r *row) getDollars() engine.Dollars { return r.dollars }

// Schemas describes the dual tables.
func Schemas() []writetable.Description {
	return []writetable.Description{priceSchema().Describe(), valueSchema().Describe()}
}

func priceSchema() writetable.Schema[row] {
	return writetable.Schema[row]{Name: priceTable, Doc: "The mean Lagrangian price of the tenders from one market at one hour of the day.", Columns: []writetable.Column[row]{
		writetable.Text("scenario", "", "the scenario's name", (*row).getScenario),
		writetable.Text("origin_state", "", "the market; * stands for all", (*row).getMarket),
		writetable.Int("hour_bucket", "hours", "the hour of the day; -1 stands for all", (*row).getHour),
		writetable.Fixed("lambda_mean", "dollars", "the mean price; an hour's is shrunk towards its market's", 4, (*row).getDollars),
		writetable.Int("n_loads", "tenders", "the tenders behind the mean", func(r *row) int { return r.tenders }),
	}}
}

func valueSchema() writetable.Schema[row] {
	return writetable.Schema[row]{Name: valueTable, Doc: "What a truck can still earn from one market and hour.", Columns: []writetable.Column[row]{
		writetable.Text("scenario", "", "the scenario's name", (*row).getScenario),
		writetable.Text("market", "", "the market", (*row).getMarket),
		writetable.Int("hour", "hours", "from 0 to the horizon", (*row).getHour),
		writetable.Fixed("value_togo", "dollars", "margins less prices, and the terminal value", 2, (*row).getDollars),
	}}
}

// WriteDuals writes each model's dual tables to a folder. It returns the field that
// the folder's manifest must have for [ReadDuals] to check them against a model.
func WriteDuals(out *folder.Folder, models []*engine.Model, tables []*policy.DualTables) (folder.Field, error) {
	var prices, values []row
	var subjects []subject
	for i, model := range models {
		subjects = append(subjects, subjectOf(model))
		prices = append(prices, priceRows(model, tables[i])...)
		for m, byHour := range tables[i].ValueToGo {
			for hour, value := range byHour {
				values = append(values, row{model.Scenario().Name, model.Network().MarketName(engine.Market(m)), hour, value, 0})
			}
		}
	}
	err := folder.WriteTable(out, priceTable, priceSchema(), prices)
	if err == nil {
		err = folder.WriteTable(out, valueTable, valueSchema(), values)
	}
	return folder.Field{Key: subjectsKey, Value: subjects}, err
}

func priceRows(model *engine.Model, tables *policy.DualTables) []row {
	var byHour, means []row
	add := func(rows *[]row, market string, hour int, mean policy.MeanPrice) {
		if mean.Tenders > 0 || market == allOrigins {
			*rows = append(*rows, row{model.Scenario().Name, market, hour, mean.Price, mean.Tenders})
		}
	}
	for m := range tables.Origins {
		origin, market := &tables.Origins[m], model.Network().MarketName(engine.Market(m))
		for hour, mean := range origin.ByHour {
			add(&byHour, market, hour, mean)
		}
		add(&means, market, allDay, origin.AllDay)
	}
	add(&means, allOrigins, allDay, tables.Overall)
	return append(byHour, means...)
}
