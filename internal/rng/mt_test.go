package rng

import (
	"math"
	"strconv"
	"testing"

	"freightbid/internal/crmath"
	"freightbid/internal/sharedtest"
)

func TestMTMatchesGoldenDraws(t *testing.T) {
	var m MT
	draws := map[string]func() float64{
		"random":               m.Float64,
		"gauss(0,1)":           func() float64 { return m.Gauss(0, 1) },
		"lognormal(ln38,0.55)": func() float64 { return m.LogNormal(crmath.Log(38), 0.55) },
		"below(10)":            func() float64 { return float64(m.Below(10)) },
	}
	for _, row := range sharedtest.Rows(t, "golden", "steps", "random.csv") {
		if row["index"] == "0" {
			seed, err := strconv.ParseUint(row["seed"], 10, 64)
			if err != nil {
				t.Fatal(err)
			}
			m.Seed(seed)
		}
		if got := draws[row["draw"]](); got != row.Float(t, "value") {
			t.Errorf("%v: got %v", row, got)
		}
	}
}

func TestRatioScaleIsItsFormula(t *testing.T) {
	if want := 4 * crmath.Exp(-0.5) / math.Sqrt(2); ratioScale != want {
		t.Errorf("ratioScale is %v, want %v", ratioScale, want)
	}
}
