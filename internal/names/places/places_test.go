package places

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/fault"
	"freightbid/internal/names/states"
)

func TestEachSpellingFindsOnePlace(t *testing.T) {
	for name, spellings := range map[string][]string{
		"Dallas, TX": {
			"dallas tx 75201", "DALLAS,TX", "Dallas, Texas", "dallas texas", " Dallas,\u00a0TX  75201-1234, USA", "Dallas TX75201", "Dallas/TX",
			"Dallas (TX)", "Dallas 75201", "Dallas, TX 752", "Dallas, TX 99999", "**Dallas, TX**", "Ｄａｌｌａｓ, ＴＸ", "City of Dallas, TX",
			"500 Elm St, Dallas, TX 75202", "Acme Foods - Dallas, TX", "Dallas, Dallas County, TX",
		},
		"Saint Louis, MO":           {"St. Louis MO", "Saint Louis, Missouri", "St.Louis, Mo."},
		"Fort Worth, TX":            {"Ft Worth", "Ft. Worth, TX"},
		"Winston Salem, NC":         {"Winston-Salem, NC", "winston-salem north carolina"},
		"Hillsborough, NJ":          {"Hillsborough Township, NJ", "Hillsborough Twp., NJ"},
		"McAllen, TX":               {"Mc Allen, TX", "MCALLEN TX"},
		"O Fallon, MO":              {"O'Fallon, MO", "O’Fallon MO", "Ofallon, MO"},
		"Canon City, CO":            {"Cañon City, CO"},
		"North Las Vegas, NV":       {"N. Las Vegas, NV"},
		"Port Arthur, TX":           {"Pt Arthur, TX"},
		"Charleston, WV":            {"Charleston West Virginia"},
		"New York, NY":              {"New York City, NY", "NYC, NY", "New York, New York", "New York 10001"},
		"11":                        {"DC", "Washington D.C.", "Washington, District of Columbia"},
		"Philadelphia, PA":          {"Phila, PA"},
		"Vernon, CA":                {"vernon ca"},
		"Boston, MA":                {"Boston MA 2108"},
		"Monroe Township, PA 17870": {"Monroe Twp PA 17870"},
		"ZIP 75201":                 {"75201", "75201-1234", "752011234", "75201.0", "TX 75201", "Dalas, TX 75201"},
		"ZIP 02134":                 {"2134", "2134-1234", "21341234", "zip 02134"},
		"ZIP 752":                   {"752", "752xx", "zip752"},
		"ZIP 021":                   {"021", "ZIP 21"},
		"48":                        {"TX", "Texas", "48.0", "Texas, USA"},
		"06":                        {"6", "ca"},
		"53":                        {"Washington"},
		"32.78,-96.8":               {"32.78,-96.80", "(32.780, -96.8)", "32.78 -96.8"},
		"32.0,-96.0":                {"32.00,-96"},
	} {
		want, err := Find(name)
		if err != nil || want.Name != name {
			t.Errorf("Find(%q) = %v, %v", name, want, err)
		}
		for _, text := range spellings {
			if got, err := Find(text); got != want {
				t.Errorf("Find(%q) = %v, %v; want %v", text, got, err, want)
			}
		}
	}
}

func TestPlacesLieWhereAnAtlasHasThem(t *testing.T) {
	for text, want := range map[string]Place{
		"Chicago":        {"Chicago, IL", 41.88, -87.63, 10, "IL", "Chicago"},
		"Portland, ME":   {"Portland, ME", 43.66, -70.26, 10, "ME", "Portland"},
		"Portland, OR":   {"Portland, OR", 45.52, -122.68, 10, "OR", "Portland"},
		"San Ysidro, CA": {"San Ysidro, CA", 32.55, -117.04, 10, "CA", "San Ysidro"}, // its post boxes are misplaced
		"30303":          {"ZIP 30303", 33.75, -84.39, 10, "GA", "Atlanta"},
		"ZIP 752":        {"ZIP 752", 32.78, -96.80, 10, "TX", "Dallas"},
		"CT":             {"09", 41.55, -72.8, math.Sqrt(5000) / 4, "CT", "Connecticut"},
	} {
		got, err := Find(text)
		if err != nil || got.Name != want.Name || got.State != want.State || got.Label != want.Label ||
			math.Hypot(got.Latitude-want.Latitude, got.Longitude-want.Longitude) > 0.1 || math.Abs(got.LocalMiles-want.LocalMiles) > 0.2 {
			t.Errorf("Find(%q) = %v, %v; want about %v", text, got, err, want)
		}
	}
	if wyoming, _ := Find("WY"); math.Abs(wyoming.LocalMiles-math.Sqrt(97_813)/4) > 0.2 {
		t.Errorf("Wyoming has %v local miles", wyoming.LocalMiles)
	}
}

func TestNothingIsGuessed(t *testing.T) {
	for text, want := range map[string]string{
		"Dallas":                 `could be "Dallas, TX" or "Dallas, `,
		"Midwest":                `needs its state, as in "Midwest, WY"`,
		"Springfield":            " more",
		"Port Washington":        `"Port Washington, NY" or`,
		"Monroe Township, PA":    `"Monroe Township, PA 17870"`,
		"Dallas, TX 77002":       `could be "Dallas, TX" or "ZIP 77002"`,
		"Pittsburg, PA 99999 x":  "unknown place",
		"Cincinati, OH":          `did you mean "Cincinnati, OH"?`,
		"Albuquerque, AZ":        `did you mean "Albuquerque, NM"?`,
		"75200":                  `its area is "ZIP 752"`,
		"TX 30303":               "TX has no such ZIP code",
		"-96.80,32.78":           "a latitude and then a longitude",
		"0.0,0.0":                "a latitude and then a longitude",
		"32,78":                  "unknown place",
		"3":                      "unknown place",
		"":                       "expected a US town",
		"Plant 12345":            "unknown place",
		"Dock 6":                 "unknown place",
		"Toronto, ON":            "unknown place",
		"London, ON, CA":         "unknown place",
		"Toronto, Ontario, CA":   "unknown place",
		"Monterrey, NL 64000":    "unknown place",
		"Waco, TX - Macon, GA":   "unknown place",
		strings.Repeat("é", 999): "too long",
	} {
		got, err := Find(text)
		if err == nil || !strings.Contains(err.Error(), want) || !fault.IsInput(err) {
			t.Errorf("Find(%q) = %v, %v; want an error with %s", text, got, err, want)
		}
	}
}

func TestTownsReadsAStatesNameAsATowns(t *testing.T) {
	if towns := Towns("washington"); len(towns) < 10 || towns[0].State != "DC" {
		t.Errorf("found %v", towns)
	}
}

// Imports store names, so each must lead back to its own place.
func TestNamesAreReadBack(t *testing.T) {
	readBack := func(p Place) {
		if again, err := Find(states.Market(p.Name)); again != p {
			t.Errorf("%v is read back as %v, %v", p, again, err)
		}
	}
	for _, state := range states.All() {
		readBack(must(Find(state.Name)))
	}
	const stride = 17 // all of them take seconds
	for i := 0; i < len(zipCodes()); i += stride {
		z := zipCodes()[i]
		readBack(must(Find(z.digits)))
		for name := range strings.SplitSeq(strings.Join(z.names[:], "|"), "|") {
			if key(name) == "" {
				continue
			}
			for _, text := range []string{name + ", " + z.state, name + ", " + z.state + " " + z.digits} {
				var several *Error
				if p, err := Find(text); err == nil {
					readBack(p)
				} else if errors.As(err, &several) && len(several.Candidates) > 1 && name != z.names[postal] {
					readBack(several.Candidates[0])
				} else {
					t.Error(err)
				}
			}
		}
	}
}

func TestAreas(t *testing.T) {
	areas, inStates, codes := Areas(), map[string]bool{}, 0.0
	for _, area := range areas {
		inStates[area.FIPS], codes = true, codes+area.Weight
		if found, _ := Find(area.Name); found != area.Place || area.Weight < 1 || area.FIPS != states.Market(area.State) ||
			area.Latitude < 24 || area.Latitude > 49 || area.Longitude < -125 || area.Longitude > -66 {
			t.Errorf("%+v, found as %v", area, found)
		}
	}
	// A change here changes every episode of the scenario otr.
	if len(areas) != 885 || len(inStates) != 49 || codes != 29_545 {
		t.Errorf("%d areas in %d states, with %v codes", len(areas), len(inStates), codes)
	}
	if !slices.IsSortedFunc(areas, func(a, b Area) int { return strings.Compare(a.Name, b.Name) }) {
		t.Error("the areas are out of order")
	}
}

func TestTheTablesFitInAMegabyte(t *testing.T) {
	if size := len(zipTable) + len(squareMilesTable); size > 1e6 {
		t.Errorf("%d bytes", size)
	}
}
