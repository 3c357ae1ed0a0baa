package writetable

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

func csvOf[R any](t *testing.T, schema Schema[R], rows ...R) string {
	t.Helper()
	dir := t.TempDir()
	check(t, Write(dir, schema, []Format{CSV}, rows))
	data, err := os.ReadFile(filepath.Join(dir, schema.Name+".csv"))
	check(t, err)
	return string(data)
}

func TestCSV(t *testing.T) {
	const header = "state,note,load,truck,profit,score,accepted\n"
	want := header +
		"06,,1,0,1234.57,-inf,True\n" +
		`,"a ""b"", c",-2,,,0.3333333333333333,False` + "\n" +
		"'=1+1,bad\uFFFD,3,7,-5.00,56.0,True\n"
	if got := csvOf(t, sampleSchema(), sampleRows()...); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got := csvOf(t, sampleSchema()); got != header {
		t.Errorf("empty table: %q", got)
	}
}

func TestLoneEmptyCellIsNotABlankLine(t *testing.T) {
	schema := sampleSchema()
	schema.Columns = schema.Columns[:1]
	if got := csvOf(t, schema, sample{}); got != "state\n\"\"\n" {
		t.Errorf("got %q", got)
	}
}

func TestFormulasStayText(t *testing.T) {
	for text, want := range map[string]string{
		"=A1": "'=A1", "+A1": "'+A1", "@SUM(A1)": "'@SUM(A1)", "-A1": "'-A1", "-1+2": "'-1+2", "-inf": "'-inf",
		"\tx": "'\tx", "\rx": "\"'\rx\"", " =A1": "' =A1", "'=A1": "''=A1", "=F(1,2)": `"'=F(1,2)"`,
		"-5": "-5", "-1.5e-3": "-1.5e-3", "a=b": "a=b", "'tis": "'tis", "48:53; 13:7": "48:53; 13:7",
	} {
		if got := string(appendText(nil, text)); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestFullPrecision(t *testing.T) {
	for x, want := range map[float64]string{0: "0.0", 1e-5: "1e-05", 1e-4: "0.0001", 1e15: "1000000000000000.0", 1e16: "1e+16", math.Inf(1): "inf"} {
		if got := string(appendFloat(nil, x, fullPrecision)); got != want {
			t.Errorf("%v became %q, want %q", x, got, want)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		x := math.Ldexp(random.Float64()-0.5, random.IntN(160)-80)
		if back, err := strconv.ParseFloat(string(appendFloat(nil, x, fullPrecision)), 64); err != nil || back != x {
			t.Fatalf("%v read back as %v, %v", x, back, err)
		}
	}
}
