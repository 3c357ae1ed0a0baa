package importer

import (
	"slices"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/readtable"
)

// A load's price is all that it pays. A header says that a column is that, or that it is
// the linehaul to which charges are added, or it says neither.

func allInHeaders() []string { return headers("total|allin|gross rate|pay|price|revenue", "allin") }

func plainPriceHeaders() []string {
	return headers("rate|revenue|gross|pay",
		"load|carrier|booked|agreed|offered|offer|posted|loadboard|quoted|quote|spot|flat|freight|customer rate|pay|price|revenue|amount",
		"rateamount", "total|freight charges|charge")
}

func linehaulHeaders() []string {
	return headers("linehaul|lh |rate|amount|pay|price|revenue|charge|charges", "base rate|pay|price|amount|charge")
}

// totalHeaders are likely to be a sum of money, but may be one of something else.
func totalHeaders() []string {
	return headers("amount|totalamount|invoiceamount|charges|total", "grand|invoice|load total", "total billed|invoiced|due|paid", "amount|amt billed|invoiced")
}

const chargeWords = " |amount|amt|charge|charges|fee|fees|pay|revenue|total"

// chargeHeaders are surely paid to the carrier.
func chargeHeaders() []string {
	return headers("fuelsurcharge|fsc|surcharge|surcharges|accessorial|accessorials|detention|layover|stopoff|tarp"+chargeWords,
		"fuel|other|extra|misc|stop charge|charges|pay|revenue")
}

// vagueChargeHeaders are charges beside a linehaul, and as likely costs beside any other price.
func vagueChargeHeaders() []string { return headers("fuel|lumper|other|extras |amount|amt|fee|fees") }

// sampleAmounts returns some columns' numbers in the first rows, with 0 for a cell that has none.
type sampleAmounts func(columns ...int) [][]float64

// settlePrice makes the recognised price all that a load pays: by taking a total in its
// place, or by adding the charges beside it. A column that the user named is the whole price,
// unless its header says that it is the linehaul.
func (m *mapping) settlePrice(sample sampleAmounts) error {
	base := price
	if !m.has(price) {
		base = pricePerMile
	}
	key := readtable.HeaderKey(m.header(base))
	if m.given[base] && !slices.Contains(linehaulHeaders(), key) || m.given[surcharge] || slices.Contains(allInHeaders(), key) || slices.Contains(totalHeaders(), key) || strings.HasPrefix(key, "total") {
		return nil
	}
	charges := m.findAmounts(chargeHeaders())
	if linehauls := m.findAmounts(linehaulHeaders()); base == price && !m.given[price] && len(linehauls) > 0 {
		if isTotal(sample, m.at[price], append(charges, linehauls[0])) {
			return nil
		} else if len(charges) > 0 {
			m.at[price], m.rivals[price] = linehauls[0], append(m.rivals[price], m.at[price])
		}
	}
	isLinehaul := slices.Contains(linehaulHeaders(), readtable.HeaderKey(m.header(base)))
	if isLinehaul {
		charges = append(charges, m.findAmounts(vagueChargeHeaders())...)
	}
	for _, total := range m.findAmounts(append(headers("total charges|charge"), totalHeaders()...)) {
		if base == price && !m.given[price] && isTotal(sample, total, append(charges, m.at[price])) {
			m.at[price], m.rivals[price] = total, append(m.rivals[price], m.at[price])
			return nil
		}
	}
	if len(charges) == 0 {
		return nil
	}
	name := m.headers[charges[0]]
	if !isLinehaul {
		return fault.Inputf("%q may or may not include %s; pass --column %s for each that is to be added, or --column surcharge= if none is",
			m.header(base), quoteAll(m.labels(charges...)), printtable.ShellWords("surcharge="+name))
	}
	for _, at := range charges {
		// No charge in dollars is this small in every row: it is a share, a price a mile, or hours.
		const least = 10
		if values := slices.Concat(append(sample(at), []float64{0})...); slices.Max(values) > 0 && slices.Max(values) < least {
			return fault.Inputf("%q is too small to be dollars a load; pass --column surcharge=HEADER for each column that is, or --column surcharge= to add none", m.headers[at])
		}
	}
	m.charges = charges
	return nil
}

func (m *mapping) findAmounts(keys []string) []int {
	return slices.DeleteFunc(m.find(keys), func(at int) bool { return strings.ContainsAny(m.headers[at], "%#") })
}

// isTotal reports whether a column mostly covers the sum of some others, and is of their size.
func isTotal(sample sampleAmounts, total int, parts []int) bool {
	rows, covered := sample(append([]int{total}, parts...)...), 0
	for _, row := range rows {
		if sum := stats.Sum(row[1:]); row[0] > sum-1 && row[0] <= 3*sum {
			covered++
		}
	}
	return 2*covered > len(rows)
}
