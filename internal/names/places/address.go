package places

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"freightbid/internal/names/states"
)

// An address is a town as it was typed. Any part may be missing.
type address struct {
	town  string
	state string // the postal code
	zip   string // five digits, or an area's three
}

var (
	country  = regexp.MustCompile(`(?i)[ ,]+(?:usa?|u\.s\.(?:a\.)?|united states(?: of america)?)$`)
	zipAtEnd = regexp.MustCompile(`(?i)^(.*?\pL[.)]?)[ ,(-]*(\d{3}[\dx. -]*)\)?$`)
	// firmOrStreet parts a town from what is written before it.
	firmOrStreet = regexp.MustCompile(`^(.*)(?:[,:;|]| - | – )([^,]+)$`)
	county       = regexp.MustCompile(`(?i),[^,]+ (?:county|parish)$`)
)

func readAddress(text string) (a address) {
	text = country.ReplaceAllString(text, "")
	if m := zipAtEnd.FindStringSubmatch(text); m != nil {
		if digits, ok := zipDigits(m[2]); ok {
			text, a.zip = country.ReplaceAllString(m[1], ""), digits
		}
	}
	if state, ok := states.Find(text); ok && (a.zip == "" || len(Towns(text)) == 0) {
		a.state = state.Postal
	} else if city, ok := states.FindCity(text); ok {
		a.town, a.state = county.ReplaceAllString(city.Name, ""), city.State.Postal
	} else if len(Towns(text)) > 0 {
		a.town = text // "Port Washington" is not in Washington
	} else {
		a.town, a.state = splitState(text)
	}
	return a
}

// splitState finds a state in the last words, as in "Charleston West Virginia" and "Waco/TX".
func splitState(text string) (town, state string) {
	const longestState = 3
	parts := words(text)
	for cut := max(1, len(parts)-longestState); cut < len(parts); cut++ {
		last := strings.Join(parts[cut:], " ")
		if s, ok := states.Find(last); ok && !strings.ContainsAny(last, "0123456789") {
			return strings.Join(parts[:cut], " "), s.Postal
		}
	}
	return text, ""
}

func (a address) find() (Place, *Error) {
	// A code in another state is a slip, or no ZIP code at all.
	var codes []*zipCode
	if a.zip != "" {
		codes = slices.DeleteFunc(slices.Clone(startingWith(a.zip)), func(z *zipCode) bool { return a.state != "" && z.state != a.state })
	}
	var found []Place
	switch {
	case len(codes) > 0:
		found = a.besideZIP(codes)
	case a.state == "" && a.zip == "":
		// "Canada" and "Midwest" are villages, which nobody means without their states.
		const cityCodes = 3
		if found = Towns(a.town); len(found) == 1 && len(townsNamed(key(a.town), "")[0].codes) < cityCodes {
			return Place{}, &Error{hint: fmt.Sprintf("a small town needs its state, as in %q", found[0].Name)}
		}
	case a.state == "":
	case a.town == "":
		if a.zip == "" {
			return wholeStates()[a.state], nil
		}
		return Place{}, &Error{hint: a.state + " has no such ZIP code"}
	default:
		found = placesOf(a.likeliest())
	}
	if len(found) != 1 {
		return Place{}, &Error{Candidates: found, unknown: a}
	}
	return found[0], nil
}

// besideZIP returns the town that an address's ZIP code bears out, or else the code's own
// place. If the code and a postal town lie far apart, it returns both.
func (a address) besideZIP(codes []*zipCode) []Place {
	const agreeMiles = 40
	towns := a.towns()
	holds := func(t town) bool {
		return slices.ContainsFunc(t.codes, func(z *zipCode) bool { return slices.Contains(codes, z) })
	}
	if holding := slices.DeleteFunc(slices.Clone(towns), func(t town) bool { return !holds(t) }); len(holding) > 0 {
		return placesOf(holding)
	}
	at := median(codes)
	if i := slices.IndexFunc(towns, func(t town) bool { return t.standing == postal && t.near(agreeMiles, at) }); i >= 0 {
		return placesOf(towns[i : i+1])
	}
	if a.state == "" {
		return nil // "Plant 12345", or a town abroad
	}
	zip := zipPlace(a.zip, codes)
	if len(towns) > 0 && towns[0].standing == postal && key(towns[0].name) == key(a.town) {
		return []Place{towns[0].place(), zip}
	}
	return []Place{zip}
}

// towns returns the towns that an address may mean, by the closest reading that finds any.
func (a address) towns() []town {
	if towns := townsNamed(key(a.town), a.state); len(towns) > 0 {
		return towns
	}
	for _, k := range looseKeys(a.town) {
		if towns := townsNamed(k, a.state); len(towns) > 0 {
			return towns
		}
	}
	if m := firmOrStreet.FindStringSubmatch(a.town); m != nil {
		// Neither "Waco, TX - Macon, GA" nor "Toronto, Ontario, CA" is an address.
		if _, isLane := states.FindCity(m[1]); !isLane && (key(m[2]) != "ontario" || a.zip != "") {
			return address{town: m[2], state: a.state}.towns()
		}
	}
	return nil
}

// likeliest keeps the towns of the best standing, and of "Lakeview" and "Lake View" the one
// that was typed. A township could be named after any of its namesakes, so all of those stay.
func (a address) likeliest() []town {
	towns := a.towns()
	if len(towns) == 0 || strings.HasSuffix(key(a.town), "township") && key(towns[0].name) != key(a.town) {
		return towns
	}
	best := towns[0].standing
	towns = slices.DeleteFunc(towns, func(t town) bool { return t.standing != best })
	typed := func(t town) bool { return slices.Equal(words(t.name), words(a.town)) }
	if i := slices.IndexFunc(towns, typed); i >= 0 && best == postal {
		return towns[i : i+1]
	}
	return towns
}
