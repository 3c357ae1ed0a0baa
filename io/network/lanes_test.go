package network

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"freightbid/internal/fault"
	"freightbid/internal/testing/sharedtest"
)

func loadLanes(t *testing.T, content string) (*Tables, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "lanes.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(t.Context(), Source{Lanes: path})
}

func TestLanesFromMilesAndLoads(t *testing.T) {
	tables, err := loadLanes(t, "Origin,Destination,Rate,Miles,Loads\nTX,GA,$2100,790,40\nGA,TX,1800,333.3,25\nGA,GA,500,90,0\n")
	if err != nil {
		t.Fatal(err)
	}
	lanes := tables.Network.Lanes()
	if lanes[0].Distance() != 790 || lanes[1].Distance() != 333.3 || lanes[2].Distance() != 90 || lanes[0].Tons != 40 || lanes[0].Scarcity != 1 || lanes[2].Tons > 1e-6 {
		t.Errorf("got %+v", lanes)
	}
	if tables.NetOutbound["48"] != 15 || tables.NetOutbound["13"] != -15 || len(tables.Notes) > 0 {
		t.Errorf("imbalances %v, notes %q", tables.NetOutbound, tables.Notes)
	}
}

func TestLaneNotesAndRefusals(t *testing.T) {
	for content, want := range map[string]string{
		"origin,destination,rate,miles\nTX,GA,1,1\n":                "all lanes are drawn equally often",
		"origin,destination,rate,miles,loads,Fuel\nTX,GA,1,1,1,1\n": `not used: "Fuel"`,
		"origin,destination,rate,miles,loads\nTX,GA,0,1,1\n":        "a rate of 0 in 1 of its lanes. The first is row 2",
		"origin,destination,rate,tons,tmiles\nTX,GA,1,1,1\n":        "no scarcity_multiplier",
		"origin,destination,rate,miles\nTX,GA,1,0\n":                `column miles: found "0"`,
		"origin,destination,rate,miles,loads\nTX,GA,1,1,-1\n":       `column loads: found "-1"`,
		"origin,destination,rate,km\nTX,GA,1,1\n":                   `lacks miles, or else both faf_tons_2024 and faf_tmiles_2024; its other columns are "km"`,
	} {
		got := ""
		if tables, err := loadLanes(t, content); fault.IsInput(err) {
			got = err.Error()
		} else if err == nil {
			got = strings.Join(tables.Notes, "\n")
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestSharedPlainLanes(t *testing.T) {
	tables, err := Load(t.Context(), Source{Data: sharedtest.Path(t, "data"), Lanes: sharedtest.Path(t, "cases", "lanes_plain.csv")})
	if err != nil {
		t.Fatal(err)
	}
	if lanes := tables.Network.Lanes(); len(lanes) != 2 || lanes[0].RateMidpoint != 2100 || lanes[0].Distance() != 790 || lanes[1].Tons != 25 {
		t.Errorf("got %+v", lanes)
	}
}
