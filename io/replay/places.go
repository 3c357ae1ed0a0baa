package replay

import "freightbid/internal/tabular/readtable"

// maxPlaces bounds the spellings in the files. Many may turn out to be one market.
const maxPlaces = 1_000_000

// placeList numbers the places that the files name, as they appear. It knows nothing of
// what a name means: markets.go decides that when both files have been read.
type placeList struct {
	list   []place
	number map[string]int
}

type place struct {
	written            string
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
		n, p.list = len(p.list), append(p.list, place{written: r.Text(column)})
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
