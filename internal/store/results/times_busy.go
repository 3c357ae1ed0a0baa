package results

import (
	"fmt"

	"freightbid/internal/tabular/printtable"
)

// Busy reports whether the system took so great a share of a thread's time that its
// pauses, and not the policy, can set the 99th percentile.
func Busy(interrupted float64) bool { return interrupted > 0.02 }

// BusyWarning words what the rows' interrupted shares mean, or is empty if none is [Busy].
func BusyWarning(shares []float64) string {
	busy, worst := 0, 0.0
	for _, share := range shares {
		if Busy(share) {
			busy, worst = busy+1, max(worst, share)
		}
	}
	if busy == 0 {
		return ""
	}
	return fmt.Sprintf("The machine was busy during %d of %s: the system took up to %s of a thread's time. "+
		"Their means, tails and missed deadlines measure other programs too; medians suffer least. Repeat on an idle machine.",
		busy, printtable.Counted(len(shares), "measurement"), printtable.Percent(worst))
}

// Interrupted lists the rows' shares for [BusyWarning].
func Interrupted(rows []Timing) (shares []float64) {
	for _, r := range rows {
		if r.Spreads[0].Kind != Tenders {
			shares = append(shares, r.Interrupted)
		}
	}
	return shares
}
