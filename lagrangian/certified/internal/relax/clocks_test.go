package relax

import (
	"math/rand/v2"
	"slices"
	"testing"

	"freightbid/soa"
)

// awkward draws hours up to a limit: any, or a round number, or one that misses
// a round number by about what the rule ignores.
func awkward(r *rand.Rand, limit float64) soa.Hours {
	if r.IntN(3) == 0 {
		return soa.Hours(r.Float64() * limit)
	}
	nudges := []float64{0, 0, 1e-15, -1e-15, 5e-10, -5e-10, 1.5e-9, -1.5e-9}
	hours := float64(r.IntN(int(2*limit)+1))/2 + nudges[r.IntN(len(nudges))]
	return soa.Hours(min(max(hours, 0), limit))
}

func awkwardJob(r *rand.Rand, hour soa.Hours) soa.Job {
	stage := []float64{3, 3, 3, 30}[r.IntN(4)]
	job := soa.Job{
		Hour: hour, Deadhead: awkward(r, stage), Loading: 1 + awkward(r, stage),
		Linehaul: awkward(r, 3*stage), Unloading: 1 + awkward(r, stage),
	}
	if r.IntN(300) == 0 {
		job.Linehaul = awkward(r, float64(soa.MaxDuration))
	}
	job.PickupEarliest = hour + awkward(r, 15)
	job.PickupLatest = job.PickupEarliest + awkward(r, 3*stage)
	job.DeliveryEarliest = job.PickupEarliest + job.Linehaul + awkward(r, 20)
	job.DeliveryLatest = job.DeliveryEarliest + job.Linehaul + awkward(r, 6*stage)
	return job
}

// This is the lemma on which the bound rests.
func TestSomePatternCoversEveryTrip(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	rules := []soa.Rules{{}, {}, {}, {}, {NoHOS: true}, {NoHOS: true, Rewind: true}}
	grids := []Grid{{Duty: 1.0 / 64, Dock: 1.0 / 64}, {Duty: 0.125, Dock: 1}, {Duty: 0.5, Dock: 0.5}, {Duty: 4, Dock: 4}, {Duty: 16, Dock: 16}}
	served := 0
	for range 300_000 {
		tr, grid := tracer{rules: rules[r.IntN(len(rules))]}, grids[r.IntN(len(grids))]
		hour := soa.Hours(r.IntN(2)*900_000) + awkward(r, 10)
		truck := soa.Truck{Free: hour - 2 + awkward(r, 8), Drive: awkward(r, driveLimit), Duty: awkward(r, dutyLimit)}
		job := awkwardJob(r, hour)
		trip := tr.rules.Schedule(truck, &job)
		if trip.Outcome != soa.Served {
			continue
		}
		served++
		start, want := float64(trip.Start), grid.binOf(&trip.Truck)
		covers := func(c restPattern) bool {
			return start <= c.latest && max(start+c.length, c.earliest)-slack <= float64(trip.Truck.Free) &&
				(tr.rules.NoHOS || slices.Contains(grid.cover(nil, c.clocks), want))
		}
		if patterns := tr.trace(grid.box(grid.binOf(&truck)), &job); !slices.ContainsFunc(patterns, covers) {
			t.Fatalf("under %+v on %+v, %+v serves %+v and ends as %+v, but the patterns are %+v", tr.rules, grid, truck, job, trip.Truck, patterns)
		}
	}
	if served < 100_000 {
		t.Errorf("only %d jobs were served", served)
	}
}

// Away from the edges, a point has just the pattern that the rule takes.
func TestAPointHasOnePattern(t *testing.T) {
	job := soa.Job{Deadhead: 0.5, PickupEarliest: 1, PickupLatest: 5, Loading: 1, Linehaul: 2, DeliveryEarliest: 3, DeliveryLatest: 20, Unloading: 1}
	for _, used := range []float64{0, 8, 8.9} {
		after := soa.Rules{}.Schedule(soa.Truck{Drive: soa.Hours(used), Duty: soa.Hours(used)}, &job).Truck
		patterns := new(tracer).trace(clocks{duty: span{used, used}}, &job)
		if len(patterns) != 1 {
			t.Fatalf("with %v hours used: %+v", used, patterns)
		}
		c := patterns[0]
		if c.earliest != float64(after.Free) || c.duty.high-c.duty.low > 1e-3 || c.duty.within(float64(after.Duty), float64(after.Duty)).empty() {
			t.Errorf("with %v hours used the pattern is %+v, want one to %+v", used, c, after)
		}
	}
}
