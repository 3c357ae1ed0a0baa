package cli

import (
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

func TestAWeekOfIdlingRestsADriverOnlyUnderTheLegalHours(t *testing.T) {
	log := "--policies myopic_margin --tenders " + sharedtest.Path(t, "cases", "idle_week.csv") + " --fleet " + sharedtest.Path(t, "cases", "idle_fleet.csv")
	for hos, served := range map[string]string{"benchmark": "1", "fmcsa": "2"} {
		stdout, _, rows := runTight(t, log+" --hos "+hos)
		if rows[0]["accepted"] != served || strings.Contains(stdout, "--hos fmcsa, ") != (hos == "fmcsa") {
			t.Errorf("%s: got %v\n%s", hos, rows[0], stdout)
		}
	}
}

func TestTheHoursOfServiceArePartOfARunsIdentity(t *testing.T) {
	line := []string{"run", "--scenarios", "tight", "--seed-count", "1", "--policies", "bid_price", "--output-dir", t.TempDir()}
	fbb(t, line...)
	says(t, fbb(t, append(line, "--hos", "benchmark")...), finishedNote)
	fbbFails(t, exitBadInput, "hos", append(line, "--hos", "fmcsa")...)
}

func TestReferenceModeRefusesTheLegalHours(t *testing.T) {
	fbbFails(t, exitBadInput, "reference mode", "run", "--mode", "reference", "--hos", "fmcsa", "--output-dir", t.TempDir())
}
