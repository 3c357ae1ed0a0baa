package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func shownFile(t *testing.T, args string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "shown.json")
	if err := os.WriteFile(path, []byte(fbb(t, strings.Fields("config show "+args)...)), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAShownConfigGivesTheResultsOfItsSource(t *testing.T) {
	const run = "run --seed-count 1 --policies bid_price,rollout_teacher --eval-load-limit 40 "
	const overrides = " --fleet-size 30 --loads-per-hour 6.5 --horizon 30 --truck-day-cost 210"
	for shown, flags := range map[string]string{
		"":                   "",
		"v0.2":               "--config v0.2",
		"mild --config v0.2": "--config v0.2 --scenarios mild",
		"scarce" + overrides: "--scenarios scarce" + overrides,
		overrides:            overrides,
	} {
		want := readTable(t, runInto(t, run+flags), runsTable)
		got := readTable(t, runInto(t, run+"--config", shownFile(t, shown)), runsTable)
		if len(got) != len(want) {
			t.Fatalf("%q: %d runs, want %d", shown, len(got), len(want))
		}
		for i := range want {
			for _, column := range []string{"scenario", "policy", "fleet_size", "loads_seen", "profit"} {
				if got[i][column] != want[i][column] || want[i][column] == "" {
					t.Errorf("%q: run %d has the %s %q, want %q", shown, i, column, got[i][column], want[i][column])
				}
			}
		}
	}
}

func TestConfigShowTakesAFileAndRefusesOtherNames(t *testing.T) {
	path := shownFile(t, "tight")
	if got, want := fbb(t, "config", "show", path), fbb(t, "config", "show", "tight"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	fbbFails(t, exitBadInput, `did you mean "tight"`, "config", "show", "tigth")
	fbbFails(t, exitBadInput, `unknown scenario "mild"`, "config", "show", "mild", "--config", path)
}
