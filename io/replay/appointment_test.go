package replay

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/io/network"
	"freightbid/soa"
)

// served counts the tenders that the cell's first truck can serve in turn, by the plain rule.
func served(t *testing.T, c Cell) (count int) {
	t.Helper()
	truck := c.Trucks()[0]
	for _, tender := range c.AllTenders() {
		if trip := (soa.Rules{}).Schedule(truck, &tender.Job); trip.Outcome == soa.Served {
			truck, count = trip.Truck, count+1
		}
	}
	return count
}

// A truck that is free at some minute takes three loads back to back, each appointment
// at the very minute of its arrival. It serves all, but not if the last is a minute earlier.
func TestAppointmentsHoldToTheMinute(t *testing.T) {
	demo := must(network.Load(t.Context(), network.Source{})).Network
	random := rand.New(rand.NewPCG(1, 2))
	clock := func(minutes int) string { return fmt.Sprintf("%d:%02d", minutes/60, minutes%60) }
	for range 100 {
		now := random.IntN(600)
		fleet, log := "state,available_time\nTX,"+clock(now)+"\n", header+",deadhead_hours\n"
		var early string
		for range 3 {
			deadhead, miles := random.IntN(20), 5*(1+random.IntN(20)) // 5 miles take 6 minutes
			pickup := now + deadhead
			delivery := pickup + 60 + miles/5*6
			row := func(delivery int) string {
				return fmt.Sprintf("0,TX,TX,%d,900,%[2]s,%[2]s,%[3]s,%[3]s,%s\n", miles, clock(pickup), clock(delivery), clock(deadhead))
			}
			log, early, now = log+row(delivery), log+row(delivery-1), delivery+60
		}
		for text, want := range map[string]int{log: 3, early: 2} {
			r := must(Load(t.Context(), demo, save(t, text), save(t, fleet)))
			for _, mode := range []engine.Mode{engine.Native, engine.Reference} {
				if got := served(t, must(r.Cell(newModel(demo, "tight", mode), 1))); got != want {
					t.Fatalf("%s: served %d, want %d, of\n%s%s", mode, got, want, text, fleet)
				}
			}
		}
	}
}

// 0.0002 h is 0.2 ticks and 0.0006 h is 0.6, which rounds up; 3 s is 0.85, which rounds down.
func TestRoundingKeepsTendersInOrder(t *testing.T) {
	demo := must(network.Load(t.Context(), network.Source{})).Network
	const rest = ",TX,TX,50,900,1,2,3,9\n"
	r := must(Load(t.Context(), demo, save(t, header+"\n0.0002"+rest+"0.0006"+rest+"0:00:03"+rest), ""))
	var ticks []soa.Ticks
	for _, tender := range must(r.Cell(newModel(demo, "tight", engine.Native), 1)).AllTenders() {
		ticks = append(ticks, tender.Hour.Ticks())
	}
	if !slices.Equal(ticks, []soa.Ticks{0, 1, 1}) {
		t.Errorf("got %v", ticks)
	}
}
