// Package places is the built-in gazetteer: US towns, ZIP codes, three-digit ZIP areas
// and states, found as people type them. Its tables are read at first use.
//
// A [Gazetteer] puts a user's own places before it.
//
// scripts/geography.py writes the tables. Coordinates are from GeoNames (CC BY 4.0), as
// the PyPI package zipcodes has them; docs/places.md has the full credit.
package places

import (
	"fmt"
	"html"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"freightbid/internal/names/states"
)

// LocalMiles is the shortest empty move to a pickup anywhere but in a whole state.
const LocalMiles = 10

// Place is a point where trucks load and unload.
type Place struct {
	// Name is the same for every spelling, and Find reads it back: "Dallas, TX", "ZIP 75201",
	// "ZIP 752", "32.78,-96.8", or for a state the name of its market, "48".
	Name                string
	Latitude, Longitude float64
	LocalMiles          float64
	State               string // the postal code; "" for coordinates and a user's own places
	Label               string // for a map: "Dallas" for that town, its ZIP codes and its area; "Texas"
}

// singleSpaced also gives full-width letters their usual form.
func singleSpaced(text string) string {
	return strings.Join(strings.Fields(width.Fold.String(text)), " ")
}

// Find returns the place that text names. Its error is an [*Error].
func Find(text string) (Place, error) {
	const longestAddress = 200
	tidy := singleSpaced(html.UnescapeString(text)) // web forms leave such as &nbsp;
	if len(tidy) > longestAddress {
		return Place{}, &Error{Text: strings.ToValidUTF8(tidy[:longestAddress], "") + "…", hint: "it is too long"}
	}
	found, failure := find(strings.Trim(tidy, ` *"',;`))
	if failure != nil {
		failure.Text = text
		return Place{}, failure
	}
	return found, nil
}

func find(text string) (Place, *Error) {
	if state, ok := states.Find(text); ok {
		return wholeStates()[state.Postal], nil
	}
	if digits, ok := zipDigits(text); ok {
		return findZIP(digits)
	}
	if m := coordinates.FindStringSubmatch(text); m != nil {
		return findCoordinates(m[1], m[2])
	}
	return readAddress(text).find()
}

// Both numbers need a point or a sign, for "32,78" is one number in much of the world.
var coordinates = regexp.MustCompile(`^\(? ?([+-]?\d+\.\d+|[+-]\d+)°? ?[,; ] ?([+-]?\d+\.\d+|[+-]\d+)°? ?\)?$`)

// OnLand reports whether coordinates could be a dock's. A US longitude that is written first
// is a latitude south of every road, and 0, 0 is what a geocoder writes when it fails.
func OnLand(latitude, longitude float64) bool {
	const southernmostRoad = -60
	return southernmostRoad <= latitude && latitude <= 90 && math.Abs(longitude) <= 180 && (latitude != 0 || longitude != 0)
}

func findCoordinates(first, second string) (Place, *Error) {
	latitude, _ := strconv.ParseFloat(first, 64)
	longitude, _ := strconv.ParseFloat(second, 64)
	if !OnLand(latitude, longitude) {
		return Place{}, &Error{hint: `expected a latitude and then a longitude, as in "32.78,-96.80"`}
	}
	name := fmt.Sprintf("%s,%s", degrees(latitude), degrees(longitude))
	return Place{Name: name, Latitude: latitude, Longitude: longitude, LocalMiles: LocalMiles, Label: name}, nil
}

func degrees(x float64) string {
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}
