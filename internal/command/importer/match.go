package importer

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/readtable"
)

// purpose is what a table is read for.
type purpose struct {
	road   bool
	offers bool // for a quote, which needs no price
}

// mapping says which of the log's columns each field is read from.
type mapping struct {
	headers []string
	purpose
	at      map[field]int   // a place in headers
	given   map[field]bool  // by the user, also as "do not read it"
	charges []int           // the columns that are added to the price
	rivals  map[field][]int // other columns whose headers are common for the field
}

func (m *mapping) has(f field) bool {
	_, ok := m.at[f]
	return ok
}

func (m *mapping) hasStop(s stop) bool { return m.has(s.when) || m.has(s.opens) || m.has(s.closes) }

// mayHoldAmounts is false of names, and of the times of day beside a date.
func (m *mapping) mayHoldAmounts(f field) bool {
	switch f {
	case loadID, status, cancelledFlag, pickupZone, deliveryZone, origin, destination, lane, hourOfDay, originTown, destinationTown, truckID, customer:
		return false
	case pickupEarliest, pickupLatest:
		return !m.has(pickup)
	case deliveryEarliest, deliveryLatest:
		return !m.has(delivery)
	}
	return true
}

// header returns the header of a field that the log has.
func (m *mapping) header(f field) string { return m.headers[m.at[f]] }

// labels words columns for the user. One that shares its header gets its place, which --column takes.
func (m *mapping) labels(columns ...int) []string {
	labels := []string{}
	for _, at := range columns {
		label := m.headers[at]
		if label == "" || slices.Contains(m.headers[:at], label) || slices.Contains(m.headers[at+1:], label) {
			label = strings.TrimSpace(fmt.Sprintf("%s (#%d)", label, at+1))
		}
		labels = append(labels, label)
	}
	return labels
}

// unused returns the named columns that no field is read from.
func (m *mapping) unused() (columns []int) {
	used := append(slices.Collect(maps.Values(m.at)), m.charges...)
	for at, header := range m.headers {
		if header != "" && !slices.Contains(used, at) {
			columns = append(columns, at)
		}
	}
	return columns
}

// holdsMostly reports whether most of a column's first cells are of some kind.
type holdsMostly func(at int, isOfKind func(cell []byte) bool) bool

// match gives each field the column that the user named, or else the likeliest
// one left. It goes by their cells where a header such as "Pickup" does not tell.
func match(headers []string, given map[string][]string, why purpose, holds holdsMostly, sample sampleAmounts) (*mapping, error) {
	m := &mapping{headers: headers, purpose: why, at: map[field]int{}, given: map[field]bool{}, rivals: map[field][]int{}}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		for _, header := range given[name] {
			if err := m.give(name, header); err != nil {
				return nil, err
			}
		}
	}
	for _, pair := range [][2]field{{lane, origin}, {lane, destination}, {price, pricePerMile}} {
		if m.has(pair[0]) && m.has(pair[1]) {
			return nil, fault.Inputf("--column names both %s and %s; keep one", pair[0], pair[1])
		}
	}
	for f := range fieldCount {
		if !m.given[f] && m.wants(f) {
			m.recognise(f, holds)
		}
	}
	for _, end := range []field{origin, destination} {
		if m.has(lane) && !m.given[end] {
			delete(m.at, end)
		}
		m.preferStateBeside(end, holds)
	}
	if err := m.checkComplete(); err != nil {
		return nil, err
	}
	var err error
	if m.has(price) || m.has(pricePerMile) {
		err = m.settlePrice(sample)
	}
	unused := m.unused()
	for f := range m.rivals {
		m.rivals[f] = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(m.rivals[f]))), func(at int) bool { return !slices.Contains(unused, at) })
	}
	return m, err
}

func (m *mapping) give(name, header string) error {
	f := field(slices.Index(fieldNames[:], name))
	if f < 0 {
		return fmt.Errorf("--column: %w", fault.Unknown("name", name, ColumnNames()))
	}
	if m.given[f] = true; header == "" {
		return nil
	}
	found := m.columnsWhere(func(h string) bool { return h == header })
	if place, ok := placeOf(header); ok && len(found) == 0 {
		if place < 1 || place > len(m.headers) {
			return fault.Inputf("--column %s: found column %s, expected #1 to #%d", name, header, len(m.headers))
		}
		found = []int{place - 1}
	}
	if key := readtable.HeaderKey(header); len(found) == 0 && key != "" {
		found = m.columnsWhere(func(h string) bool { return readtable.HeaderKey(h) == key })
	}
	switch len(found) {
	case 0:
		return fmt.Errorf("--column %s: %w", name, fault.Unknown("header", header, m.headers))
	case 1:
		if f != surcharge {
			m.at[f] = found[0]
		} else if !slices.Contains(m.charges, found[0]) {
			m.charges = append(m.charges, found[0])
		}
		return nil
	}
	return fault.Inputf("--column %s: %q could be column %d or %d; give its place, as in --column '%[1]s=#%[3]d'", name, header, found[0]+1, found[1]+1)
}

func (m *mapping) columnsWhere(matches func(header string) bool) (columns []int) {
	for at, header := range m.headers {
		if matches(header) {
			columns = append(columns, at)
		}
	}
	return columns
}

// wants reports whether to look for a field, given the user's and the earlier ones.
func (m *mapping) wants(f field) bool {
	switch f {
	case hourOfDay:
		return m.has(hour)
	case origin, destination:
		return !m.has(lane)
	case lane:
		return !m.has(origin) || !m.has(destination)
	case price:
		return !m.has(pricePerMile)
	case pricePerMile:
		return !m.has(price)
	case pickupEarliest, pickupLatest:
		return m.mayRefine(pickupStop)
	case deliveryEarliest, deliveryLatest:
		return m.mayRefine(deliveryStop)
	case pickupHours:
		return !m.has(pickupLatest)
	case deliveryHours:
		return !m.has(deliveryLatest)
	case originTown, destinationTown, originZIP, destinationZIP:
		return m.road && !m.has(lane)
	case originLatitude, destinationLatitude, originLongitude, destinationLongitude, truckID, customer:
		return m.road
	case surcharge:
		return false // see settlePrice
	case scarcity, tons, priceFactor:
		return false // they describe another network and wave than the fitted ones
	}
	return true
}

// mayRefine keeps columns that we recognise from overruling the appointment that the
// user named. If that is the one we would have chosen, they still add their times.
func (m *mapping) mayRefine(s stop) bool {
	return !m.given[s.when] || !m.has(s.when) || slices.Contains(commonHeaders(s.when), readtable.HeaderKey(m.header(s.when)))
}

func (m *mapping) recognise(f field, holds holdsMostly) {
	found := m.find(append([]string{readtable.HeaderKey(f.String())}, commonHeaders(f)...))
	found = slices.DeleteFunc(found, func(at int) bool {
		header := m.headers[at]
		if strings.Contains(header, "%") || strings.Contains(header, "#") && f != loadID && f != truckID {
			return true // "Rate %" is no price, nor "PU #" a pickup
		}
		return slices.Contains(placeOrTimeHeaders(), readtable.HeaderKey(header)) && holds(at, isPlace) != slices.Contains([]field{origin, destination, originTown, destinationTown}, f)
	})
	if len(found) > 0 {
		m.at[f], m.rivals[f] = found[0], found[1:]
	}
}

// preferStateBeside reads "Origin, State" from its second column, or else the town of
// Washington, PA would be the state of Washington.
func (m *mapping) preferStateBeside(end field, holds holdsMostly) {
	at := m.at[end]
	if m.has(end) && !m.given[end] && slices.Contains(m.find(stateHeaders()), at+1) && holds(at, isBareTown) && holds(at+1, isState) {
		m.at[end], m.rivals[end] = at+1, append([]int{at}, m.rivals[end]...)
		if town := originTown + end - origin; m.road && !m.has(town) {
			m.at[town] = at
		}
	}
}

// find returns the unused columns that have one of some keys, in the keys' order.
func (m *mapping) find(keys []string) (found []int) {
	byKey := map[string][]int{}
	for _, at := range m.unused() {
		key := readtable.HeaderKey(m.headers[at])
		byKey[key] = append(byKey[key], at)
	}
	for _, key := range keys {
		found = append(found, byKey[key]...)
		delete(byKey, key)
	}
	return found
}

func (m *mapping) checkComplete() error {
	var missing []string
	lacks := func(lacking bool, what string) {
		if lacking {
			missing = append(missing, what)
		}
	}
	for end := range field(2) {
		otherwise := m.has(originTown+end) || m.has(originZIP+end) || m.has(originLatitude+end) && m.has(originLongitude+end)
		lacks(!m.has(origin+end) && !m.has(lane) && (!m.road || !otherwise), (origin+end).String()+" (or lane)")
	}
	lacks(!m.has(miles), "distance_miles")
	lacks(!m.has(price) && !m.has(pricePerMile) && !m.offers, "price (or price_per_mile)")
	lacks(!m.has(hour) && !m.hasStop(pickupStop), "pickup (or hour)")
	if len(missing) == 0 {
		return nil
	}
	return fault.Inputf("found no column for %s; name one with --column NAME=HEADER. The headers not yet matched: %s",
		strings.Join(missing, ", "), quoteAll(m.labels(m.unused()...)))
}

// quoteAll lists headers or markets, as many as one can take in.
func quoteAll(names []string) string {
	const most = 40
	if len(names) == 0 {
		return "none"
	}
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, fmt.Sprintf("%q", name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}
