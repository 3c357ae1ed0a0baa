package replay

import (
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/names/states"
	"freightbid/internal/tabular/readtable"
)

// maxPlaces bounds the names in the files. Many may turn out to be one market.
const maxPlaces = 1_000_000

// markets numbers the places that the files name, as they appear. Which market
// each is in is decided when both files have been read.
type markets struct {
	places   []place
	number   map[string]int
	byFolded map[string]int // so that "DALLAS" in a fleet is a log's "Dallas"
}

type place struct {
	name               string // a state's FIPS code, or else as first written
	written            string
	inTenders, inFleet bool
}

func newMarkets() *markets { return &markets{number: map[string]int{}, byFolded: map[string]int{}} }

// read returns the number of a cell's place, in the form that a column stores.
func (m *markets) read(r *readtable.Reader, column int, isFleet bool) float64 {
	name := r.Market(column)
	n, known := m.number[name]
	if !known {
		folded := strings.ToLower(name)
		if n, known = m.byFolded[folded]; !known {
			n = len(m.places)
			m.places, m.byFolded[folded] = append(m.places, place{name: name, written: r.Text(column)}), n
		}
		if m.number[name] = n; len(m.number) > maxPlaces {
			r.Failf("more than the limit of %d places", maxPlaces)
		}
	}
	if isFleet {
		m.places[n].inFleet = true
	} else {
		m.places[n].inTenders = true
	}
	return float64(n)
}

// marketNames returns the market of each place, and the cities that stand for
// their states.
//
// Trucks serve only their own market, so a city is one only where they can be in it:
// if the lanes name it, or both files do. It also stays one among lanes that run
// between cities and do not touch its state.
func (m *markets) marketNames(network *engine.Network) (names []string, asStates []string) {
	byFolded, byCity := map[string]string{}, map[string]string{}
	for i := range network.Markets() {
		name := network.MarketName(engine.Market(i))
		byFolded[strings.ToLower(name)] = name
		if city, ok := states.FindCity(name); ok && byCity[city.Key()] == "" {
			byCity[city.Key()] = name
		}
	}
	lanesHaveCities := len(byCity) > 0
	cities := make([]*states.City, len(m.places))
	inTenders, inFleet := map[string]bool{}, map[string]bool{}
	for i, p := range m.places {
		if city, ok := states.FindCity(p.name); ok {
			cities[i] = &city
			inTenders[city.Key()] = inTenders[city.Key()] || p.inTenders
			inFleet[city.Key()] = inFleet[city.Key()] || p.inFleet
		}
	}
	spelling := m.citySpellings(cities)
	for i, p := range m.places {
		name, city := p.name, cities[i]
		switch inLanes := byFolded[strings.ToLower(name)]; {
		case inLanes != "":
			name = inLanes
		case city == nil:
		case byCity[city.Key()] != "":
			name = byCity[city.Key()]
		case inTenders[city.Key()] && inFleet[city.Key()] && city.Name != "", lanesHaveCities && byFolded[city.State.FIPS] == "":
			name = spelling[city.Key()]
		default:
			name, asStates = city.State.FIPS, append(asStates, p.written)
		}
		names = append(names, name)
	}
	return names, asStates
}

// citySpellings picks one spelling of each city, whatever the order of the rows.
func (m *markets) citySpellings(cities []*states.City) map[string]string {
	spelling := map[string]string{}
	for i, city := range cities {
		if city == nil {
			continue
		}
		if name, seen := spelling[city.Key()]; !seen || m.places[i].name < name {
			spelling[city.Key()] = m.places[i].name
		}
	}
	return spelling
}

// widen adds the markets that the network lacks, in sorted order, so that no result
// depends on which row named one first. It returns the engine's market for each name.
func widen(network *engine.Network, names []string) (*engine.Network, []engine.Market, error) {
	added := slices.DeleteFunc(slices.Sorted(slices.Values(names)), func(name string) bool {
		_, known := network.Market(name)
		return known
	})
	if len(added) > 0 {
		var err error
		if network, err = network.WithMarkets(added...); err != nil {
			return nil, nil, err
		}
	}
	byNumber := make([]engine.Market, len(names))
	for i, name := range names {
		byNumber[i], _ = network.Market(name)
	}
	return network, byNumber, nil
}
