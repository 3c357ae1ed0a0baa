package network

import (
	"strings"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/tabular/readtable"
)

// anyYear is a column whose name ends in 2024, another year, or none.
func anyYear(stems ...string) readtable.Column {
	c := readtable.Column{Name: stems[0] + "_2024"}
	for _, stem := range stems {
		c.Aliases = append(c.Aliases, stem+"_{year}", stem)
	}
	return c
}

// spellings makes "laredo" the market that was first written "Laredo".
type spellings map[string]string

func (s spellings) first(name string) string {
	folded := strings.ToLower(name)
	if _, seen := s[folded]; !seen {
		s[folded] = name
	}
	return s[folded]
}

// readImbalance spells markets as the lanes do.
func readImbalance(path string, lanes []engine.Lane) (map[string]float64, Input, error) {
	const market, net = 0, 1
	r, err := readtable.Open(path, readtable.Column{Name: "state", Aliases: []string{"market", "state_name"}}, anyYear("net_outbound_tons"))
	if err != nil {
		return nil, Input{}, err
	}
	defer r.Close()
	names := spellings{}
	for _, lane := range lanes {
		names.first(lane.Origin)
		names.first(lane.Destination)
	}
	netOutbound, rowOf := map[string]float64{}, map[string]int{}
	for r.Next() {
		name := names.first(r.Market(market))
		if first, repeated := rowOf[name]; repeated {
			r.Failf("market %q is already in row %d", r.Text(market), first)
		} else if len(rowOf) == engine.MaxLanes {
			r.Failf("more than the limit of %d rows", engine.MaxLanes)
		}
		netOutbound[name], rowOf[name] = r.Float(net), r.Row()
	}
	input, err := finish(r, path, len(rowOf))
	return netOutbound, input, err
}

func finish(r *readtable.Reader, path string, rows int) (Input, error) {
	if err := r.Err(); err != nil {
		return Input{}, err
	}
	if rows == 0 {
		return Input{}, fault.Inputf("%s: has a header but no rows", path)
	}
	sum, err := r.SHA256()
	return Input{path, sum}, err
}
