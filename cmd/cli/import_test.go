package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

func columnOf(rows []sharedtest.Row, name string) (values []string) {
	for _, row := range rows {
		values = append(values, row[name])
	}
	return values
}

// nextCommand returns the arguments of the command that an import suggests.
func nextCommand(output string) []string {
	_, line, _ := strings.Cut(output, "Next, compare policies:\n  fbb ")
	line, _, _ = strings.Cut(line, "\n")
	return strings.Fields(filepath.ToSlash(line))
}

func TestImportOfTheSharedCase(t *testing.T) {
	log := sharedtest.Path(t, "cases", "broker_export.csv")
	t.Chdir(t.TempDir())
	// "demo" is also the name of the built-in network, and the Parquet tables must do alone.
	output := fbb(t, "import", log, "--output-dir", "demo", "--format", "parquet")
	says(t, output, "3 tenders kept, and 3 rows set aside", "lane Lane", "A mile costs $1.55")
	run := runInto(t, "", append(nextCommand(output), "--seed-count", "1", "--policies", "myopic_margin,rollout_teacher", "--trace")...)
	if got := columnOf(readTable(t, run, "tenders.csv"), "load_id"); !slices.Equal(got, []string{"501", "502", "504"}) {
		t.Errorf("played the loads %v", got)
	}

	rejects := readTable(t, runInto(t, "import", log), "import_rejects.csv")
	if !slices.Equal(columnOf(rejects, "row"), []string{"4", "5", "7"}) ||
		!slices.Equal(columnOf(rejects, "reason"), []string{"the row is a duplicate", "the price is zero or less", "the distance is zero miles or less"}) {
		t.Errorf("set aside %v", rejects)
	}
}

// The manual of the last release printed these commands.
func TestAnImportServesAsDataConfigAndTenders(t *testing.T) {
	amongFiles(t, map[string]string{"loads.csv": readExample(t, "examples/broker-export/loads.csv")})
	commands := []string{
		"fbb import loads.csv --cost-per-mile 1.85 --hold-out 0.25 --output-dir broker",
		"fbb run --data ./broker --config broker/scenarios.json --tenders broker/tenders.csv --hos fmcsa --seed-count 10 --training-episodes 5 " +
			"--policies accept_all_feasible,myopic_margin,bid_price,rollout_teacher,value_policy --rollout-rate 1 --rollout-hours 35",
	}
	output, second := fbb(t, strings.Fields(commands[0])[1:]...), strings.Fields(commands[1])[1:]
	says(t, output, "395 tenders kept, and 5 rows set aside", "Fitted part Practice Held-out part")
	runs := readTable(t, runInto(t, "", append(second, "--seed-count", "1")...), runsTable)
	if len(runs) != 5 {
		t.Errorf("compared %v, want five policies", columnOf(runs, "policy"))
	}
	for _, run := range runs {
		if run["loads_seen"] != "104" || run.Float(t, "profit") <= 0 {
			t.Errorf("%s saw %s loads and made %s, want a profit on the 104 held out", run["policy"], run["loads_seen"], run["profit"])
		}
	}
}

func TestImportRefusesBadFlags(t *testing.T) {
	amongFiles(t, map[string]string{"log.csv": "Lane,Miles,Rate,Pickup\nTX-GA,800,2000,3/17/2026\n"})
	for line, message := range map[string]string{
		"":                       "takes one log",
		"none.csv":               "none.csv",
		"log.csv --column price": "expected NAME=HEADER",
		"log.csv --column price=Rate --column price=Miles": "names price twice",
		"log.csv --hold-out 1":                             "--hold-out",
		"log.csv --output-dir -":                           "saves a folder",
	} {
		fbbFails(t, exitBadInput, message, append([]string{"import"}, strings.Fields(line)...)...)
	}
	if left, _ := os.ReadDir("."); len(left) != 1 {
		t.Errorf("the refusals left %v", left)
	}
}
