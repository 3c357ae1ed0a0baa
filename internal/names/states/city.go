package states

import (
	"cmp"
	"regexp"
	"strings"

	"golang.org/x/text/width"
)

// City is a place with its state.
type City struct {
	Name  string // as written; "" in "TX 75201"
	State State
	ZIP   string // as [ZIP] returns it, or ""
}

// Key is the same for every spelling of a city's name and state.
func (c City) Key() string { return TownKey(c.Name) + ", " + c.State.Postal }

var shortWords = map[string]string{"saint": "st", "sainte": "ste", "fort": "ft", "mount": "mt"}

// TownKey is the same for "St. Louis" and "SAINT LOUIS", and for "Winston-Salem" and "Winston Salem".
func TownKey(name string) string {
	words := strings.Fields(key(strings.ReplaceAll(Tidy(name), "-", " ")))
	for i, word := range words {
		words[i] = cmp.Or(shortWords[word], word)
	}
	return strings.Join(words, " ")
}

// AsCity returns the name of a city's market where it would be taken for a state, as Washington would.
func AsCity(name string) string { return name + " (city)" }

// Tidy removes stray spaces, and the stars or quotes with which a load board marks a place.
func Tidy(text string) string {
	return strings.Join(strings.Fields(strings.Trim(text, ` *"!~,;`)), " ")
}

const country = `(?:[ ,]+(?:usa?|u\.s\.(?:a\.)?|united states(?: of america)?))?`

var (
	// ZIP codes lose their leading zeros in spreadsheets, and some logs keep only three digits.
	zipAndCountry = regexp.MustCompile(`(?i)` + country + `(?:[ ,]+\(?(\d{3,5}(?:[- ]?\d{4})?|\d{3}xx)\)?)?` + country + `$`)
	// In "Toronto, ON, CA", CA is Canada.
	province = regexp.MustCompile(`(?i)[ ,](?:AB|BC|MB|NB|NL|NS|NT|NU|ON|PE|QC|SK|YT)(?:[ ,]+[A-Z]\d[A-Z] ?\d[A-Z]\d)?$`)

	// Other ways to part a city from its state. "TX-GA" is a lane, and "DC - Reno" a distribution centre.
	stateInBrackets = regexp.MustCompile(`^(.+?) ?[(\[]([\pL. ]+)[)\]]$`)
	stateAfterMark  = regexp.MustCompile(`^(.{3,}?) ?[-–/] ?(\pL\pL)$`)
	stateFirst      = regexp.MustCompile(`^([A-Z]{2}) ?[-–,:/] ?(\pL[^,]{2,})$`)
)

// FindCity reads "Dallas, TX", "Dallas TX", "Dallas, Texas", "Dallas (TX)", "Dallas/TX",
// "TX - Dallas" or "TX", each with a ZIP code or "USA" after it, and all but the last
// without. A state's name needs the comma, for "Baja California" is not in California.
func FindCity(text string) (City, bool) {
	text = Tidy(width.Fold.String(text))
	if _, isState := Find(text); isState {
		return City{}, false
	}
	end := zipAndCountry.FindStringSubmatch(text)
	text = Tidy(strings.TrimSuffix(text, end[0]))
	zip, _ := ZIP(end[1])
	if state, ok := findByLetters(text); ok {
		return City{State: state, ZIP: zip}, true
	}
	name, state, ok := cutState(text)
	if name = Tidy(name); !ok || name == "" || state.Postal == "CA" && province.MatchString(name) {
		return City{}, false
	}
	return City{name, state, zip}, true
}

// traditional has the abbreviations of "Chicago, Ill.", which count only after a town and a comma.
var traditional = map[string]string{
	"ala": "AL", "ariz": "AZ", "ark": "AR", "cal": "CA", "calif": "CA", "colo": "CO", "conn": "CT", "del": "DE", "fla": "FL", "ill": "IL",
	"ind": "IN", "kan": "KS", "kans": "KS", "mass": "MA", "mich": "MI", "minn": "MN", "miss": "MS", "mont": "MT", "neb": "NE", "nebr": "NE",
	"nev": "NV", "nmex": "NM", "ndak": "ND", "okla": "OK", "ore": "OR", "penn": "PA", "penna": "PA", "sdak": "SD", "tenn": "TN", "tex": "TX",
	"wash": "WA", "wva": "WV", "wis": "WI", "wisc": "WI", "wyo": "WY",
}

func cutState(text string) (name string, state State, ok bool) {
	for _, form := range []*regexp.Regexp{stateInBrackets, stateAfterMark} {
		if m := form.FindStringSubmatch(text); m != nil {
			if state, ok = findByLetters(m[2]); ok {
				return m[1], state, true
			}
		}
	}
	cut := strings.LastIndexByte(text, ',')
	if state, ok = findByLetters(text[cut+1:]); ok {
		return text[:max(cut, 0)], state, true
	}
	if state, ok = Find(traditional[strings.ReplaceAll(key(text[cut+1:]), " ", "")]); ok && cut > 0 {
		return text[:cut], state, true
	}
	cut = strings.LastIndexByte(text, ' ')
	if state, ok = findByLetters(text[cut+1:]); ok && len(key(text[cut+1:])) == len(state.Postal) {
		return text[:max(cut, 0)], state, true
	}
	if m := stateFirst.FindStringSubmatch(text); m != nil && (m[1] != "DC" || key(m[2]) == "washington") {
		state, ok = findByLetters(m[1])
		return m[2], state, ok
	}
	return "", State{}, false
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
