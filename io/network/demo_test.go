package network

import (
	"math"
	"slices"
	"testing"
)

func TestDemoResemblesTheAppendix(t *testing.T) {
	lanes := load(t, Source{}).Network.Lanes()
	var tons, tonMiles, texas float64
	var miles, rates []float64
	for _, lane := range lanes {
		tons, tonMiles = tons+lane.Tons, tonMiles+lane.TonMiles
		if lane.Origin == "48" {
			texas += lane.Tons
		}
		miles, rates = append(miles, float64(lane.Distance())), append(rates, float64(lane.RateMidpoint)/float64(lane.Distance()))
	}
	slices.Sort(miles)
	slices.Sort(rates)
	t.Logf("%d lanes", len(lanes))
	for _, c := range []struct {
		name                 string
		got, want, tolerance float64
	}{
		{"share of Texas", texas / tons, 0.788, 0.002},
		{"shortest lane", miles[0], 88, 0.001},
		{"longest lane", miles[len(miles)-1], 3081, 0.05},
		{"median lane", miles[len(miles)/2], 2211, 0.15},
		{"mean haul", 1000 * tonMiles / tons, 208, 0.05},
		{"median rate", rates[len(rates)/2], 3.28, 0.06},
	} {
		t.Logf("%s: %.5g", c.name, c.got)
		if math.Abs(c.got/c.want-1) > c.tolerance {
			t.Errorf("%s is %v, and %v in the appendix", c.name, c.got, c.want)
		}
	}
}
