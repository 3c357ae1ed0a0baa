package replay

import (
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/tabular/readtable"
	"freightbid/soa"
)

// markets numbers the network's markets and then the files', as they appear.
type markets struct {
	names    []string
	number   map[string]int
	byFolded map[string]int // so that "DALLAS" in a fleet is a log's "Dallas"
}

func newMarkets(network *engine.Network) *markets {
	m := &markets{number: map[string]int{}, byFolded: map[string]int{}}
	for i := range network.Markets() {
		name := network.MarketName(engine.Market(i))
		m.names, m.number[name], m.byFolded[strings.ToLower(name)] = append(m.names, name), i, i
	}
	return m
}

// read returns the number of a cell's market, in the form that a column stores.
func (m *markets) read(r *readtable.Reader, column int) float64 {
	name := r.Market(column)
	n, known := m.number[name]
	if known {
		return float64(n)
	}
	folded := strings.ToLower(name)
	if n, known = m.byFolded[folded]; !known {
		if n = len(m.names); n == soa.MaxMarkets {
			r.Failf("more than the limit of %d markets", soa.MaxMarkets)
		}
		m.names, m.byFolded[folded] = append(m.names, name), n
	}
	m.number[name] = n
	return float64(n)
}

// widen adds the new markets in sorted order, so that no result depends on which
// row named one first. It returns the engine's market for each of our numbers.
func (m *markets) widen(network *engine.Network) (*engine.Network, []engine.Market, error) {
	if added := m.names[network.Markets():]; len(added) > 0 {
		var err error
		if network, err = network.WithMarkets(slices.Sorted(slices.Values(added))...); err != nil {
			return nil, nil, err
		}
	}
	byNumber := make([]engine.Market, len(m.names))
	for i, name := range m.names {
		byNumber[i], _ = network.Market(name)
	}
	return network, byNumber, nil
}
