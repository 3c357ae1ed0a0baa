package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"freightbid/internal/command/world"
	"freightbid/io/config"
)

func TestDateFlagsAreInTheManifestAndTheIdentity(t *testing.T) {
	log, dir := filepath.Join(t.TempDir(), "log.csv"), t.TempDir()
	const content = "hour,origin,destination,miles,price,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n" +
		"3/2/2026 14:30 UTC,TX,TX,100,900,3/2/2026,3/2/2026,3/2/2026,3/3/2026\n"
	if err := os.WriteFile(log, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	run := func(flags string) []string {
		return append(strings.Fields("run --scenarios tight --seed-count 1 --policies myopic_margin --trace --format csv "+flags), "--tenders", log, "--output-dir", dir)
	}
	fbbFails(t, exitBadInput, "give --date-order", run("--time-zone CT")...)
	fbbFails(t, exitBadInput, `unknown time zone "Local"`, run("--time-zone Local")...)
	fbb(t, run("--time-zone CT --date-order MDY")...)
	for file, phrases := range map[string][]string{
		"tenders.csv":                   {",8.5,"},
		"freightbidbench_manifest.json": {`"time_zone": "America/Chicago"`, `"date_order": "mdy"`},
	} {
		written, err := os.ReadFile(filepath.Join(dir, file))
		for _, phrase := range phrases {
			if err != nil || !strings.Contains(string(written), phrase) {
				t.Errorf("%s lacks %s: %v", file, phrase, err)
			}
		}
	}
	fbb(t, run("--time-zone America/Chicago --date-order mdy")...)
	fbbFails(t, exitBadInput, "time_zone", run("--time-zone ET --date-order mdy")...)
}

func TestOnlyAnInferredReadingIsInTheIdentity(t *testing.T) {
	amongFiles(t, map[string]string{"states.csv": ownLog, "cities.csv": strings.Replace(ownLog, "TX,", `"Waco, TX",`, 1)})
	for log, want := range map[string]bool{"states.csv": false, "cities.csv": true} {
		w, err := world.Load(t.Context(), world.Sources{Config: config.Default, Tenders: log})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		if err := w.Identity().Get("replay_inferences", &got); err != nil || (got != nil) != want {
			t.Errorf("%s: %q, %v", log, got, err)
		}
	}
}

func TestAFleetsLegalClocksAreNotedWhereTheyDoNotCount(t *testing.T) {
	amongFiles(t, map[string]string{"fleet.csv": "state,drive_since_break_hours,duty_since_restart_hours\nTX,3:30,41\n"})
	for hos, want := range map[string]bool{"benchmark": true, "fmcsa": false} {
		o := invocation{}.run(t, strings.Fields(briefRun+"--fleet fleet.csv --output-dir "+hos+" --hos "+hos)...)
		if o.status != exitSuccess || strings.Contains(o.stderr, "count only with --hos fmcsa") != want {
			t.Errorf("%s: exit status %d, %s", hos, o.status, o.stderr)
		}
	}
}
