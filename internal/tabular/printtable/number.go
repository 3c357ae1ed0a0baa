package printtable

import (
	"math"
	"strconv"
	"strings"
)

// Missing is what the formatters print for NaN.
const Missing = "-"

// Number formats x with thousands separators: 1,273,395.14.
func Number(x float64, decimals int) string { return decorate("", x, decimals, "") }

// Count formats a whole number with thousands separators: 1,800.
func Count[N ~int | ~int32 | ~int64](n N) string {
	digits, negative := strings.CutPrefix(strconv.FormatInt(int64(n), 10), "-")
	if negative {
		return "-" + group(digits)
	}
	return group(digits)
}

// Counted formats a number of things whose plural ends in s: 1 truck, 1,800 trucks.
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}

// Dollars formats an amount to the dollar: $1,273,395 or -$40.
func Dollars(x float64) string { return decorate("$", x, 0, "") }

// Cents formats an amount of dollars to the cent: $1,273,395.14.
func Cents(x float64) string { return decorate("$", x, 2, "") }

// Percent formats a share, where 1 is the whole: 98.2%.
func Percent(share float64) string { return decorate("", 100*share, 1, "%") }

// Duration formats nanoseconds to three digits in a fitting unit: 12.3 µs.
func Duration(ns float64) string {
	if ns >= 0 && ns < 1 { // too quick for any clock
		return "<1 ns"
	}
	x, unit := ns, "ns"
	for _, larger := range []struct {
		name       string
		size, from float64 // in the unit before it
	}{{"µs", 1000, 999.5}, {"ms", 1000, 999.5}, {"s", 1000, 999.5}, {"min", 60, 120}, {"h", 60, 120}} {
		if math.Abs(x) < larger.from {
			break
		}
		x, unit = x/larger.size, larger.name
	}
	decimals := 0
	if size := math.Abs(x); size > 0 && size < 9.995 {
		decimals = 2
	} else if size > 0 && size < 99.95 {
		decimals = 1
	}
	return decorate("", x, decimals, " "+unit)
}

func decorate(prefix string, x float64, decimals int, suffix string) string {
	if math.IsNaN(x) {
		return Missing
	}
	digits := "inf"
	if !math.IsInf(x, 0) {
		digits = group(strconv.FormatFloat(math.Abs(x), 'f', decimals, 64))
	}
	if x < 0 && strings.Trim(digits, "0.") != "" { // what rounds to zero has no sign
		prefix = "-" + prefix
	}
	return prefix + digits + suffix
}

// group puts commas in the whole part of an unsigned number.
func group(digits string) string {
	whole, _, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Retention is [Percent] for a share of another's profit. A loss is no share of it.
func Retention(x float64) string {
	if x < 0 {
		return "a loss"
	}
	return Percent(x)
}
