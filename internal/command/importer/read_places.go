package importer

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"freightbid/engine"

	"freightbid/internal/names/states"
	"freightbid/soa"
)

// placeList numbers the markets as they appear.
type placeList struct {
	keepCities bool
	amongTowns bool // the log names towns without their states, so Washington is one too
	names      []string
	byKey      map[string]uint16
	bySpelling map[string]uint16 // spares most cells the parsing

	firstCity, firstZIP string // that became a larger market
	keptACity           bool

	// In the road model.
	gazetteer func(string) (engine.Place, error)
	located   []engine.Place // by market
	unfound   int
	sites     map[site]siting
	asStates  []string // the towns that were not found, and stand for their states
}

func newPlaces(keepCities bool) *placeList {
	return &placeList{keepCities: keepCities, byKey: map[string]uint16{}, bySpelling: map[string]uint16{}, sites: map[site]siting{}}
}

// market returns the number of a place's market, unless there are too many.
func (p *placeList) market(text string) (uint16, bool) {
	const mostSpellings = 1 << 18
	if n, known := p.bySpelling[text]; known {
		return n, true
	}
	name := states.Market(states.Tidy(text))
	if _, isState := states.Find(text); isState && p.amongTowns && len(states.Tidy(text)) > len("N.Y.") {
		name = states.AsCity(states.Tidy(text))
	}
	key := strings.ToLower(strings.Join(strings.Fields(name), " "))
	if city, ok := states.FindCity(text); ok && p.keepCities && city.Name != "" {
		name, key = city.Name+", "+city.State.Postal, city.Key()
		p.keptACity = true
	} else if ok {
		name, key = city.State.FIPS, city.State.FIPS
		p.firstCity = cmp.Or(p.firstCity, text)
	}
	n, known := p.byKey[key]
	if !known {
		if len(p.names) == soa.MaxMarkets {
			return 0, false
		}
		n, p.names = uint16(len(p.names)), append(p.names, name)
		p.byKey[key] = n
	}
	if len(p.bySpelling) < mostSpellings {
		p.bySpelling[text] = n
	}
	return n, true
}

// wholeZIP shows a column of ZIP codes whose header does not.
var wholeZIP = regexp.MustCompile(`^\d{5}(?:-?\d{4})?$`)

func (p *placeList) zipArea(text string) string {
	digits, ok := states.ZIP(text)
	if !ok {
		return text
	}
	p.firstZIP = cmp.Or(p.firstZIP, text)
	return states.ZIPArea(digits)
}

// holdsTowns reports whether a column mostly names towns without their states.
func (r *rowReader) holdsTowns(f field) bool {
	return r.columns[f] != absent && r.HoldsMostly(r.columns[f], func(cell []byte) bool {
		if stops := splitLane(string(cell)); f == lane && stops != nil {
			cell = []byte(stops[0])
		}
		return isBareTown(cell) && !isState(cell) && !wholeZIP.Match(cell)
	})
}

func (r *rowReader) readEnds(l *load) {
	var ends [2]string
	if r.columns[lane] != absent {
		ends = r.laneEnds()
	}
	if r.road {
		r.readSites(l, ends)
		return
	}
	for i, f := range [...]field{origin, destination} {
		if r.columns[f] == absent || !r.needs(f) {
			continue
		}
		if ends[i] = r.oneLine(f); isNoPlace(ends[i]) {
			r.Reject(r.columns[f], "a state or another place")
		} else if r.inZIPs[f] {
			ends[i] = r.places.zipArea(ends[i])
		}
	}
	for i, market := range [...]*uint16{&l.origin, &l.destination} {
		if r.failed() {
			return
		}
		var ok bool
		if *market, ok = r.places.market(ends[i]); !ok {
			r.fail(outOfRange, "%q would be a market beyond the limit of %d", ends[i], soa.MaxMarkets)
		}
	}
}

func (r *rowReader) laneEnds() (ends [2]string) {
	if !r.needs(lane) {
		return ends
	}
	stops := splitLane(r.oneLine(lane))
	if len(stops) < 2 || slices.ContainsFunc(stops, isNoPlace) {
		r.Reject(r.columns[lane], `two places, as in "Waco, TX -> Macon, GA"`)
		return ends
	}
	r.assumed[severalStops] = len(stops) > 2
	return [2]string{stops[0], stops[len(stops)-1]}
}

// oneLine returns a cell's text, in which an address may have had line breaks.
func (r *rowReader) oneLine(f field) string {
	text := r.Text(r.columns[f])
	if strings.ContainsAny(text, "\n\r\t\u00a0") {
		return strings.Join(strings.Fields(text), " ")
	}
	return text
}

// isNoPlace reports text that is a placeholder, or a spreadsheet's error such as #REF!.
func isNoPlace(text string) bool {
	isPlaceholder := func(word string) bool { return strings.EqualFold(text, word) }
	return slices.ContainsFunc([]string{"TBD", "unknown", "various", "NA", "N/A", "NaN", "NULL", "None"}, isPlaceholder) ||
		strings.HasPrefix(text, "#") || strings.ContainsFunc(text, unicode.IsControl) ||
		!strings.ContainsFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

// splitLane returns the stops of a lane, or nothing if it cannot tell them apart.
func splitLane(text string) []string {
	for _, separator := range [...]string{"-->", "->", "=>", "→", "➔", "⇒", ">>", ">", " to ", " To ", " TO ", "|", ";", " - ", "–", "—", " / "} {
		if strings.Contains(text, separator) {
			stops := strings.Split(text, separator)
			for i := range stops {
				stops[i] = strings.TrimSpace(stops[i])
			}
			return stops
		}
	}
	// A bare mark also occurs inside names, as in "Winston-Salem, NC-Macon, GA". It
	// parts two places if it is the only one, or has a state on either side.
	var marks []int
	for i, r := range text {
		if strings.ContainsRune("-/_:", r) {
			marks = append(marks, i)
		}
	}
	for _, i := range marks {
		from, to := strings.TrimSpace(text[:i]), strings.TrimSpace(text[i+1:])
		if namesState(from) && namesState(to) || len(marks) == 1 && !strings.Contains(text, ",") {
			return []string{from, to}
		}
	}
	return nil
}

func namesState(text string) bool {
	_, isState := states.Find(text)
	_, isCity := states.FindCity(text)
	return isState || isCity
}
