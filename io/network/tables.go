package network

import (
	"regexp"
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

var year = regexp.MustCompile(`\d{4}`)

// spellings makes "laredo" the market that was first written "Laredo".
type spellings map[string]string

func (s spellings) first(name string) string {
	folded := strings.ToLower(name)
	if _, seen := s[folded]; !seen {
		s[folded] = name
	}
	return s[folded]
}

func readLanes(path string) ([]engine.Lane, Input, error) {
	const origin, destination, rate, scarcity, tons, tonMiles = 0, 1, 2, 3, 4, 5
	r, err := readtable.Open(path,
		readtable.Column{Name: "origin_state", Aliases: []string{"origin"}},
		readtable.Column{Name: "destination_state", Aliases: []string{"destination"}},
		readtable.Column{Name: "rate_midpoint"},
		readtable.Column{Name: "scarcity_multiplier"},
		anyYear("faf_tons", "tons"),
		anyYear("faf_tmiles", "tmiles"),
	)
	if err != nil {
		return nil, Input{}, err
	}
	defer r.Close()
	if a, b := year.FindString(r.Header(tons)), year.FindString(r.Header(tonMiles)); a != b && a != "" && b != "" {
		return nil, Input{}, fault.Inputf("%s: columns %s and %s are of different years, so their ratio is no distance",
			path, r.Header(tons), r.Header(tonMiles))
	}
	var lanes []engine.Lane
	names := spellings{}
	for r.Next() {
		lane := engine.Lane{
			Origin: names.first(r.Market(origin)), Destination: names.first(r.Market(destination)),
			RateMidpoint: engine.Dollars(r.Float(rate)), Scarcity: r.Float(scarcity),
			Tons: r.Float(tons), TonMiles: r.Float(tonMiles),
		}
		if err := lane.Validate(); err != nil {
			r.Failf("%w", err)
		}
		if lanes = append(lanes, lane); len(lanes) > engine.MaxLanes {
			r.Failf("more than the limit of %d lanes", engine.MaxLanes)
		}
	}
	input, err := finish(r, path, len(lanes))
	return lanes, input, err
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
			r.Failf("market %q is already in row %d", name, first)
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
