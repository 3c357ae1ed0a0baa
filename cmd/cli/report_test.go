package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"freightbid/internal/store/folder"
	"freightbid/internal/testing/sharedtest"
)

// reportOn runs fbb report, and returns the page at the path that it prints.
func reportOn(t *testing.T, args ...string) string {
	t.Helper()
	page, err := os.ReadFile(strings.TrimSpace(fbb(t, append([]string{"report"}, args...)...)))
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func wantInPage(t *testing.T, page string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(page, phrase) {
			t.Errorf("the page lacks %q", phrase)
		}
	}
	if strings.Contains(page, `class="warning"`) {
		t.Error("the page has a warning")
	}
}

func TestReportOnARunInEachFormat(t *testing.T) {
	ceiling := t.TempDir()
	fbb(t, "bound", "relaxed", "--eval-load-limit", "60", "--skip-policy-comparison", "--output-dir", ceiling)
	for _, format := range []string{"csv", "parquet", "arrow"} {
		dir := t.TempDir()
		run := []string{"run", "--scenarios", "tight", "--eval-load-limit", "60", "--policies", "accept_all_feasible,bid_price", "--format", format, "--output-dir", dir}
		fbb(t, append(run, "--trace")...)
		wantInPage(t, reportOn(t, dir, ceiling), "demo (an approximation", "Profit: tight, 3 seeds", "Latency and profit",
			"Paired differences: tight", "Relaxed ceiling: tight", "Idle trucks: bid_price", "Texas")
		fbb(t, append(run, "--overwrite")...)
		if stale, _ := filepath.Glob(filepath.Join(dir, "report*")); len(stale) > 0 {
			t.Errorf("--overwrite left %v", stale)
		}
	}
}

func TestReportOnEachCeiling(t *testing.T) {
	for line, phrases := range map[string][]string{
		"exact --max-loads 6":                                  {"Exact ceiling", "bid_price"},
		"relaxed --eval-load-limit 20":                         {"Relaxed ceiling", "bid_price"},
		"lagrangian --eval-load-limit 20 --iterations 3":       {"Lagrangian ceiling", "bid_price", "Convergence: Lagrangian"},
		"certified --eval-load-limit 20 --training-episodes 8": {"Certified ceiling", "bid_price"},
	} {
		dir := t.TempDir()
		fbb(t, append(strings.Fields("bound "+line), "--policies", "bid_price", "--output-dir", dir)...)
		wantInPage(t, reportOn(t, dir), phrases...)
	}
}

func TestReportElsewhereLeavesNoManifest(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	wantInPage(t, reportOn(t, sharedtest.Path(t, "golden", "full"), "--output-dir", dir), "Python reference")
	if _, err := os.Stat(filepath.Join(dir, folder.ManifestName)); !os.IsNotExist(err) {
		t.Errorf("a manifest was written, or %v", err)
	}
	fbbFails(t, exitBadInput, "expected the output folder", "report")
	fbbFails(t, exitBadInput, "missing", "report", filepath.Join(dir, "missing"))
}
