package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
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
