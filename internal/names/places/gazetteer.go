package places

import (
	"slices"
	"strings"

	"freightbid/internal/names/states"
)

// Gazetteer finds a user's own places, and after those the built-in ones. A nil or zero
// Gazetteer has only the built-in ones. Find may be called from several goroutines.
type Gazetteer struct {
	own        []Place
	byName     map[string]int
	bySpelling map[string][]int
}

// Add adds a place, unless one has its name apart from case and spacing. It returns the
// place that the name then stands for.
func (g *Gazetteer) Add(name string, latitude, longitude, localMiles float64) (held Place, added bool) {
	if g.byName == nil {
		g.byName, g.bySpelling = map[string]int{}, map[string][]int{}
	}
	if i, taken := g.byName[nameKey(name)]; taken {
		return g.own[i], false
	}
	g.byName[nameKey(name)] = len(g.own)
	if spelling := spellingKey(name); spelling != "" {
		g.bySpelling[spelling] = append(g.bySpelling[spelling], len(g.own))
	}
	place := Place{Name: states.Market(name), Latitude: latitude, Longitude: longitude, LocalMiles: localMiles, Label: name}
	g.own = append(g.own, place)
	return place, true
}

// Own returns the user's places in the order they were added.
func (g *Gazetteer) Own() []Place {
	if g == nil {
		return nil
	}
	return slices.Clone(g.own)
}

// Find is the function [Find], with the user's places first.
func (g *Gazetteer) Find(text string) (Place, error) {
	if g == nil {
		return Find(text)
	}
	if i, ok := g.byName[nameKey(text)]; ok {
		return g.own[i], nil
	}
	alike := g.spelledLike(text)
	if len(alike) == 0 {
		// A town that the user has moved is also moved for "500 Elm St, Dallas, TX 75202".
		builtIn, err := Find(text)
		if alike = g.spelledLike(builtIn.Name); len(alike) == 0 {
			return builtIn, err
		}
	}
	if len(alike) > 1 {
		return Place{}, &Error{Text: text, Candidates: alike}
	}
	return alike[0], nil
}

func (g *Gazetteer) spelledLike(text string) (alike []Place) {
	for _, i := range g.bySpelling[spellingKey(text)] {
		alike = append(alike, g.own[i])
	}
	return alike
}

func nameKey(name string) string { return strings.ToLower(states.Market(singleSpaced(name))) }

// spellingKey is the same for the spellings of a state, a ZIP code or a name. Other names with
// digits have none, since "Dock 1-12" is not "Dock 11-2".
func spellingKey(name string) string {
	name = singleSpaced(name)
	if state, ok := states.Find(name); ok {
		return state.FIPS
	}
	if digits, ok := zipDigits(name); ok {
		return digits
	}
	if strings.ContainsAny(name, "0123456789") {
		return ""
	}
	if town, state := splitState(name); state != "" {
		return key(town) + ", " + state
	}
	return key(name)
}
