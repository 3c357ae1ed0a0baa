package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTruckValueWritesItsTableAndPlot(t *testing.T) {
	for flags, player := range map[string]string{"--check-markets 0": "value_policy", "--dispatch free --hos fmcsa --check-hours 3": "dispatch_policy"} {
		dir := t.TempDir()
		line := strings.Fields("truck-value --horizon 12 --seed-count 3 --training-episodes 10 " + flags)
		says(t, fbb(t, append(line, "--output-dir", dir)...), "under "+player, "Paired runs")
		says(t, reportOn(t, dir), "One more truck, under "+player, "--horizon 12")
		for name, phrase := range map[string]string{"truck_values.csv": player + ",48,11,3,", "truck_values.svg": "Texas (48)"} {
			data, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				t.Fatal(err)
			}
			says(t, string(data), phrase)
		}
	}
}

func TestTruckValueRefusals(t *testing.T) {
	saved := t.TempDir()
	fbb(t, "train", "--scenarios", "tight", "--training-episodes", "2", "--policy", "value_policy", "--output-dir", saved)
	for message, flags := range map[string][]string{
		"hours are 0 to 71":             {"--check-hours", "72"},
		"a mean over drawn ones":        {"--tenders", "log.csv"},
		"needs one for dispatch_policy": {"--value-policy", saved, "--dispatch", "free"},
		"this run has --hos fmcsa":      {"--value-policy", saved, "--hos", "fmcsa"},
	} {
		fbbFails(t, exitBadInput, message, append([]string{"truck-value", "--output-dir", t.TempDir()}, flags...)...)
	}
}
