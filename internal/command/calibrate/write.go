package calibrate

import (
	"fmt"
	"math"
	"slices"

	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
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
func Schemas() []writetable.Description {
	return []writetable.Description{laneSchema(paperYear, 0).Describe(), balanceSchema(paperYear).Describe(), flowSchema(paperYear).Describe()}
}

func laneSchema(year, rateDecimals int) writetable.Schema[Lane] {
	return writetable.Schema[Lane]{
		Name: network.LaneTable,
		Doc:  "A lane: a rate quote or an estimate, with its state pair's truck freight.",
		Columns: slices.Concat([]writetable.Column[Lane]{
			writetable.OptionalText("report_date", "", "date of the USDA report", func(l *Lane) string { return l.Date }),
			writetable.OptionalText("usda_origin", "", "shipping district", func(l *Lane) string { return l.District }),
			writetable.Text("origin_state", "", "the origin's FIPS code", func(l *Lane) string { return l.Origin }),
			writetable.Text("origin_name", "", "the origin state", func(l *Lane) string { return MarketName(l.Origin) }),
			writetable.Text("origin_mapping_note", "", "how the district was given its state", func(l *Lane) string { return l.MappingNote }),
			writetable.OptionalText("destination_city", "", "quoted destination", func(l *Lane) string { return l.City }),
			writetable.Text("destination_state", "", "the destination's FIPS code", func(l *Lane) string { return l.Destination }),
			writetable.Text("destination_name", "", "the destination state", func(l *Lane) string { return MarketName(l.Destination) }),
			writetable.OptionalText("availability", "", "the USDA's word on the supply of trucks", func(l *Lane) string { return l.Availability }),
			writetable.Fixed("scarcity_multiplier", "ratio", "0.80 for a surplus of trucks to 1.35 for a shortage", 2, func(l *Lane) float64 { return l.Scarcity }),
			writetable.Fixed("rate_low", "dollars", "low end of the band", rateDecimals, func(l *Lane) float64 { return l.Low }),
			writetable.Fixed("rate_high", "dollars", "high end of the band", rateDecimals, func(l *Lane) float64 { return l.High }),
			writetable.Fixed("rate_midpoint", "dollars", "price of a load", 2, func(l *Lane) float64 { return l.midpoint() }),
			writetable.OptionalText("pct_change", "", "change from the week before, as reported", func(l *Lane) string { return l.Change }),
		}, writetable.Lift(amountColumns("faf_", year), func(l *Lane) *Flow { return &l.Flow }), []writetable.Column[Lane]{
			writetable.Bool("estimated", "", "the rate is an estimate, not a quote", func(l *Lane) bool { return l.Estimated }),
		}),
	}
}

func flowSchema(year int) writetable.Schema[Flow] {
	return writetable.Schema[Flow]{
		Name: ofYear("faf_state_lane_intensities", year),
		Doc:  "A year's domestic truck freight between two states.",
		Columns: slices.Concat([]writetable.Column[Flow]{
			writetable.Text("origin_state", "", "the origin's FIPS code", func(f *Flow) string { return f.Origin }),
			writetable.Text("origin_name", "", "the origin state", func(f *Flow) string { return MarketName(f.Origin) }),
			writetable.Text("destination_state", "", "the destination's FIPS code", func(f *Flow) string { return f.Destination }),
			writetable.Text("destination_name", "", "the destination state", func(f *Flow) string { return MarketName(f.Destination) }),
		}, amountColumns("", year)),
	}
}

func amountColumns(prefix string, year int) []writetable.Column[Flow] {
	return []writetable.Column[Flow]{
		writetable.Fixed(ofYear(prefix+"tons", year), "thousand tons", "weight carried", flowDecimals, func(f *Flow) float64 { return f.Tons }),
		writetable.Fixed(ofYear(prefix+"value", year), "million dollars", "value carried", flowDecimals, func(f *Flow) float64 { return f.Value }),
		writetable.Fixed(ofYear(prefix+"tmiles", year), "million ton-miles", "weight times distance", flowDecimals, func(f *Flow) float64 { return f.TonMiles }),
	}
}

func balanceSchema(year int) writetable.Schema[Balance] {
	tons := func(name, meaning string, get func(*Balance) float64) writetable.Column[Balance] {
		return writetable.Fixed(ofYear(name, year), "thousand tons", meaning, flowDecimals, get)
	}
	return writetable.Schema[Balance]{
		Name: network.ImbalanceTable,
		Doc:  "A state's domestic truck freight, out and in.",
		Columns: []writetable.Column[Balance]{
			writetable.Text("state", "", "its FIPS code", func(b *Balance) string { return b.State }),
			writetable.Text("state_name", "", "the state", func(b *Balance) string { return MarketName(b.State) }),
			tons("outbound_tons", "freight that starts in the state", func(b *Balance) float64 { return b.Outbound }),
			tons("inbound_tons", "freight that ends in the state", func(b *Balance) float64 { return b.Inbound }),
			tons("net_outbound_tons", "outbound less inbound", func(b *Balance) float64 { return b.Net }),
		},
	}
}

func ofYear(stem string, year int) string { return fmt.Sprintf("%s_%d", stem, year) }
