package network

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/sharedtest"
)

const (
	laneHeader = "origin_state,destination_state,rate_midpoint,scarcity_multiplier,faf_tons_2024,faf_tmiles_2024\n"
	twoLanes   = laneHeader + "06,48,2600,1.15,20,30.5\nLaredo,06,900,1,0,0\n"
	imbalances = "state,net_outbound_tons_2024\n06,-4.5\n"
)

func load(t *testing.T, source Source) *Tables {
	t.Helper()
	tables, err := Load(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	return tables
}

func write(t *testing.T, path, content string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestPublishedTablesGiveTheReferencesMarketValues(t *testing.T) {
	network := load(t, Source{Data: sharedtest.Path(t, "data")}).Network
	model, err := engine.NewModel(network, engine.Scenario{HorizonHours: 1, ValueScale: 3000}, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range sharedtest.Rows(t, "golden", "steps", "market_values_tight.csv") {
		if market, ok := network.Market(row["state"]); !ok || float64(model.Value(market)) != row.Float(t, "value") {
			t.Errorf("%v: got %v", row, model.Value(market))
		}
	}
}

func TestCheckoutAndReplacements(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "data", "processed", LaneTable+".csv"), twoLanes)
	write(t, filepath.Join(dir, "data", "processed", ImbalanceTable+".csv"), imbalances)
	saved := write(t, filepath.Join(dir, "mine.txt"), "FAF Tons 2030;FAF TMiles 2030;Origin;Destination;Rate Midpoint;Scarcity Multiplier\r\n"+
		"20;30,5;California;TX;2.600,00 $;1,15\r\n0;0;Laredo;6;900;1\r\n")
	want := []engine.Lane{
		{Origin: "06", Destination: "48", RateMidpoint: 2600, Scarcity: 1.15, Tons: 20, TonMiles: 30.5},
		{Origin: "Laredo", Destination: "06", RateMidpoint: 900, Scarcity: 1},
	}
	checkout := load(t, Source{Data: dir})
	if !slices.Equal(checkout.Network.Lanes(), want) || checkout.NetOutbound["06"] != -4.5 || checkout.Lanes.SHA256 != checksum([]byte(twoLanes)) {
		t.Errorf("checkout: %+v", checkout)
	}
	mixed := load(t, Source{Lanes: saved})
	if !slices.Equal(mixed.Network.Lanes(), want) || mixed.Lanes.Path != saved || mixed.Imbalance.Path != Demo ||
		!strings.Contains(mixed.Network.Name(), "mine.txt with imbalances from demo (an approximation") {
		t.Errorf("%s: %+v", mixed.Network.Name(), mixed)
	}
}

func TestRefusals(t *testing.T) {
	file := func(content string) string { return write(t, filepath.Join(t.TempDir(), "t.csv"), content) }
	for want, source := range map[string]Source{
		`did you mean "published"?`:              {Data: "publised"},
		"is a file, expected a folder":           {Data: file("")},
		"has no v1_usda_faf_mapped_lanes.csv":    {Data: t.TempDir()},
		"t.csv: has a header but no rows":        {Lanes: file(laneHeader)},
		"t.csv: row 2: rate_midpoint is -1":      {Lanes: file(laneHeader + "06,48,-1,1,1,1\n")},
		"row 2, column faf_tons_2024: found an":  {Lanes: file(laneHeader + "06,48,1,1,,1\n")},
		"are of different years":                 {Lanes: file(strings.Replace(twoLanes, "2024", "2023", 1))},
		`row 3: market "CA" is already in row 2`: {Imbalance: file(imbalances + "CA,1\n")},
	} {
		if _, err := Load(t.Context(), source); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
