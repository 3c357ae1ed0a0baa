package marginal

import (
	"math"

	"freightbid/engine"
	"freightbid/soa"
)

// The other trucks of a market are counted in bins, by how long they are still busy
// and how tired they will be. A stored net depends on these widths, so they do not
// follow the limits of the schedule rule.
var (
	// waitWidths are in whole hours until a truck is free: 0, 1 to 2, 3 to 4, and so
	// on. The last bin also takes all longer waits.
	waitWidths = [...]int{1, 2, 2, 2, 3, 4, 5, 8, 1}
	// workWidths are in whole hours that a truck can still work: 0, 1 to 2, 3 to 5,
	// and so on up to a fresh clock.
	workWidths = [...]int{1, 2, 3, 2, 3, 4}

	// The same as tables by the hour, which spare a search at every decision.
	waitBinAt, workBinAt = waitTable(), binTable(workWidths[:])
)

const (
	waitBins, fatigueBins = len(waitWidths), len(workWidths)
	bins                  = waitBins * fatigueBins
)

// binTable returns the bin of each hour.
func binTable(widths []int) (table []uint8) {
	for bin, hours := range widths {
		for range hours {
			table = append(table, uint8(bin))
		}
	}
	return table
}

// waitTable is indexed by a wait as a signed byte. Clamping each wait to the bins' own
// range would take two branches that are hard to predict.
func waitTable() (table [256]uint8) {
	binAt := binTable(waitWidths[:])
	for hours := range math.MaxInt8 + 1 {
		table[hours] = binAt[min(hours, len(binAt)-1)]
	}
	return table
}

func waitBin(hours int) int {
	if hours != int(int8(hours)) {
		hours = min(max(hours, 0), math.MaxInt8)
	}
	return int(waitBinAt[uint8(hours)])
}

// fatigueBin is 0 for the freshest trucks.
func fatigueBin(t *engine.Truck) int { return fatigueBins - 1 - int(workBinAt[workLeft(t)]) }

// workLeft is the whole hours of duty that a truck has before it must rest. An hour
// at the wheel comes with about two on duty.
func workLeft(t *engine.Truck) int {
	return min(2*int(soa.DriveLimit-t.Drive), int(soa.DutyLimit-t.Duty))
}
