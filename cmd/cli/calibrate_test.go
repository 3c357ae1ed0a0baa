package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/command/calibrate"
	"freightbid/internal/testing/sharedtest"
	"freightbid/io/network"
)

const summedFlows = "faf_state_lane_intensities_2024.csv"

// calibrated runs fbb calibrate on the published quotes and flows. A later --faf wins.
func calibrated(t *testing.T, flags ...string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	fbb(t, append([]string{"calibrate", "--output-dir", dir, "--faf", sharedtest.Path(t, "data", summedFlows),
		"--rates", sharedtest.Path(t, "data", "usda_fvwtrk_rate_quotes.csv")}, flags...)...)
	return dir
}

func TestCalibrateRebuildsThePublishedTables(t *testing.T) {
	dir := calibrated(t)
	for _, name := range []string{network.LaneTable + ".csv", summedFlows} {
		sharedtest.MatchGolden(t, filepath.Join(dir, name), sharedtest.Path(t, "data", name))
	}
	_, ours := sharedtest.ReadCSV(t, filepath.Join(dir, network.ImbalanceTable+".csv"))
	published := sharedtest.Rows(t, "data", network.ImbalanceTable+".csv")
	if len(ours) != len(published) {
		t.Fatalf("%d states, want %d", len(ours), len(published))
	}
	for i, want := range published {
		for _, column := range []string{"state", "outbound_tons_2024", "inbound_tons_2024", "net_outbound_tons_2024"} {
			// The published sums were taken before the flows were rounded.
			if math.Abs(ours[i].Float(t, column)-want.Float(t, column)) > 1e-4 {
				t.Errorf("got %v, want %v", ours[i], want)
			}
		}
	}
}

func TestDataShowGivesTheAppendix(t *testing.T) {
	text := strings.Join(strings.Fields(fbb(t, "data", "show", "--data", sharedtest.Path(t, "data"))), " ")
	for _, want := range []string{
		"Texas 78.8% 1,517,190 19,720", "Colorado 0.1% 157,922 -2,894", "Texas to Texas 77.2% 105", "weighted mean 208 miles",
		"median 2,211 miles, quartiles 1,454 to 2,770, range 88 to 3,081", "median $3.28 a mile, quartiles $2.83 to $3.57", "73 of 74 lanes",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %s", want, text)
		}
	}
	if text := fbb(t, "data", "show"); !strings.Contains(text, "Network: demo") || strings.Contains(text, "rate band") {
		t.Errorf("the demo network: %s", text)
	}
}

func TestNationalNetworkLoadsInAnyYearAndFormat(t *testing.T) {
	flows, err := os.ReadFile(sharedtest.Path(t, "data", summedFlows))
	if err != nil {
		t.Fatal(err)
	}
	later := filepath.Join(t.TempDir(), "flows.csv")
	if err := os.WriteFile(later, []byte(strings.ReplaceAll(string(flows), "_2024", "_2030")), 0o600); err != nil {
		t.Fatal(err)
	}
	want, err := network.Load(t.Context(), network.Source{Data: calibrated(t, "--national", "--format", "csv")})
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range []string{"parquet", "arrow"} {
		dir := calibrated(t, "--national", "--format", format, "--faf", later)
		got, err := network.Load(t.Context(), network.Source{Data: dir})
		if err != nil || !slices.Equal(got.Network.Lanes(), want.Network.Lanes()) {
			t.Fatalf("%s gives other lanes than CSV, or %v", format, err)
		}
		var checks calibrate.Checks
		if err := json.Unmarshal([]byte(fbb(t, "data", "show", "--json", "--data", dir)), &checks); err != nil {
			t.Fatal(err)
		}
		if checks.Markets != 51 || checks.Lanes-checks.EstimatedLanes != 74 || math.Round(*checks.Origins[0].Outbound) != 1_517_190 {
			t.Errorf("%s: %+v", format, checks)
		}
	}
}

func TestCalibrateRefusesBadFlags(t *testing.T) {
	fbbFails(t, exitBadInput, `"faf", "rates" not set`, "calibrate")
	fbbFails(t, exitBadInput, "needs --national", "calibrate", "--faf", "a", "--rates", "b", "--short-haul-price", "500")
	fbbFails(t, exitBadInput, "missing.csv", "calibrate", "--faf", "a", "--rates", "missing.csv")
}
