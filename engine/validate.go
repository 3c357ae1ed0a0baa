package engine

import (
	"strconv"

	"freightbid/internal/fault"
)

const (
	maxFactor = 1e6
	// maxMiles keeps every drive within soa.MaxDuration.
	maxMiles = 100_000
)

// within refuses NaN too.
func within[T ~int | ~float64](name string, x, low, high T) error {
	if x >= low && x <= high {
		return nil
	}
	plain := func(x T) string { return strconv.FormatFloat(float64(x), 'f', -1, 64) }
	return fault.Inputf("%s is %v, expected %s to %s", name, x, plain(low), plain(high))
}

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
