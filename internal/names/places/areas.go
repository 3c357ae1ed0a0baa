package places

import (
	_ "embed"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"freightbid/internal/names/states"
)

// Area is a three-digit ZIP area, at the median of its ordinary codes.
type Area struct {
	Place
	FIPS   string  // of its state: the name of that market
	Weight float64 // its ordinary ZIP codes, which stand for its freight
}

// Areas returns the areas of the 48 states and DC that have ordinary codes, in order of number.
func Areas() []Area {
	var areas []Area
	for rest := zipCodes(); len(rest) > 0; {
		digits := rest[0].digits[:3]
		codes := startingWith(digits)
		rest = rest[len(codes):]
		place, streets := zipPlace(digits, codes), ordinary(codes)
		if streets[0].ordinary && !slices.Contains([]string{"AK", "HI", "PR"}, place.State) {
			areas = append(areas, Area{place, states.Market(place.State), float64(len(streets))})
		}
	}
	return areas
}

//go:embed square_miles.tsv
var squareMilesTable string

// wholeStates returns the states by postal code, each at the mean of its ordinary codes.
var wholeStates = sync.OnceValue(func() map[string]Place {
	sums, counts := map[string]point{}, map[string]int{}
	for _, z := range ordinary(zipCodes()) {
		sums[z.state] = point{sums[z.state].latitude + z.latitude, sums[z.state].longitude + z.longitude}
		counts[z.state]++
	}
	found := map[string]Place{}
	for line := range strings.Lines(squareMilesTable) {
		cells := strings.Fields(line)
		state, _ := states.Find(cells[0])
		sum, n := sums[state.Postal], counts[state.Postal]
		place := point{sum.latitude / n, sum.longitude / n}.place(state.FIPS, state.Postal, state.Name)
		place.LocalMiles = math.Sqrt(must(strconv.ParseFloat(cells[1], 64))) / 4
		found[state.Postal] = place
	}
	// The district is one town, whose name is also its market's.
	capital := found["DC"]
	capital.LocalMiles, capital.Label = LocalMiles, "Washington"
	found["DC"] = capital
	return found
})
