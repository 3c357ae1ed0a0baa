package states

import (
	"regexp"
	"strings"

	"golang.org/x/text/width"
)

// City is a place with its state.
type City struct {
	Name  string // as written; "" in "TX 75201"
	State State
}

// Key is the same for every spelling of a city's name and state.
func (c City) Key() string { return key(c.Name) + ", " + c.State.Postal }

var (
	// ZIP codes lose their leading zeros in spreadsheets, and some logs keep only three digits.
	zipAndCountry = regexp.MustCompile(`(?i)(?:[ ,]+(?:usa?|u\.s\.(?:a\.)?|united states))?(?:[ ,]+(?:\d{3,5}(?:[- ]?\d{4})?|\d{3}xx))?(?:[ ,]+(?:usa?|u\.s\.(?:a\.)?|united states))?$`)
	// In "Toronto, ON, CA", CA is Canada.
	province = regexp.MustCompile(`(?i)[ ,](?:AB|BC|MB|NB|NL|NS|NT|NU|ON|PE|QC|SK|YT)(?:[ ,]+[A-Z]\d[A-Z] ?\d[A-Z]\d)?$`)
)

// FindCity reads "Dallas, TX", "Dallas TX", "Dallas, Texas" or "TX", each with a ZIP
// code or "USA" after it, and all but the last without. A state's name needs the
// comma, for "Baja California" is not in California.
func FindCity(text string) (City, bool) {
	text = strings.Join(strings.Fields(width.Fold.String(text)), " ")
	if _, isState := Find(text); isState {
		return City{}, false
	}
	text = strings.TrimSuffix(text, zipAndCountry.FindString(text))
	if state, ok := findByLetters(text); ok {
		return City{State: state}, true
	}
	cut := strings.LastIndexByte(text, ',')
	state, ok := findByLetters(text[cut+1:])
	if !ok {
		cut = strings.LastIndexByte(text, ' ')
		state, ok = findByLetters(text[cut+1:])
		ok = ok && len(key(text[cut+1:])) == len(state.Postal)
	}
	name := strings.Trim(text[:max(cut, 0)], " ,")
	if !ok || name == "" || state.Postal == "CA" && province.MatchString(name) {
		return City{}, false
	}
	return City{name, state}, true
}

// findByLetters is Find without the FIPS codes, since "Dock 6" is not in California.
func findByLetters(text string) (State, bool) {
	if strings.ContainsAny(text, digits) {
		return State{}, false
	}
	return Find(text)
}

// Display returns a market's name as users write it: a state's postal code in place
// of its FIPS code.
func Display(market string) string {
	if s, ok := Find(market); ok {
		return s.Postal
	}
	return market
}
