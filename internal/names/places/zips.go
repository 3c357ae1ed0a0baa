package places

import (
	"bytes"
	"cmp"
	"compress/gzip"
	_ "embed"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A standing is how firmly a name belongs to a ZIP code.
type standing int

const (
	postal   standing = iota // the town that the Postal Service prefers; no two in a state share a name
	accepted                 // others that it takes in an address
	informal                 // hamlets, districts and nicknames
	standings
)

// A point is in thousandths of a degree, so that sums are exact on every processor.
type point struct{ latitude, longitude int }

// within compares a distance with some miles, at the scale of latitude 40. It only
// tells neighbours from strangers.
func (p point) within(miles int, q point) bool {
	north, east := 69*(p.latitude-q.latitude)/1000, 53*(p.longitude-q.longitude)/1000
	return north*north+east*east <= miles*miles
}

func (p point) place(name, state, label string) Place {
	return Place{name, float64(p.latitude) / 1000, float64(p.longitude) / 1000, LocalMiles, state, label}
}

type zipCode struct {
	digits, state string
	point
	ordinary bool              // in use for streets, not for post boxes or one firm
	names    [standings]string // each a list, parted by |
}

//go:embed zips.tsv.gz
var zipTable []byte

// zipCodes returns all the codes in order.
var zipCodes = sync.OnceValue(func() (codes []*zipCode) {
	table := must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(zipTable)))))
	for line := range strings.Lines(string(table)) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		at := point{must(strconv.Atoi(cells[2])), must(strconv.Atoi(cells[3]))}
		codes = append(codes, &zipCode{cells[0], cells[1], at, cells[4] == "1", [standings]string(cells[5:])})
	}
	return codes
})

func must[T any](value T, err error) T {
	if err != nil {
		panic("places: a built-in table is damaged: " + err.Error())
	}
	return value
}

// startingWith returns a five-digit code, or the codes of a three-digit area.
func startingWith(digits string) []*zipCode {
	codes := zipCodes()
	position := func(text string) int {
		i, _ := slices.BinarySearchFunc(codes, text, func(z *zipCode, text string) int { return cmp.Compare(z.digits, text) })
		return i
	}
	return codes[position(digits):position(digits+"~")]
}

// ordinary returns the ordinary codes, if there are any. The others often lie at
// the middle of their county.
func ordinary(codes []*zipCode) []*zipCode {
	if kept := slices.DeleteFunc(slices.Clone(codes), func(z *zipCode) bool { return !z.ordinary }); len(kept) > 0 {
		return kept
	}
	return codes
}

// median returns the median latitude and longitude of the ordinary codes.
func median(codes []*zipCode) point {
	var latitudes, longitudes []int
	for _, z := range ordinary(codes) {
		latitudes, longitudes = append(latitudes, z.latitude), append(longitudes, z.longitude)
	}
	middle := func(xs []int) int {
		slices.Sort(xs)
		return (xs[(len(xs)-1)/2] + xs[len(xs)/2]) / 2
	}
	return point{middle(latitudes), middle(longitudes)}
}

// mainTown returns the first code of the town that has the most of them.
func mainTown(codes []*zipCode) *zipCode {
	counts := map[string]int{}
	for _, z := range codes {
		counts[z.names[postal]]++
	}
	return slices.MaxFunc(codes, func(a, b *zipCode) int { return counts[a.names[postal]] - counts[b.names[postal]] })
}

const zipPattern = `(?:zip(?: code)?:? ?)?(?:(\d{4,5})[- ]?\d{4}|(\d{1,5})(?:xx)?)(?:\.0)?`

var zipAlone = regexp.MustCompile(`(?i)^` + zipPattern + `$`)

// zipDigits returns the five digits of a code or the three of an area, with the leading
// zeros that spreadsheets drop. One or two digits alone are a state's.
func zipDigits(text string) (string, bool) {
	m := zipAlone.FindStringSubmatch(text)
	if m == nil || len(strings.TrimSuffix(text, ".0")) < 3 {
		return "", false
	}
	digits := m[1] + m[2]
	if len(digits) <= 3 {
		return fmt.Sprintf("%03s", digits), true
	}
	return fmt.Sprintf("%05s", digits), true
}

func findZIP(digits string) (Place, *Error) {
	if codes := startingWith(digits); len(codes) > 0 {
		return zipPlace(digits, codes), nil
	}
	if area := digits[:3]; len(startingWith(area)) > 0 {
		return Place{}, &Error{hint: fmt.Sprintf(`there is no such ZIP code; its area is "ZIP %s"`, area)}
	}
	return Place{}, &Error{hint: "there is no such ZIP code or area"}
}

func zipPlace(digits string, codes []*zipCode) Place {
	town := mainTown(codes)
	return median(codes).place("ZIP "+digits, town.state, capitalised(town.names[postal]))
}
