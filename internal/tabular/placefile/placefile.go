// Package placefile reads the table of --places: a user's own places and their coordinates.
package placefile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/names/places"
	"freightbid/internal/tabular/readtable"
)

const (
	name = iota
	latitude
	longitude
	localMiles
)

const (
	maxPlaces     = 1_000_000
	maxLocalMiles = 1000
)

// Read returns a gazetteer with the file's places before the built-in ones, and the
// file's checksum. If path is "" it has only the built-in ones.
func Read(path string) (g *places.Gazetteer, sha256 string, err error) {
	if g = new(places.Gazetteer); path == "" {
		return g, "", nil
	}
	r, err := readtable.Open(path,
		readtable.Column{Name: "place", Aliases: []string{"name", "location", "market"}, NoAmounts: true},
		readtable.Column{Name: "latitude", Aliases: []string{"lat"}},
		readtable.Column{Name: "longitude", Aliases: []string{"lon", "lng", "long"}},
		readtable.Column{Name: "local_miles", Optional: true},
	)
	if err != nil {
		return nil, "", err
	}
	defer r.Close()
	rowOf := map[string]int{}
	for r.Next() {
		addRow(r, g, rowOf)
	}
	if err := r.Err(); err != nil {
		return nil, "", err
	}
	if len(rowOf) == 0 {
		return nil, "", fault.Inputf("%s: has no places, expected a row for each", path)
	}
	if p, found := mirrored(g.Own()); found {
		return nil, "", fault.Inputf("%s, %s: the longitude %v puts %q in Asia; west of Greenwich it is %v",
			path, r.Places().Of(rowOf[p.Name]), p.Longitude, p.Label, -p.Longitude)
	}
	sha256, err = r.SHA256()
	return g, sha256, err
}

func addRow(r *readtable.Reader, g *places.Gazetteer, rowOf map[string]int) {
	text := r.Text(name)
	if text == "" {
		r.Reject(name, "the name of a place")
	}
	north, east := Degrees(r, latitude, text, "N", "S"), Degrees(r, longitude, text, "E", "W")
	local := r.FloatOr(localMiles, places.LocalMiles)
	switch {
	case r.Err() != nil:
	case len(rowOf) == maxPlaces:
		r.Failf("more than the limit of %d places", maxPlaces)
	case local < 0 || local > maxLocalMiles:
		r.Reject(localMiles, fmt.Sprintf("0 to %d miles for %q", maxLocalMiles, text))
	case !places.OnLand(north, east) && places.OnLand(east, north):
		r.Failf("%q has the latitude %v and the longitude %v, which look swapped", text, north, east)
	case !places.OnLand(north, east):
		r.Failf("%q has the latitude %v and the longitude %v, expected degrees of -60 to 90 and -180 to 180, not both 0", text, north, east)
	default:
		held, added := g.Add(text, north, east, local)
		if added {
			rowOf[held.Name] = r.Row()
		} else if held.Latitude != north || held.Longitude != east || held.LocalMiles != local {
			r.Failf("%q is already in %s, with other coordinates or local miles", text, r.Places().Of(rowOf[held.Name]))
		}
	}
}

var angle = regexp.MustCompile(`^([+-]?[\d.]+(?:E[+-]?\d+)?) ?[°º]? ?([NSEW]?)$`)

// Degrees reads "-96.8", "-96,8°" or "96.8° W". Degrees have no thousands, so "32.781" is
// never in doubt, as it is for [readtable.Reader.Float].
func Degrees(r *readtable.Reader, column int, place, positive, negative string) float64 {
	text := plainSigns.Replace(strings.ToUpper(width.Fold.String(r.Text(column))))
	if m := angle.FindStringSubmatch(text); m != nil {
		switch x, err := strconv.ParseFloat(m[1], 64); {
		case err != nil:
		case m[2] == negative:
			return -math.Abs(x)
		case m[2] == "" || m[2] == positive && x >= 0:
			return x
		}
	}
	r.Reject(column, fmt.Sprintf("the decimal degrees of %q", place))
	return 0
}

var plainSigns = strings.NewReplacer(",", ".", "−", "-", "–", "-", "\u00a0", " ")

// mirrored finds a place in the US whose longitude has lost its sign. Either most of the
// others are in the US, or the built-in place of its name lies at its mirror image.
func mirrored(own []places.Place) (places.Place, bool) {
	inUS := func(latitude, longitude float64) bool {
		return 24 < latitude && latitude < 50 && -125 < longitude && longitude < -66
	}
	atHome := 0
	for _, p := range own {
		if inUS(p.Latitude, p.Longitude) {
			atHome++
		}
	}
	for _, p := range own {
		if !inUS(p.Latitude, -p.Longitude) {
			continue
		}
		const nearDegrees = 0.5
		namesake, err := places.Find(p.Name)
		if 2*atHome >= len(own) || err == nil && max(math.Abs(namesake.Latitude-p.Latitude), math.Abs(namesake.Longitude+p.Longitude)) < nearDegrees {
			return p, true
		}
	}
	return places.Place{}, false
}

// Finder returns what [engine.Network.WithPlaces] takes.
func Finder(gazetteer *places.Gazetteer) func(string) (engine.Place, error) {
	return func(text string) (engine.Place, error) {
		p, err := gazetteer.Find(text)
		return engine.Place{Name: p.Name, Label: p.Label, Latitude: p.Latitude, Longitude: p.Longitude, LocalMiles: engine.Miles(p.LocalMiles)}, err
	}
}
