// Package states knows the US states by FIPS code, postal code and name.
package states

import (
	"strings"

	"golang.org/x/text/width"
)

// State is a US state, the District of Columbia or Puerto Rico.
type State struct {
	FIPS   string // two digits, the form in which markets are named
	Postal string
	Name   string
}

var all = [...]State{
	{"01", "AL", "Alabama"},
	{"02", "AK", "Alaska"},
	{"04", "AZ", "Arizona"},
	{"05", "AR", "Arkansas"},
	{"06", "CA", "California"},
	{"08", "CO", "Colorado"},
	{"09", "CT", "Connecticut"},
	{"10", "DE", "Delaware"},
	{"11", "DC", "District of Columbia"},
	{"12", "FL", "Florida"},
	{"13", "GA", "Georgia"},
	{"15", "HI", "Hawaii"},
	{"16", "ID", "Idaho"},
	{"17", "IL", "Illinois"},
	{"18", "IN", "Indiana"},
	{"19", "IA", "Iowa"},
	{"20", "KS", "Kansas"},
	{"21", "KY", "Kentucky"},
	{"22", "LA", "Louisiana"},
	{"23", "ME", "Maine"},
	{"24", "MD", "Maryland"},
	{"25", "MA", "Massachusetts"},
	{"26", "MI", "Michigan"},
	{"27", "MN", "Minnesota"},
	{"28", "MS", "Mississippi"},
	{"29", "MO", "Missouri"},
	{"30", "MT", "Montana"},
	{"31", "NE", "Nebraska"},
	{"32", "NV", "Nevada"},
	{"33", "NH", "New Hampshire"},
	{"34", "NJ", "New Jersey"},
	{"35", "NM", "New Mexico"},
	{"36", "NY", "New York"},
	{"37", "NC", "North Carolina"},
	{"38", "ND", "North Dakota"},
	{"39", "OH", "Ohio"},
	{"40", "OK", "Oklahoma"},
	{"41", "OR", "Oregon"},
	{"42", "PA", "Pennsylvania"},
	{"44", "RI", "Rhode Island"},
	{"45", "SC", "South Carolina"},
	{"46", "SD", "South Dakota"},
	{"47", "TN", "Tennessee"},
	{"48", "TX", "Texas"},
	{"49", "UT", "Utah"},
	{"50", "VT", "Vermont"},
	{"51", "VA", "Virginia"},
	{"53", "WA", "Washington"},
	{"54", "WV", "West Virginia"},
	{"55", "WI", "Wisconsin"},
	{"56", "WY", "Wyoming"},
	{"72", "PR", "Puerto Rico"},
}

// byKey finds a state by any of its spellings, as key writes them.
var byKey = func() map[string]State {
	index := map[string]State{}
	for _, s := range all {
		for _, spelling := range []string{s.FIPS, strings.TrimPrefix(s.FIPS, "0"), s.Postal, s.Name} {
			index[key(spelling)] = s
		}
	}
	index[key("Washington DC")] = index["dc"]
	return index
}()

// All returns the states in order of FIPS code.
func All() []State {
	list := all
	return list[:]
}

// Find returns the state that text names: "6", "6.0", "06", "CA" and
// "California" are all the same one, in any letter case.
func Find(text string) (State, bool) {
	s, ok := byKey[key(whole(strings.Trim(width.Fold.String(text), " \t*")))]
	return s, ok
}

// Market returns the name under which the engine knows a market: the FIPS code
// of a state, and the text itself for any other place.
func Market(text string) string {
	if s, ok := Find(text); ok {
		return s.FIPS
	}
	return whole(strings.TrimSpace(text))
}

// key ignores case and spacing, and the punctuation of "N.Y." but not of "1.2".
func key(text string) string {
	if !strings.ContainsAny(text, digits) {
		text = strings.ReplaceAll(strings.ReplaceAll(text, ".", ""), ",", " ")
	}
	return strings.ToLower(strings.Join(strings.Fields(text), " "))
}

const digits = "0123456789"

// whole drops the ".0" or ",00" that a code gains in a column of floats. Three
// zeros stay, because "6,000" is not 6.
func whole(text string) string {
	i := strings.IndexAny(text, ".,")
	if i <= 0 || strings.Trim(text[:i], digits) != "" {
		return text
	}
	if zeros := text[i+1:]; zeros == "" || zeros == "000" || strings.Trim(zeros, "0") != "" {
		return text
	}
	return text[:i]
}
