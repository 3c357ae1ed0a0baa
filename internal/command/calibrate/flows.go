// Package calibrate builds a network's two input tables from public data, and
// checks a network as the appendix of the paper (arXiv:2607.07343) does.
//
// Tonnage and distance come from the state file of the US DOT's Freight
// Analysis Framework (FAF5), prices from the USDA's truck rate quotes.
package calibrate

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/names/states"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/readtable"
)

const (
	paperYear           = 2024
	firstYear, lastYear = 1990, 2100 // the years that a header is searched for
	truckMode           = 1
	flowDecimals        = 6    // as FAF publishes them
	maxAmount           = 1e12 // far above the nation's total, and safe to add up
)

// Pair is an origin and a destination state, as FIPS codes.
type Pair struct{ Origin, Destination string }

func (p Pair) compare(q Pair) int {
	return cmp.Or(cmp.Compare(p.Origin, q.Origin), cmp.Compare(p.Destination, q.Destination))
}

// Flow is a year's domestic truck freight between two states.
type Flow struct {
	Pair
	Tons     float64 // thousands
	Value    float64 // millions of dollars
	TonMiles float64 // millions
}

// measured reports whether the flow tells the length of its haul.
func (f Flow) measured() bool { return f.Tons > 0 && f.TonMiles > 0 }

func (f Flow) miles() float64 { return 1000 * f.TonMiles / f.Tons }

// Flows is a FAF file, summed by state pair.
type Flows struct {
	Year   int
	Pairs  []Flow // heaviest first
	SHA256 string
}

// The columns that every year shares. Each year's tons, value and ton-miles follow.
const (
	flowOrigin = iota
	flowDestination
	flowMode
	flowForeignOrigin
	flowForeignDestination
	flowYears
)

func flowColumns() []readtable.Column {
	columns := []readtable.Column{
		{Name: "dms_origst", Aliases: []string{"origin_state"}},
		{Name: "dms_destst", Aliases: []string{"destination_state"}},
		{Name: "dms_mode", Optional: true},
		{Name: "fr_orig", Optional: true},
		{Name: "fr_dest", Optional: true},
	}
	for year := firstYear; year <= lastYear; year++ {
		for _, stem := range []string{"tons", "value", "tmiles"} {
			columns = append(columns, readtable.Column{Name: fmt.Sprintf("%s_%d", stem, year), Optional: true})
		}
	}
	return columns
}

func yearColumns(year int) (tons, value, tonMiles int) {
	tons = flowYears + 3*(year-firstYear)
	return tons, tons + 1, tons + 2
}

// ReadFlows sums one year of the FAF state file, zipped or not, or reads a
// table that is already summed. It holds one row at a time. Year 0 stands for
// the file's only year, or else 2024. Progress hears of the bytes unpacked.
func ReadFlows(ctx context.Context, path string, year int, progress func(done, total int)) (*Flows, error) {
	r, err := openFAF(path, flowColumns(), progress)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if year, err = chooseYear(r.Reader, year); err != nil {
		return nil, fault.Inputf("%s: %w", r.name, err)
	}
	if err := checkFilters(r.Reader); err != nil {
		return nil, fault.Inputf("%s: %w", r.name, err)
	}
	pairs, err := sumFlows(ctx, r.Reader, year)
	if err != nil {
		return nil, err
	}
	if len(pairs) == 0 {
		return nil, fault.Inputf("%s: found no domestic truck tonnage in %d, expected rows with dms_mode 1 and empty fr_orig and fr_dest", r.name, year)
	}
	digest, err := r.digest()
	return &Flows{Year: year, Pairs: pairs, SHA256: digest}, err
}

func chooseYear(r *readtable.Reader, wanted int) (int, error) {
	var years []int
	var listed []string
	for year := firstYear; year <= lastYear; year++ {
		if tons, _, tonMiles := yearColumns(year); r.Has(tons) && r.Has(tonMiles) {
			years, listed = append(years, year), append(listed, strconv.Itoa(year))
		}
	}
	switch {
	case len(years) == 0:
		return 0, fmt.Errorf("found no year with both tons and ton-miles, expected columns such as tons_%d and tmiles_%[1]d", paperYear)
	case wanted == 0 && len(years) == 1:
		return years[0], nil
	}
	if wanted = cmp.Or(wanted, paperYear); !slices.Contains(years, wanted) {
		return 0, fmt.Errorf("has no tons_%d and tmiles_%[1]d; pass --year with one that it holds: %s", wanted, strings.Join(listed, ", "))
	}
	return wanted, nil
}

// checkFilters refuses an extract of the state file in which rail and imports
// could not be told from domestic trucking.
func checkFilters(r *readtable.Reader) error {
	if !strings.HasPrefix(strings.ToLower(r.Header(flowOrigin)), "dms") {
		return nil
	}
	for _, column := range []int{flowMode, flowForeignOrigin, flowForeignDestination} {
		if !r.Has(column) {
			return fmt.Errorf("the header lacks %s, which tells domestic truck freight from the rest; "+
				"a table of that freight alone names its states origin_state and destination_state", r.Header(column))
		}
	}
	return nil
}

func sumFlows(ctx context.Context, r *readtable.Reader, year int) ([]Flow, error) {
	tons, value, tonMiles := yearColumns(year)
	amount := func(column int) float64 {
		x := r.FloatOr(column, 0) // FAF leaves a year without freight empty
		if x < 0 || x > maxAmount {
			r.Reject(column, "an amount from 0 to 1e12")
		}
		return x
	}
	sums, known := map[Pair]Flow{}, stateCodes()
	state := func(column int) string {
		code := r.Market(column)
		if !known[code] {
			r.Reject(column, "a US state, as in FAF's state file (not its regional one)")
		}
		return code
	}
	for r.Next() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !r.Missing(flowForeignOrigin) || !r.Missing(flowForeignDestination) || r.Has(flowMode) && r.Int(flowMode) != truckMode {
			continue
		}
		pair := Pair{state(flowOrigin), state(flowDestination)}
		sum := sums[pair]
		sums[pair] = Flow{pair, sum.Tons + amount(tons), sum.Value + amount(value), sum.TonMiles + amount(tonMiles)}
	}
	var flows []Flow
	for f := range maps.Values(sums) {
		if f = f.divided(1); f.Tons > 0 {
			flows = append(flows, f)
		}
	}
	slices.SortFunc(flows, func(a, b Flow) int { return cmp.Or(cmp.Compare(b.Tons, a.Tons), a.compare(b.Pair)) })
	return flows, r.Err()
}

// divided returns one of n equal shares of the flow. It is rounded as in CSV,
// so that every format of the tables gives the same network.
func (f Flow) divided(n int) Flow {
	share := func(x float64) float64 { return stats.Round(x/float64(n), flowDecimals) }
	return Flow{f.Pair, share(f.Tons), share(f.Value), share(f.TonMiles)}
}

func stateCodes() map[string]bool {
	codes := map[string]bool{}
	for _, state := range states.All() {
		codes[state.FIPS] = true
	}
	return codes
}

// MarketName returns a state's name, and any other market as it is.
func MarketName(market string) string {
	if state, ok := states.Find(market); ok {
		return state.Name
	}
	return market
}
