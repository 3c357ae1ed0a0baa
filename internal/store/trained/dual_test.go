package trained

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"testing"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
	"freightbid/internal/testing/enginetest"
	"freightbid/internal/testing/sharedtest"
	"freightbid/policy"
)

func saveDuals(t *testing.T, format writetable.Format) (dir string, tables *policy.DualTables) {
	model, dir := tinyModel(t), t.TempDir()
	tables = must(must(policy.NewTrainer(model, policy.Settings{})).Setup(0).DualTables(t.Context()))
	out := must(folder.Open(folder.Options{Dir: dir, Formats: []writetable.Format{format}, Command: "train"}))
	defer out.Close()
	if err := out.Finish(must(WriteDuals(out, []*engine.Model{model}, []*policy.DualTables{tables}))); err != nil {
		t.Fatal(err)
	}
	return dir, tables
}

func TestSavedDualsComeBackExactly(t *testing.T) {
	for _, format := range []writetable.Format{writetable.CSV, writetable.Parquet, writetable.Arrow} {
		dir, want := saveDuals(t, format)
		if got := must(must(ReadDuals(dir)).For(tinyModel(t))); !reflect.DeepEqual(got, want) || want.Overall.Price <= 0 {
			t.Errorf("%s: read %+v, want %+v", format, got, want)
		}
	}
}

func TestDualsRefuseOtherModels(t *testing.T) {
	dir, _ := saveDuals(t, writetable.CSV)
	duals := must(ReadDuals(dir))
	for message, model := range misfits(t) {
		_, err := duals.For(model)
		wantRefusal(t, err, dir, message)
	}
	if err := os.Remove(filepath.Join(dir, folder.ManifestName)); err != nil {
		t.Fatal(err)
	}
	_, err := must(ReadDuals(dir)).For(legalModel(t))
	wantRefusal(t, err, dir, "taken to be for --hos benchmark")
	write(t, filepath.Join(dir, folder.ManifestName), []byte(`{"format_version": 999}`))
	_, err = ReadDuals(dir)
	wantRefusal(t, err, dir, "999")
}

func TestPublishedDualsGiveTheReferencesScores(t *testing.T) {
	model := enginetest.Reference(t, "tight")
	settings := policy.Settings{DualTables: must(ReadDuals(sharedtest.Path(t, "published", "dual_price"))).For}
	for _, name := range []string{policy.DualPrice, policy.DualPriceVF} {
		spec := must(policy.Find(policy.Builtin(), name))
		player := must(spec.New(t.Context(), must(policy.NewTrainer(model, settings)).Setup(0), policy.Variant{}))
		_, events := enginetest.Play(t, model.Instance(20260507), player)
		for i, row := range sharedtest.Rows(t, "golden", "steps", "decisions_tight_20260507_"+name+".csv") {
			e := events[i]
			if miss := float64(e.Decision.Score) - row.Float(t, "score"); miss*miss > 1e-12 || e.Outcome.String() != row["outcome"] {
				t.Fatalf("%s: decision %d is %+v, want %v", name, i, e, row)
			}
		}
	}
}

func TestBadDualTablesAreRefused(t *testing.T) {
	for _, c := range []struct{ table, find, replace, message string }{
		{priceTable, `,A,0,`, ",A,24,", "an hour from -1 to 23"},
		{priceTable, `,A,1,`, ",A,0,", "a second row"},
		{priceTable, `,A,0,.*`, ",A,0,cheap,1", "cheap"},
		{priceTable, `,A,0,.*`, ",A,0,5,0", "a count of 1 or more"},
		{priceTable, `,A,0,`, ",Z,0,", `has no market "Z"`},
		{priceTable, `.*\*.*\n`, "", "no overall mean"},
		{priceTable, `tight`, "loose", `"freightbidbench_loose_capacity"`},
		{valueTable, `.*,B,3,.*\n`, "", `12 rows of "freightbidbench_tight_capacity" for market "B"`},
		{valueTable, `.*,12,.*\n`, "", "a horizon of 11 hours"},
		{valueTable, `value_togo`, "value", "value_togo"},
	} {
		dir, _ := saveDuals(t, writetable.CSV)
		path := filepath.Join(dir, c.table+".csv")
		write(t, path, regexp.MustCompile(c.find).ReplaceAll(must(os.ReadFile(path)), []byte(c.replace)))
		duals, err := ReadDuals(dir)
		if err == nil {
			_, err = duals.For(tinyModel(t))
		}
		wantRefusal(t, err, path, c.message)
	}
	empty := t.TempDir()
	_, err := ReadDuals(empty)
	wantRefusal(t, err, empty, "no dual_price_tables.csv")
}
