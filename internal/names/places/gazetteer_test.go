package places

import (
	"strings"
	"testing"
)

func TestOwnPlacesComeFirst(t *testing.T) {
	var g Gazetteer
	for _, name := range []string{"St. Louis, MO", "Texas", "2134", "Main Yard", "Acme - Macon, GA", "Dock 1-12", "North Gate", "N. Gate"} {
		g.Add(name, 1, 2, 3)
	}
	for text, want := range map[string]string{
		"saint louis missouri": "St. Louis, MO", "1 Elm St, St Louis, MO 63101": "St. Louis, MO",
		"TX": "48", "48": "48", "02134-1234": "2134", " MAIN  yard": "Main Yard", "main-yard": "Main Yard", "n. gate": "N. Gate",
	} {
		if got, err := g.Find(text); err != nil || got.Name != want || got.Latitude != 1 || got.Longitude != 2 || got.LocalMiles != 3 {
			t.Errorf("Find(%q) = %v, %v; want the own place %s", text, got, err, want)
		}
	}
	for _, gazetteer := range []*Gazetteer{&g, {}, nil} {
		if got, err := gazetteer.Find("Macon, GA"); got != must(Find("Macon, GA")) {
			t.Errorf("Macon is %v, %v", got, err)
		}
	}
	for text, want := range map[string]string{"Dock 11-2": "unknown place", "": "unknown place", "N Gate": `"North Gate" or "N. Gate"`} {
		if got, err := g.Find(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Find(%q) = %v, %v; want an error with %s", text, got, err, want)
		}
	}
	if held, added := g.Add("tx", 4, 5, 6); added || held.Latitude != 1 || len(g.Own()) != 8 {
		t.Errorf("a second Texas gives %v, %v", held, added)
	}
}
