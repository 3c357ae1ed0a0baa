package states

import (
	"regexp"
	"strings"
)

var zipCode = regexp.MustCompile(`^(?i)(?:zip ?)?(?:(\d{1,5})(?:[- ]\d{4}|xx)?|(\d{4,5})\d{4})(?:\.0)?$`)

// ZIP returns the five digits of a ZIP code or the three of an area, with any leading
// zeros that a spreadsheet has dropped.
func ZIP(text string) (digits string, ok bool) {
	m := zipCode.FindStringSubmatch(text)
	if m == nil {
		return "", false
	}
	digits, length := m[1]+m[2], 5
	if len(digits) <= 3 {
		length = 3
	}
	return strings.Repeat("0", length-len(digits)) + digits, true
}

// ZIPArea names the market of a ZIP code's three-digit area, as freight rates go by
// those. The digits alone could be taken for a state's FIPS code.
func ZIPArea(digits string) string { return "ZIP " + digits[:3] }
