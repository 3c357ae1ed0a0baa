package compare

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/store/results"
	"freightbid/policy"
)

// Column is a column of the run table in which paired runs differ.
type Column struct {
	Name string
	Runs int
	// The first run that differs, and its two values.
	Where, A, B string
}

// differs allows a decimal one unit in the last place that CSV keeps, since
// either folder may be rounded. A figure that one folder lacks does not differ.
func differs(f results.Figure, a, b float64) bool {
	if f.Decimals() == 0 {
		return math.Abs(a-b) > 0
	}
	return math.Abs(a-b) > 1.01*math.Pow10(-f.Decimals())
}

// noteDifferences records the columns in which two runs differ, and counts them.
func (c *Comparison) noteDifferences(row *Row, a, b *results.Run) (count int) {
	note := func(name, x, y string) {
		i := slices.IndexFunc(c.Columns, func(column Column) bool { return column.Name == name })
		if i < 0 {
			i = len(c.Columns)
			c.Columns = append(c.Columns, Column{Name: name, Where: fmt.Sprintf("%s, %s, seed %d", row.Key, row.Variant, a.EvalSeed), A: x, B: y})
		}
		c.Columns[i].Runs++
		count++
	}
	usesSurrogate := row.Policy == policy.SurrogateLinear || row.Policy == policy.Cascade
	for _, f := range results.Results() {
		if strings.HasPrefix(f.String(), "static_") && !usesSurrogate {
			continue // every row of a cell repeats the surrogate's fit
		}
		if x, y := a.Figures[f], b.Figures[f]; differs(f, x, y) {
			note(f.String(), strconv.FormatFloat(x, 'f', f.Decimals(), 64), strconv.FormatFloat(y, 'f', f.Decimals(), 64))
		}
	}
	if a.TopMarkets != b.TopMarkets && a.TopMarkets != "" && b.TopMarkets != "" {
		note("final_top_states", a.TopMarkets, b.TopMarkets)
	}
	return count
}
