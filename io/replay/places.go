package replay

import (
	"cmp"
	"strings"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/names/states"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/readtable"
)

// maxPlaces bounds the spellings in the files. Many may turn out to be one market.
const maxPlaces = 1_000_000

// placeList numbers the places that the files name, as they appear. It knows nothing of
// what a name means: markets.go decides that when both files have been read.
type placeList struct {
	list   []place
	number map[string]int
	path   string // of the file being read
}

type place struct {
	written            string
	first              string // the file and the row
	inTenders, inFleet bool
}

// read returns the number of a cell's place, in the form that a column stores.
func (p *placeList) read(r *readtable.Reader, column int, isFleet bool) float64 {
	const longestName = 256
	n, known := p.number[string(r.Bytes(column))]
	if !known {
		r.Market(column) // refuses what can be no name
		if len(r.Bytes(column)) > longestName {
			r.Reject(column, "a place's name of at most 256 bytes")
		}
		n, p.list = len(p.list), append(p.list, place{written: r.Text(column), first: p.path + ", " + r.Places().Of(r.Row())})
		if p.number[string(r.Bytes(column))] = n; n == maxPlaces {
			r.Failf("more than the limit of %d places", maxPlaces)
		}
	}
	if isFleet {
		p.list[n].inFleet = true
	} else {
		p.list[n].inTenders = true
	}
	return float64(n)
}

// findOnMap gives each place its market in the road model, where every spelling of a place is one.
func (r *Replay) findOnMap(list []place, network *engine.Network) (err error) {
	const mostListed = 5
	names := make([]string, len(list))
	var unknown []place
	for i, p := range list {
		names[i] = states.Market(p.written)
		if _, known := network.Market(names[i]); known {
			continue
		}
		found, failure := network.FindPlace(p.written)
		if names[i] = found.Name; failure != nil {
			unknown, err = append(unknown, p), cmp.Or(err, failure)
		}
	}
	if err == nil {
		r.network, r.markets, err = widen(network, names)
		return err
	}
	others := ""
	if len(unknown) > 1 {
		var written []string
		for _, p := range unknown[1:] {
			written = append(written, p.written)
		}
		others = ". Also not found: " + printtable.List(printtable.Quoted(written), mostListed)
	}
	return fault.Inputf("%s: %s%s. Give coordinates with --places", unknown[0].first, strings.TrimSuffix(err.Error(), "?"), others)
}
