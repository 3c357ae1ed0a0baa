package places

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// fullWords spells out what addresses abbreviate.
var fullWords = map[string]string{
	"n": "north", "no": "north", "s": "south", "so": "south", "e": "east", "w": "west",
	"st": "saint", "ste": "saint", "sainte": "saint", "ft": "fort", "mt": "mount", "mtn": "mountain",
	"bch": "beach", "boro": "borough", "brg": "bridge", "centre": "center", "crk": "creek", "ctr": "center",
	"cty": "city", "fls": "falls", "gdns": "gardens", "grv": "grove", "hbr": "harbor", "hgts": "heights",
	"hls": "hills", "hts": "heights", "jct": "junction", "lk": "lake", "pk": "park", "prt": "port",
	"rpds": "rapids", "spg": "spring", "spgs": "springs", "sprgs": "springs", "sta": "station",
	"twp": "township", "twnshp": "township", "vlg": "village", "vly": "valley",
	"afb": "airforcebase", "nyc": "newyork", "of": "", "the": "",
}

// words splits a name, without its case, accents and punctuation.
func words(name string) []string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case r == '\'' || r == '’' || unicode.Is(unicode.Mn, r):
			return -1
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return ' '
	}, norm.NFD.String(name))
	return strings.Fields(plain)
}

// key is the same for the spellings of a name. It has no spaces, for the Postal Service
// writes both "Mc Lean" and "Mcallen".
func key(name string) string {
	parts := words(name)
	for i, word := range parts {
		if full, ok := fullWords[word]; ok {
			parts[i] = full
		}
	}
	return strings.Join(parts, "")
}

// looseKeys returns the keys to try for a name that no town has as it is written.
func looseKeys(name string) []string {
	whole := key(name)
	keys := []string{whole + "township"}
	if parts := words(name); len(parts) > 1 {
		switch first, rest := parts[0], key(strings.Join(parts[1:], " ")); {
		case first == "pt":
			keys = append(keys, "port"+rest, "point"+rest)
		case parts[1] == "of" && strings.Contains(" city town township village borough ", " "+first+" "):
			keys = append(keys, rest)
		}
	}
	for _, kind := range []string{"chartertownship", "township", "borough", "village"} {
		if stem, ok := strings.CutSuffix(whole, kind); ok {
			return append(keys, stem+"township", stem)
		}
	}
	return keys
}

// abbreviates reports whether one key is another with letters left out after the first.
func abbreviates(short, long string) bool {
	if short[0] != long[0] {
		return false
	}
	for i := range len(long) {
		if short != "" && short[0] == long[i] {
			short = short[1:]
		}
	}
	return short == ""
}

// capitalised turns the table's "Mcallen" and "Mc Lean" into "McAllen" and "McLean".
func capitalised(name string) string {
	before, after, ok := strings.Cut(name, "Mc")
	if after = strings.TrimSpace(after); !ok || after == "" {
		return name
	}
	return before + "Mc" + strings.ToUpper(after[:1]) + after[1:]
}
