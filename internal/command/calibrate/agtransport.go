package calibrate

import (
	"fmt"
	"strings"
	"time"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/readtable"
)

// The USDA publishes the history of its truck rate report on AgTransport, as the data
// set acar-e3r8. It has a row for each week, lane and commodity, the rates weeklow and
// weekhigh, and availability as a code.

func isAgTransport(r *readtable.Reader) bool {
	return r.Has(quoteDate) && strings.HasPrefix(strings.ToLower(r.Header(quoteLow)), "week")
}

// availabilityWord returns the report's word for a code, and any other text as it is.
func availabilityWord(text string) string {
	words := map[string]string{"1": "Surplus", "2": "Slight Surplus", "3": "Adequate", "4": "Slight Shortage", "5": "Shortage"}
	if word, isCode := words[strings.TrimSuffix(text, ".0")]; isCode {
		return word
	}
	return text
}

// readLatestWeek keeps one week's report, as the benchmark does: every quote becomes a
// lane, so a history would weight each pair by how often it was quoted. Faults and
// unknown places in the other weeks do not matter.
func readLatestWeek(r *readtable.Reader, path string, places *Places) (quotes *Quotes, find *placeFinder, failure error) {
	var latest time.Time
	quotes, find = &Quotes{}, newPlaceFinder(places)
	rows := 0
	for ; r.Next(); rows++ {
		week := r.Moment(quoteDate)
		if !week.Dated {
			r.Reject(quoteDate, "a date")
		}
		if r.Err() != nil || week.Date.Before(latest) {
			continue
		}
		if week.Date.After(latest) {
			latest, quotes, find, failure = week.Date, &Quotes{}, newPlaceFinder(places), nil
		}
		quote := readQuote(r, find)
		quote.Date = latest.Format(time.DateOnly)
		quotes.Rows = append(quotes.Rows, quote)
		if err := r.Recover(); err != nil && failure == nil {
			failure = fault.Inputf("%w", err)
		}
	}
	if older := rows - len(quotes.Rows); older > 0 {
		quotes.Warnings = []string{fmt.Sprintf("%s has several weeks; only the latest, %s, is used, which is %s of its %s rows",
			path, latest.Format(time.DateOnly), printtable.Count(len(quotes.Rows)), printtable.Count(rows))}
	}
	return quotes, find, failure
}
