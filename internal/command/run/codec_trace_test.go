package run

import (
	"math"
	"testing"

	"freightbid/engine"
	"freightbid/soa"
)

func TestDecisionsOfBothJournalVersionsDecode(t *testing.T) {
	want := decisionRow{
		Event:       engine.Event{TenderID: 4, Decision: engine.Decision{Accept: true, Score: 2}, Outcome: soa.NoTruck},
		Explanation: engine.Explanation{Reason: engine.WrongTruck, BreakEven: 900}, namedTruckID: "blue",
	}
	var out codec
	out.decision(&want)
	// Version 1's row for tender 5, accepted with a score of 2 in 7 ns, and no truck.
	version1 := []byte{10, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0x40, 0, 2 * byte(soa.NoTruck), 14}

	var got decisionRow
	in := codec{data: append(out.data, version1...), decoding: true}
	if in.decision(&got); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	in.decision(&got)
	if got.TenderID != 5 || got.Decision != want.Decision || got.Latency != 7 || in.short || len(in.data) > 0 ||
		got.Reason != engine.NoReason || !math.IsNaN(float64(got.BreakEven)) || got.namedTruckID != "" {
		t.Errorf("version 1's row gave %+v", got)
	}
}
