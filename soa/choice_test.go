package soa

import (
	"cmp"
	"slices"
	"testing"
)

// candidates lists the states after a job, as the assignment rule orders them.
func (p plainFleet) candidates(job *Job) (afters []Truck) {
	for _, truck := range p.markets[job.Origin] {
		if trip := p.rules.Schedule(truck, job); trip.Outcome == Served {
			afters = append(afters, trip.Truck)
		}
	}
	slices.SortStableFunc(afters, func(a, b Truck) int { return cmp.Compare(a.Free, b.Free) })
	return afters
}

func afters(assignments []Assignment) (trucks []Truck) {
	for _, a := range assignments {
		trucks = append(trucks, a.After)
	}
	return trucks
}

func TestAnyTruckCanBeListedAndNamed(t *testing.T) {
	forWorlds(t, 30, func(t *testing.T, w *world) {
		size := w.size() + 1
		fleet, plain := w.fleets(t, size)
		for range 60 {
			job := w.job()
			want := plain.candidates(&job)
			if got := afters(fleet.Candidates(&job, 0, nil)); !slices.Equal(got, want) {
				t.Fatalf("job %+v:\ngot  %v\nwant %v", job, got, want)
			}
			limit := 1 + w.IntN(40)
			some := afters(fleet.Candidates(&job, limit, nil))
			if len(some) > limit || len(want) > 0 && some[0] != want[0] ||
				fleet.Count(job.Origin) <= triesPerCandidate*limit && len(some) != min(limit, len(want)) {
				t.Fatalf("%d of %d candidates under a limit of %d: %v", len(some), len(want), limit, some)
			}
			for i, truck := range some {
				if !slices.Contains(want, truck) || slices.Contains(some[:i], truck) {
					t.Fatalf("%+v is listed twice, or cannot serve the job", truck)
				}
			}

			id := int32(w.IntN(size))
			var a Assignment
			outcome, known := fleet.Try(id, &job, &a)
			trip := Trip{Outcome: NoTruck}
			at := slices.IndexFunc(plain.markets[job.Origin], func(truck Truck) bool { return truck.ID == id })
			if at >= 0 {
				trip = plain.rules.Schedule(plain.markets[job.Origin][at], &job)
			}
			if !known || outcome != trip.Outcome || a.After != trip.Truck {
				t.Fatalf("truck %d: got %v %+v, want %+v", id, outcome, a.After, trip)
			}
			if outcome == Served {
				fleet.Apply(&a)
				plain.markets[job.Origin] = slices.Delete(plain.markets[job.Origin], at, at+1)
				plain.markets[job.Destination] = append(plain.markets[job.Destination], a.After)
			}
			w.play(t, fleet, plain, 2)
		}
		checkSame(t, "fleet", fleet, plain)
		if _, known := fleet.Try(int32(size), new(Job), new(Assignment)); known {
			t.Error("a truck that the fleet lacks is known")
		}
	})
}
