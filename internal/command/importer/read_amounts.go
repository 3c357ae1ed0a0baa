package importer

import (
	"math"
	"slices"
	"strings"
)

const kilometresPerMile = 1.609344

// What may follow the number in a cell, as in "412 mi" and "$2.50/mi". A cell's unit
// overrules its header's.
var (
	distanceUnits = []string{"mi", "mi.", "mile", "miles", "km", "kms"}
	rateUnits     = []string{"/mi", "/mile", "per mile", "/km", "per km"}
)

func (r *rowReader) readAmounts(l *load) {
	l.miles = r.positive(miles, noMiles)
	switch {
	case r.offers && !r.holds(price) && !r.holds(pricePerMile):
	case r.columns[price] != absent:
		l.price = r.positive(price, noPrice)
	default:
		l.price = math.Round(r.positive(pricePerMile, noPrice)*l.miles*100) / 100
	}
	for _, column := range r.charges {
		l.price += r.FloatOr(column, 0)
	}

	if r.options.DeadheadMiles == 0 && !slices.ContainsFunc(r.columns[firstExtra:], func(c int) bool { return c != absent }) {
		return
	}
	l.extras = new(extras)
	for f := firstExtra; f < fieldCount; f++ {
		l.extras[f-firstExtra] = r.amountOr(f, math.NaN())
	}
	if !r.holds(deadheadMiles) && !r.holds(deadheadHours) {
		l.extras[deadheadMiles-firstExtra] = r.options.DeadheadMiles
	}
}

// amount reads a field's number, with any distance in miles.
func (r *rowReader) amount(f field) float64 {
	switch f {
	case miles, deadheadMiles:
		x, unitsPerMile := r.withUnit(f, distanceUnits)
		return x / unitsPerMile
	case pricePerMile:
		x, unitsPerMile := r.withUnit(f, rateUnits)
		return x * unitsPerMile
	}
	return r.Float(r.columns[f])
}

func (r *rowReader) withUnit(f field, units []string) (x, unitsPerMile float64) {
	x, unit := r.Quantity(r.columns[f], units)
	if strings.Contains(unit, "km") || unit == "" && r.inKilometres[f] {
		r.converted[f] = true
		return x, kilometresPerMile
	}
	return x, 1
}

// amountOr returns a fallback if the row has no value for the field.
func (r *rowReader) amountOr(f field, fallback float64) float64 {
	if !r.holds(f) {
		return fallback
	}
	return r.amount(f)
}

func (r *rowReader) positive(f field, otherwise reason) float64 {
	if !r.needs(f) {
		return 0
	}
	x := r.amount(f)
	if x <= 0 {
		r.fail(otherwise, "column %q has %s", r.Header(r.columns[f]), r.Text(r.columns[f]))
	}
	return x
}
