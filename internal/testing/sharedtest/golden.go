package sharedtest

import (
	"fmt"
	"math/big"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// MatchGoldenDir applies MatchGolden to every CSV file in a folder of ../shared,
// such as ("golden", "full"), and the file of the same name in dir.
func MatchGoldenDir(t testing.TB, dir string, golden ...string) {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(Path(t, golden...), "*.csv"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no CSV files in %v: %v", golden, err)
	}
	for _, path := range paths {
		MatchGolden(t, filepath.Join(dir, filepath.Base(path)), path)
	}
}

// MatchGolden fails the test unless the CSV file at path agrees with the one at
// goldenPath (see Path). The golden columns must come first and in order, with
// the same rows. Decimal numbers must have as many decimals and differ by at most
// one unit in the last; all else, whole numbers too, must be equal. The values
// of timing and path columns, states_evaluated and those in ignore are skipped.
func MatchGolden(t testing.TB, path, goldenPath string, ignore ...string) {
	t.Helper()
	header, rows := ReadCSV(t, path)
	columns, goldenRows := ReadCSV(t, goldenPath)
	name := filepath.Base(path)
	if len(header) < len(columns) || !slices.Equal(header[:len(columns)], columns) {
		t.Errorf("%s has the columns\n%v\nbut should start with\n%v", name, header, columns)
		return
	}
	if len(rows) != len(goldenRows) {
		t.Errorf("%s has %d rows, want %d", name, len(rows), len(goldenRows))
		return
	}
	var wrong []string
	for i, want := range goldenRows {
		for _, column := range columns {
			if !varies(column) && !slices.Contains(ignore, column) && !agrees(rows[i][column], want[column]) {
				wrong = append(wrong, fmt.Sprintf("line %d, %s: %q, want %q", i+2, column, rows[i][column], want[column]))
			}
		}
	}
	if len(wrong) > 0 {
		const shown = 12
		t.Errorf("%s differs from %s in %d cells:\n%s", name, goldenPath, len(wrong), strings.Join(wrong[:min(shown, len(wrong))], "\n"))
	}
}

// varies reports whether a column depends on the machine or the implementation.
func varies(column string) bool {
	return strings.Contains(column, "latency") || strings.HasSuffix(column, "elapsed_seconds") ||
		strings.HasSuffix(column, "_path") || column == "states_evaluated"
}

var decimalNumber = regexp.MustCompile(`^(-?\d+)\.(\d+)$`)

func agrees(got, want string) bool {
	g, w := decimalNumber.FindStringSubmatch(got), decimalNumber.FindStringSubmatch(want)
	if g == nil || w == nil || len(g[2]) != len(w[2]) {
		return got == want
	}
	// Counting in units of the last decimal keeps the comparison exact.
	gotUnits, _ := new(big.Int).SetString(g[1]+g[2], 10)
	wantUnits, _ := new(big.Int).SetString(w[1]+w[2], 10)
	return gotUnits.Sub(gotUnits, wantUnits).CmpAbs(big.NewInt(1)) <= 0
}
