package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"

	"github.com/parquet-go/parquet-go"
)

func TestOurFilesSuitThoseWhoReadThem(t *testing.T) {
	amongFiles(t, map[string]string{"log.csv": "load_id,hour,origin_state,destination_state,distance_miles,price,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n" +
		"a;=2+2,0,TX,TX,100,900,1,5,3,20\n"})
	dir := runInto(t, briefRun+"--tenders log.csv --trace")
	if text, _ := os.ReadFile(filepath.Join(dir, "tenders.csv")); !bytes.Contains(text, []byte(`"a;=2+2"`)) {
		t.Errorf("a spreadsheet that splits on semicolons would run a cell of:\n%s", text)
	}
	data, _ := os.ReadFile(filepath.Join(dir, "tenders.parquet"))
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
	if err != nil || file.NumRows() != 1 {
		t.Fatalf("another library cannot read our Parquet: %v", err)
	}
}

func TestAHeldSlurmTaskSaysHowToReleaseIt(t *testing.T) {
	t.Chdir(t.TempDir())
	slurm := newMockSlurm(t)
	line := strings.Fields("slurm --shards 2 -- run --scenarios tight --seed-count 2 --policies bid_price --output-dir study")
	fbb(t, line...)
	calls, _ := os.ReadFile(filepath.Join(slurm.dir, "calls"))
	_, name, _ := strings.Cut(string(calls), "--job-name=")
	slurm.put("queue", "11 0 PENDING "+strings.Fields(name)[0]+" launch failed requeued held\n")
	says(t, fbb(t, line...), "to submit. Some are on hold, and will not start until you run: scontrol release 11")
}

func TestCalibrateReadsDistancesAndMissingValues(t *testing.T) {
	lane := readTable(t, calibrated(t, "--rates", sharedtest.Path(t, "cases", "agtransport_distance.csv")), "v1_usda_faf_mapped_lanes.csv")[0]
	if perMile := lane.Float(t, "rate_midpoint") * lane.Float(t, "faf_tons_2024") / lane.Float(t, "faf_tmiles_2024") / 1000; !near(perMile, 5.2) {
		t.Errorf("a mile to Dallas pays %v, want 5.20", perMile)
	}
	if flows := readTable(t, calibrated(t, "--faf", sharedtest.Path(t, "cases", "faf_from_r.csv")), summedFlows); flows[0].Float(t, "tons_2024") != 100 {
		t.Errorf("got %v, want the 100 domestic tons", flows)
	}
}
