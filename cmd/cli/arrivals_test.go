package cli

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"freightbid/internal/store/folder"
)

// rateConfig writes a scenario file with one scenario, at a rate and with any further keys.
func rateConfig(t *testing.T, hours int, rate, more string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "rate.json")
	text := `{"benchmark_version": "b", "scenario_config_version": "1", "policy_set_version": "1", "default_first_seed": 1,
		"scenarios": {"a": {"name": "a", "horizon_hours": ` + strconv.Itoa(hours) + `, "loads_per_hour": ` + rate + `, "fleet_size": 5,
			"base_cost_per_mile": 2, "fixed_load_cost": 0, "value_scale_dollars": 100` + more + `}},
		"presets": {"standard": {"scenarios": ["a"], "seed_count": 1, "label_limit": 20}},
		"policies": {"default": ["bid_price"], "cascade": "cascade_surrogate_rollout"},
		"cascade_bands_dollars": [0], "representative_cascade_band_dollars": 0}`
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestALowRateIsDrawnAsStated(t *testing.T) {
	config := rateConfig(t, 8760, "0.1", "")
	seen := func(dir string) int {
		n, _ := strconv.Atoi(readTable(t, dir, runsTable)[0]["loads_seen"])
		return n
	}
	if n := seen(runInto(t, "run --policies bid_price --config", config)); n < 790 || n > 965 { // 876 ± 3 deviations
		t.Errorf("%d tenders, want about 876", n)
	}

	dir := filepath.Join(t.TempDir(), "out")
	o := invocation{}.run(t, "run", "--policies", "bid_price", "--mode", "reference", "--config", config, "--output-dir", dir)
	says(t, o.stderr, "states 0.1 tenders in hour 0 and draws 1.24 on average")
	says(t, o.stdout, "which inflates these low rates")
	if n := seen(dir); n < 10_000 {
		t.Errorf("reference mode drew %d tenders, want the reference's 10,900 or so", n)
	}
}

func TestOnlyCorrectedRunsHaveTheHigherStreamVersion(t *testing.T) {
	low, high := rateConfig(t, 12, "1", ""), rateConfig(t, 12, "14", "")
	poisson := rateConfig(t, 12, "1", `, "arrivals": "poisson"`)
	const log = "--tenders ../../io/replay/testdata/tenders.csv "
	for _, c := range []struct {
		config, flags string
		want          float64
	}{
		{high, "--policies rollout_teacher,surrogate_linear", 1},
		{high, "--policies bid_price --scale 0.05", 2},
		{high, "--policies bid_price --rollout-rate 1", 1},
		{high, "--policies rollout_teacher --rollout-rate 1", 2},
		{low, "--policies bid_price", 2},
		{low, "--policies bid_price --mode reference", 1},
		{low, "--policies bid_price --scale 40", 1},
		{low, "--policies surrogate_linear --scale 40", 2}, // which trains at scale 1
		{low, log + "--policies bid_price", 1},
		{poisson, "--policies rollout_teacher --rollout-rate 1", 1},
	} {
		if got := readRunManifest(t, runInto(t, "run "+c.flags+" --config", c.config))["stream_version"]; got != c.want {
			t.Errorf("%s: stream_version is %v, want %v", c.flags, got, c.want)
		}
	}
}

func TestAFolderOfInflatedCellsIsNotResumed(t *testing.T) {
	args := []string{"run", "--policies", "bid_price", "--config", rateConfig(t, 12, "1", ""), "--output-dir", filepath.Join(t.TempDir(), "out")}
	fbb(t, args...)
	fbb(t, args...) // its own folder it does resume
	path := filepath.Join(args[len(args)-1], folder.ManifestName)
	data, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, []byte(strings.ReplaceAll(string(data), `"stream_version": 2`, `"stream_version": 1`)), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	fbbFails(t, exitBadInput, "stream_version", args...)
}
