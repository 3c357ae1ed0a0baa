package importer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/names/places"
	"freightbid/internal/names/states"
	"freightbid/internal/tabular/placefile"
	"freightbid/soa"
)

// A site is all that a row says of one end of its load.
type site struct {
	text, town, zip     string
	latitude, longitude float64 // both zero for none
}

// siting is where a site lies, or why that is not known.
type siting struct {
	market  uint16
	failure error
}

// readSites finds both ends on the map. A lane's cell may have given them.
func (r *rowReader) readSites(l *load, ends [2]string) {
	const mostSites = 1 << 19
	for i, market := range [...]*uint16{&l.origin, &l.destination} {
		s := r.site(field(i), ends[i])
		if r.failed() {
			return
		}
		found, known := r.places.sites[s]
		if !known {
			if found = r.places.locate(s); len(r.places.sites) < mostSites {
				r.places.sites[s] = found
			}
		}
		if *market = found.market; found.failure != nil {
			r.fail(unknownPlace, "%v", found.failure)
		}
	}
}

func (r *rowReader) site(end field, fromLane string) site {
	cell := func(f field) string {
		if !r.holds(f) || isNoPlace(r.oneLine(f)) {
			return ""
		}
		return r.oneLine(f)
	}
	s := site{text: cmp.Or(cell(origin+end), fromLane), town: cell(originTown + end), zip: cell(originZIP + end)}
	if _, isZIP := states.ZIP(s.text); isZIP && r.inZIPs[origin+end] {
		s.text, s.zip = "", s.text
	}
	s.zip, _ = states.ZIP(s.zip)
	if r.holds(originLatitude+end) && r.holds(originLongitude+end) {
		north, east := r.degrees(originLatitude+end, "N", "S"), r.degrees(originLongitude+end, "E", "W")
		if places.OnLand(north, east) {
			s.latitude, s.longitude = north, east
		}
	}
	if s == (site{}) {
		for _, f := range []field{origin, originTown, originZIP, originLatitude} {
			if f += end; r.columns[f] != absent && r.needs(f) {
				r.Reject(r.columns[f], "a state or another place")
			}
		}
	}
	return s
}

func (r *rowReader) degrees(f field, positive, negative string) float64 {
	return placefile.Degrees(r.Reader, r.columns[f], "a place", positive, negative)
}

// locate prefers coordinates to a name, and takes a town that it cannot find for its state.
func (p *placeList) locate(s site) siting {
	const mostWorded = 50
	place, asState, err := p.find(s)
	if s.latitude != 0 || s.longitude != 0 {
		return p.atCoordinates(s, place, err == nil && !asState)
	}
	if err != nil {
		// Wording the error looks for a near name, which takes milliseconds.
		if p.unfound++; p.unfound > mostWorded {
			return siting{failure: fmt.Errorf("unknown place %q", strings.Join(strings.Fields(s.town+" "+s.text+" "+s.zip), " "))}
		}
		return siting{failure: errors.New(err.Error())}
	}
	if asState {
		p.asStates = append(p.asStates, strings.Trim(s.town+", "+s.text, ", "))
	}
	return p.enter(place)
}

// find tries a site's parts together, and then fewer of them.
func (p *placeList) find(s site) (place engine.Place, asState bool, err error) {
	find := p.gazetteer
	state, isState := states.Find(s.text)
	if isState && s.town == "" && p.amongTowns && len(states.Tidy(s.text)) > len("N.Y.") {
		s.town, s.text, isState = s.text, "", false // the town of Washington or New York
		if place, err = find(s.town + ", " + state.Postal); err == nil || s.zip == "" {
			return place, false, err
		}
		s.town = ""
	}
	var names []string
	switch {
	case isState && s.town != "":
		names = []string{s.town + ", " + state.Postal, s.town}
		if _, named := states.FindCity(s.town); !named && !p.isOwn(s.town) {
			names = names[:1] // a town of that name in another state is not this one
		}
	case !isState:
		names = slices.DeleteFunc([]string{s.text, s.town}, func(name string) bool { return name == "" })
	}
	for _, name := range names {
		if s.zip != "" {
			if place, failure := find(name + " " + s.zip); failure == nil {
				return place, false, nil
			}
		}
		place, failure := find(name)
		if err = cmp.Or(err, failure); failure == nil && s.zip == "" {
			return place, false, nil
		} else if failure == nil && (isState || !isBareTown([]byte(name))) {
			return place, false, nil
		}
	}
	if s.zip != "" {
		place, failure := find("ZIP " + s.zip)
		if err = cmp.Or(err, failure); failure == nil {
			return place, false, nil
		}
	}
	for _, name := range names {
		if city, named := states.FindCity(name); named {
			state, isState = city.State, true
		}
	}
	if isState {
		place, failure := find(state.FIPS)
		return place, len(names) > 0, failure
	}
	return place, false, cmp.Or(err, errors.New("the row names no place"))
}

func (p *placeList) isOwn(name string) bool {
	place, err := p.gazetteer(name)
	builtIn, _ := places.Find(name)
	return err == nil && place.Name != builtIn.Name
}

// atCoordinates keeps a town's name for a point near it. Other points are rounded, the more so once places run short.
func (p *placeList) atCoordinates(s site, named engine.Place, hasName bool) siting {
	const nearDegrees = 0.15
	if hasName && named.LocalMiles <= places.LocalMiles && max(math.Abs(named.Latitude-s.latitude), math.Abs(named.Longitude-s.longitude)) < nearDegrees {
		return p.enter(named)
	}
	steps := 100.0 // in a degree
	if len(p.names) > soa.MaxMarkets/2 {
		steps = 5
	}
	round := func(x float64) float64 { return math.Round(x*steps) / steps }
	place, err := placefile.Finder(nil)(fmt.Sprintf("%.2f,%.2f", round(s.latitude), round(s.longitude)))
	if err != nil {
		return siting{failure: err}
	}
	place.Label = cmp.Or(s.town, s.text, place.Label)
	return p.enter(place)
}

func (p *placeList) enter(place engine.Place) siting {
	n, known := p.byKey[place.Name]
	if !known {
		if len(p.names) == soa.MaxMarkets {
			return siting{failure: fmt.Errorf("%q would be a place beyond the limit of %d", place.Name, soa.MaxMarkets)}
		}
		n, p.names, p.located = uint16(len(p.names)), append(p.names, place.Name), append(p.located, place)
		p.byKey[place.Name] = n
	}
	return siting{market: n}
}
