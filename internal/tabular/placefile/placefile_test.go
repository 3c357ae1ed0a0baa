package placefile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/fault"
	"freightbid/internal/names/places"
)

func read(t *testing.T, text string) (*places.Gazetteer, string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "docks.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func TestEachWayOfSavingGivesTheSamePlaces(t *testing.T) {
	want := []places.Place{
		{Name: "Yard", Latitude: 32.781, Longitude: -96.802, LocalMiles: 10, Label: "Yard"},
		{Name: "Montréal", Latitude: 45.5, Longitude: -73.57, LocalMiles: 25, Label: "Montréal"},
	}
	for _, text := range []string{
		"place,latitude,longitude,local_miles\nYard,32.781,-96.802,\nMontréal,45.5,-73.57,25\n",
		"\ufeffOur docks\r\n\r\nLng;Lat;Name;Local Miles\r\n-96,802;32,781;Yard;NA\r\n-73,57;45,5;Montréal;25\r\n",
		"place\tlat\tlon\tlocal_miles\nYard\t32.781° N\t96.802°W\t10\nMontréal\t45.5°\t73.57 w\t25\n",
		"place,latitude,longitude,local_miles\nYard,32.781,-96.802,\nMontréal,45.5,-73.57,25\nYARD,32.781,-96.802,10\n",
	} {
		if g, sum, err := read(t, text); err != nil || !slices.Equal(g.Own(), want) || len(sum) != 64 {
			t.Errorf("%q gives %v, %q, %v", text, g.Own(), sum, err)
		}
	}
}

func TestABadRowIsNamed(t *testing.T) {
	const header = "place,latitude,longitude,local_miles\n"
	for rows, want := range map[string]string{
		"":                                       "has no places",
		",32.7,-96.8,":                           "the name of a place",
		"Yard,,-96.8,":                           `the decimal degrees of "Yard"`,
		"Yard,north,-96.8,":                      `"north"`,
		"Yard,-96.8,32.7,":                       `row 2: "Yard" has the latitude -96.8 and the longitude 32.7, which look swapped`,
		"Yard,-74.1,40.7,":                       "look swapped",
		"Yard,32.7,-968,":                        `"Yard" has the latitude 32.7 and the longitude -968, expected`,
		"Yard,96.8 W,32.7 N,":                    `"96.8 W"`,
		"Yard,0,0,":                              "not both 0",
		"Yard,32.7,-96.8,-1":                     `0 to 1000 miles for "Yard"`,
		"Yard,32.7,-96.8,\nyard,33.7,-96.8,":     `row 3: "yard" is already in row 2`,
		"TX,32.7,-96.8,\nTexas,32.7,-96.8,50":    `"Texas" is already in row 2`,
		"Yard,32.7,-96.8,\nDock,33.7,84.4,":      `row 3: the longitude 84.4 puts "Dock" in Asia`,
		"Yard,33.7,84.4,\nDallas TX,32.8,96.8,5": `puts "Dallas TX" in Asia`,
	} {
		_, _, err := read(t, header+rows+"\n")
		if !fault.IsInput(err) || !strings.Contains(err.Error(), "docks.csv") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want an error with %s", rows, err, want)
		}
	}
}

func TestPlacesMayBeAbroad(t *testing.T) {
	if g, _, err := read(t, "place,latitude,longitude\nDelhi,28.6,77.2\nWuhan,30.6,114.3\nPerth,31.95 S,115.86 E\n"); err != nil || g.Own()[2].Latitude != -31.95 {
		t.Errorf("%v, %v", g.Own(), err)
	}
}

func TestWithoutAFileThePlacesAreTheBuiltInOnes(t *testing.T) {
	g, sum, err := Read("")
	if found, _ := g.Find("Waco TX"); err != nil || sum != "" || found.Name != "Waco, TX" {
		t.Errorf("%v, %q, %v", found, sum, err)
	}
}
