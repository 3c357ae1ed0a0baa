package writetable

import (
	"math"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/fault"
)

type dollars float64

type sample struct {
	state, note string
	load        int32
	truck       int
	profit      dollars
	score       float64
	accepted    bool
}

func sampleSchema() Schema[sample] {
	return Schema[sample]{Name: "sample", Doc: "One decision.", Columns: []Column[sample]{
		Text("state", "FIPS code", "Where the load starts.", func(r *sample) string { return r.state }),
		OptionalText("note", "", "A remark.", func(r *sample) string { return r.note }),
		Int("load", "", "The tender.", func(r *sample) int32 { return r.load }),
		OptionalInt("truck", "", "Who serves it.", func(r *sample) (int, bool) { return r.truck, r.truck >= 0 }),
		Fixed("profit", "dollars", "What it earns.", 2, func(r *sample) dollars { return r.profit }),
		Float("score", "dollars", "The policy's score.", func(r *sample) float64 { return r.score }),
		Bool("accepted", "", "The answer.", func(r *sample) bool { return r.accepted }),
	}}
}

func sampleRows() []sample {
	return []sample{
		{"06", "", 1, 0, 1234.5678, math.Inf(-1), true},
		{"", `a "b", c`, -2, -1, dollars(math.NaN()), 1.0 / 3, false},
		{"=1+1", "bad\xff", 3, 7, -5, 56, true},
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func names[R any](s Schema[R]) (list []string) {
	for _, c := range s.Describe().Columns {
		list = append(list, c.Name)
	}
	return list
}

func TestWithoutLeavesTheOriginal(t *testing.T) {
	full := sampleSchema()
	if got := names(full.Without("note", "score")); !slices.Equal(got, []string{"state", "load", "truck", "profit", "accepted"}) {
		t.Errorf("got %v", got)
	}
	if !slices.Equal(names(full), names(sampleSchema())) {
		t.Errorf("the original became %v", names(full))
	}
	defer func() {
		if recover() == nil {
			t.Error("dropped a column that does not exist")
		}
	}()
	full.Without("scor")
}

func TestDescribe(t *testing.T) {
	d := sampleSchema().Describe()
	want := ColumnDescription{Name: "profit", Type: "float64", Nullable: true, Unit: "dollars", Meaning: "What it earns."}
	if d.Name != "sample" || d.Doc != "One decision." || d.Columns[4] != want {
		t.Errorf("got %+v", d)
	}
}

func TestLift(t *testing.T) {
	type keyed struct {
		seed int64
		sample
	}
	schema := Schema[keyed]{Name: "keyed", Columns: slices.Concat(
		[]Column[keyed]{Int("seed", "", "", func(r *keyed) int64 { return r.seed })},
		Lift(sampleSchema().Columns[3:5], func(r *keyed) *sample { return &r.sample }),
	)}
	if got := csvOf(t, schema, keyed{9, sampleRows()[0]}); got != "seed,truck,profit\n9,0,1234.57\n" {
		t.Errorf("got %q", got)
	}
}

func TestRepeatedColumnIsRefused(t *testing.T) {
	schema := sampleSchema()
	schema.Columns = append(schema.Columns, schema.Columns[2])
	if _, err := Create(t.TempDir(), schema, nil); err == nil || !strings.Contains(err.Error(), "load") {
		t.Errorf("got %v", err)
	}
}

func TestParseFormats(t *testing.T) {
	if got, err := ParseFormats("CSV, arrow,csv"); err != nil || !slices.Equal(got, []Format{CSV, Arrow}) {
		t.Errorf("got %v, %v", got, err)
	}
	for list, want := range map[string]string{"parqet": `did you mean "parquet"`, "": "choices", "csv,,arrow": "choices"} {
		if _, err := ParseFormats(list); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", list, err)
		}
	}
}
