package calibrate

import (
	"fmt"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/readtable"
)

// Anything above these is a slip of the hand.
const maxRate, maxMiles = 1e6, 10_000

// Quote is a row of the USDA's truck rate report, with its places resolved.
type Quote struct {
	Pair
	Date, District, City string
	MappingNote          string // how the district was given its state
	Availability         string
	Scarcity             float64
	Low, High            float64 // dollars a load
	Change               string
	Miles                float64 // 0 if the table has no distance
}

// midpoint is rounded as in CSV, so that every format gives the same network.
func (q Quote) midpoint() float64 { return stats.Round((q.Low+q.High)/2, 2) }

// Quotes is a table of quotes, in file order.
type Quotes struct {
	Rows   []Quote
	SHA256 string
	// Warnings says what was assumed of the table.
	Warnings []string
}

const (
	quoteOrigin = iota
	quoteDestination
	quoteAvailability
	quoteLow
	quoteHigh
	quoteDate
	quoteChange
	quoteMiles
)

// ReadQuotes reads a table of rate quotes. A place that places lacks is an error.
func ReadQuotes(path string, places *Places) (*Quotes, error) {
	r, err := readtable.Open(path,
		readtable.Column{Name: "origin", Aliases: []string{"usda_origin", "district"}},
		readtable.Column{Name: "destination", Aliases: []string{"destination_city", "city"}},
		readtable.Column{Name: "availability", Aliases: []string{"truck_availability"}},
		readtable.Column{Name: "rate_low", Aliases: []string{"low", "week_low"}},
		readtable.Column{Name: "rate_high", Aliases: []string{"high", "week_high"}},
		readtable.Column{Name: "report_date", Aliases: []string{"date"}, Optional: true},
		readtable.Column{Name: "pct_change", Optional: true},
		readtable.Column{Name: "distance", Aliases: []string{"miles", "distance_miles"}, Optional: true})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	quotes, find := &Quotes{}, newPlaceFinder(places)
	if isAgTransport(r) {
		quotes, find, err = readLatestWeek(r, path, places)
	} else {
		for r.Next() {
			quotes.Rows = append(quotes.Rows, readQuote(r, find))
		}
	}
	switch {
	case r.Err() != nil:
		return nil, r.Err()
	case err != nil:
		return nil, err
	case len(find.unmapped) > 0:
		return nil, find.failure(path)
	case len(quotes.Rows) == 0:
		return nil, fault.Inputf("%s: found no rows, expected at least one quote", path)
	}
	quotes.SHA256, err = r.SHA256()
	return quotes, err
}

func readQuote(r *readtable.Reader, find *placeFinder) Quote {
	q := Quote{
		Date: r.Text(quoteDate), District: r.Text(quoteOrigin), City: r.Text(quoteDestination),
		Availability: availabilityWord(r.Text(quoteAvailability)), Change: r.Text(quoteChange),
		Low: stats.Round(r.Float(quoteLow), 2), High: stats.Round(r.Float(quoteHigh), 2),
	}
	if q.Miles = r.FloatOr(quoteMiles, 0); q.Miles < 0 || q.Miles > maxMiles {
		r.Reject(quoteMiles, "0 to 10,000 miles")
	}
	if q.Scarcity = scarcity(q.Availability); q.Scarcity == 0 {
		r.Reject(quoteAvailability, "Surplus, Slight Surplus, Adequate, Slight Shortage or Shortage, or 1 to 5 in that order")
	}
	if q.Low <= 0 || q.Low > maxRate {
		r.Reject(quoteLow, "dollars a load, above 0 and at most 1,000,000")
	}
	if q.High < q.Low || q.High > maxRate {
		r.Reject(quoteHigh, fmt.Sprintf("dollars a load, from the low rate (%v) to 1,000,000", q.Low))
	}
	origin := find.place(r, quoteOrigin)
	q.Pair, q.MappingNote = Pair{origin.state, find.place(r, quoteDestination).state}, origin.note
	return q
}

// scarcity returns the benchmark's multiplier for the USDA's word on the supply
// of trucks, or 0 for any other word.
func scarcity(availability string) float64 {
	switch wordsKey(availability) {
	case "surplus":
		return 0.80
	case "slight surplus":
		return 0.90
	case "adequate":
		return 1.00
	case "slight shortage":
		return 1.15
	case "shortage":
		return 1.35
	}
	return 0
}

// placeFinder collects every unmapped place, so that one edit can fix them all.
type placeFinder struct {
	places   *Places
	reported map[string]bool
	unmapped []string
}

func newPlaceFinder(places *Places) *placeFinder {
	return &placeFinder{places: places, reported: map[string]bool{}}
}

func (f *placeFinder) place(r *readtable.Reader, column int) place {
	key := wordsKey(r.Text(column))
	found, ok := f.places.byKey[key]
	switch {
	case key == "":
		r.Reject(column, "the name of a district or city")
	case !ok && !f.reported[key]:
		f.reported[key] = true
		f.unmapped = append(f.unmapped, fmt.Sprintf("row %d, column %s: %q", r.Row(), r.Header(column), r.Text(column)))
	}
	return found
}

func (f *placeFinder) failure(path string) error {
	const mostListed = 40
	listed := f.unmapped
	if len(listed) > mostListed {
		listed = append(listed[:mostListed:mostListed], fmt.Sprintf("and %d more", len(listed)-mostListed))
	}
	return fault.Inputf("%s: no state is known for:\n  %s\nlist each in a table with the columns place and state, and pass it as --places",
		path, strings.Join(listed, "\n  "))
}
