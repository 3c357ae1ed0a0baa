package stats

import (
	"math"
	"strconv"
)

// Round returns what printing x with decimals >= 0 places and parsing it back
// gives: the value that a reader of a CSV table sees.
func Round(x float64, decimals int) float64 {
	const exactPowers = 22 // of ten, in a float64
	if decimals <= exactPowers {
		// The product's rounding can reach a tie but never cross one, and
		// dividing two exact numbers rounds just as parsing does.
		scale := math.Pow10(decimals)
		scaled := float64(x * scale)
		whole := math.RoundToEven(scaled)
		if math.Abs(scaled) < 1<<52 && math.Abs(scaled-whole) != 0.5 {
			return whole / scale
		}
	}
	// Whatever FormatFloat prints, ParseFloat accepts.
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimals, 64), 64)
	return rounded
}
