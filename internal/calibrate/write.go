package calibrate

import (
	"fmt"
	"math"
	"slices"

	"freightbid/internal/folder"
	"freightbid/internal/table"
	"freightbid/io/network"
)

// Write puts the lane and imbalance tables in out, under the names that --data
// looks for whatever the year. The summed flows go beside them, so that FAF's
// large file need be read only once.
func (t *Tables) Write(out *folder.Folder) error {
	year := t.Flows.Year
	rateDecimals := 0
	if slices.ContainsFunc(t.Lanes, func(l Lane) bool { return l.Low != math.Round(l.Low) || l.High != math.Round(l.High) }) {
		rateDecimals = 2
	}
	if err := folder.WriteTable(out, "lane_table", laneSchema(year, rateDecimals), t.Lanes); err != nil {
		return err
	}
	if err := folder.WriteTable(out, "state_imbalance_table", balanceSchema(year), t.Balances); err != nil {
		return err
	}
	return folder.WriteTable(out, "state_flow_table", flowSchema(year), t.Flows.Pairs)
}

// Schemas describes the tables that Write makes for the paper's year.
func Schemas() []table.Description {
	return []table.Description{laneSchema(paperYear, 0).Describe(), balanceSchema(paperYear).Describe(), flowSchema(paperYear).Describe()}
}

func laneSchema(year, rateDecimals int) table.Schema[Lane] {
	return table.Schema[Lane]{
		Name: network.LaneTable,
		Doc:  "A lane: a rate quote or an estimate, with its state pair's truck freight.",
		Columns: slices.Concat([]table.Column[Lane]{
			table.OptionalText("report_date", "", "date of the USDA report", func(l *Lane) string { return l.Date }),
			table.OptionalText("usda_origin", "", "shipping district", func(l *Lane) string { return l.District }),
			table.Text("origin_state", "", "the origin's FIPS code", func(l *Lane) string { return l.Origin }),
			table.Text("origin_name", "", "the origin state", func(l *Lane) string { return MarketName(l.Origin) }),
			table.Text("origin_mapping_note", "", "how the district was given its state", func(l *Lane) string { return l.MappingNote }),
			table.OptionalText("destination_city", "", "quoted destination", func(l *Lane) string { return l.City }),
			table.Text("destination_state", "", "the destination's FIPS code", func(l *Lane) string { return l.Destination }),
			table.Text("destination_name", "", "the destination state", func(l *Lane) string { return MarketName(l.Destination) }),
			table.OptionalText("availability", "", "the USDA's word on the supply of trucks", func(l *Lane) string { return l.Availability }),
			table.Fixed("scarcity_multiplier", "ratio", "0.80 for a surplus of trucks to 1.35 for a shortage", 2, func(l *Lane) float64 { return l.Scarcity }),
			table.Fixed("rate_low", "dollars", "low end of the band", rateDecimals, func(l *Lane) float64 { return l.Low }),
			table.Fixed("rate_high", "dollars", "high end of the band", rateDecimals, func(l *Lane) float64 { return l.High }),
			table.Fixed("rate_midpoint", "dollars", "price of a load", 2, func(l *Lane) float64 { return l.midpoint() }),
			table.OptionalText("pct_change", "", "change from the week before, as reported", func(l *Lane) string { return l.Change }),
		}, table.Lift(amountColumns("faf_", year), func(l *Lane) *Flow { return &l.Flow }), []table.Column[Lane]{
			table.Bool("estimated", "", "the rate is an estimate, not a quote", func(l *Lane) bool { return l.Estimated }),
		}),
	}
}

func flowSchema(year int) table.Schema[Flow] {
	return table.Schema[Flow]{
		Name: ofYear("faf_state_lane_intensities", year),
		Doc:  "A year's domestic truck freight between two states.",
		Columns: slices.Concat([]table.Column[Flow]{
			table.Text("origin_state", "", "the origin's FIPS code", func(f *Flow) string { return f.Origin }),
			table.Text("origin_name", "", "the origin state", func(f *Flow) string { return MarketName(f.Origin) }),
			table.Text("destination_state", "", "the destination's FIPS code", func(f *Flow) string { return f.Destination }),
			table.Text("destination_name", "", "the destination state", func(f *Flow) string { return MarketName(f.Destination) }),
		}, amountColumns("", year)),
	}
}

func amountColumns(prefix string, year int) []table.Column[Flow] {
	return []table.Column[Flow]{
		table.Fixed(ofYear(prefix+"tons", year), "thousand tons", "weight carried", flowDecimals, func(f *Flow) float64 { return f.Tons }),
		table.Fixed(ofYear(prefix+"value", year), "million dollars", "value carried", flowDecimals, func(f *Flow) float64 { return f.Value }),
		table.Fixed(ofYear(prefix+"tmiles", year), "million ton-miles", "weight times distance", flowDecimals, func(f *Flow) float64 { return f.TonMiles }),
	}
}

func balanceSchema(year int) table.Schema[Balance] {
	tons := func(name, meaning string, get func(*Balance) float64) table.Column[Balance] {
		return table.Fixed(ofYear(name, year), "thousand tons", meaning, flowDecimals, get)
	}
	return table.Schema[Balance]{
		Name: network.ImbalanceTable,
		Doc:  "A state's domestic truck freight, out and in.",
		Columns: []table.Column[Balance]{
			table.Text("state", "", "its FIPS code", func(b *Balance) string { return b.State }),
			table.Text("state_name", "", "the state", func(b *Balance) string { return MarketName(b.State) }),
			tons("outbound_tons", "freight that starts in the state", func(b *Balance) float64 { return b.Outbound }),
			tons("inbound_tons", "freight that ends in the state", func(b *Balance) float64 { return b.Inbound }),
			tons("net_outbound_tons", "outbound less inbound", func(b *Balance) float64 { return b.Net }),
		},
	}
}

func ofYear(stem string, year int) string { return fmt.Sprintf("%s_%d", stem, year) }
