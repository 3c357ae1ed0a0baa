package calibrate

import (
	"cmp"
	_ "embed" // for the built-in table of places
	"maps"
	"strings"
	"unicode"

	"freightbid/internal/names/states"
	"freightbid/internal/tabular/readtable"
)

//go:embed places.csv
var builtInPlaces string

type place struct {
	state string // FIPS
	note  string
}

// Places maps the USDA's shipping districts and destination cities to states.
type Places struct {
	byKey  map[string]place
	SHA256 string // of the user's table, if any
}

const (
	placeName = iota
	placeState
	placeNote
)

// ReadPlaces returns the built-in places, extended and overridden by the table
// at path unless that is empty.
func ReadPlaces(path string) (*Places, error) {
	columns := []readtable.Column{
		{Name: "place", Aliases: []string{"name", "district", "city"}},
		{Name: "state", Aliases: []string{"state_code", "fips", "state_name"}},
		{Name: "note", Optional: true},
	}
	places := &Places{byKey: map[string]place{}}
	r, err := readtable.NewReader("built-in places", strings.NewReader(builtInPlaces), columns...)
	if err != nil {
		return nil, err
	}
	if err := places.add(r); err != nil || path == "" {
		return places, err
	}
	if r, err = readtable.Open(path, columns...); err != nil {
		return nil, err
	}
	defer r.Close()
	if err := places.add(r); err != nil {
		return nil, err
	}
	places.SHA256, err = r.SHA256()
	return places, err
}

func (p *Places) add(r *readtable.Reader) error {
	added := map[string]place{}
	for r.Next() {
		key := wordsKey(r.Text(placeName))
		state, ok := states.Find(r.Text(placeState))
		switch earlier, repeated := added[key]; {
		case key == "":
			r.Reject(placeName, "the name of a district or city")
		case !ok:
			r.Reject(placeState, "a US state, such as CA, 06 or California")
		case repeated && earlier.state != state.FIPS:
			r.Failf("puts %q in %s, but an earlier row puts it in %s", r.Text(placeName), state.Name, MarketName(earlier.state))
		}
		added[key] = place{state.FIPS, cmp.Or(r.Text(placeNote), "direct")}
	}
	maps.Copy(p.byKey, added)
	return r.Err()
}

// wordsKey ignores letter case, spacing and punctuation, which vary between reports.
func wordsKey(text string) string {
	text = strings.ToLower(strings.ReplaceAll(text, "&", " and "))
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), " ")
}
