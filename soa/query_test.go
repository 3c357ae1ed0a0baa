package soa

import "testing"

func exampleJob() Job {
	return Job{
		Hour: 20, Deadhead: 1, Loading: 2, Linehaul: 4, Unloading: 1.5,
		PickupEarliest: 23, PickupLatest: 27, DeliveryEarliest: 28, DeliveryLatest: 40,
	}
}

func TestTheQuerysExample(t *testing.T) {
	job := exampleJob()
	var q query
	q.set(&job, Rules{})
	for i, got := range []Ticks{q.pickupFrom, q.pickupBy, q.deliverFrom, q.deliverBy, q.driven, q.worked, q.end} {
		if want := []Hours{2, 6, 1, 13, 5, 6.5, 28.5}[i]; got.Hours() != want {
			t.Errorf("figure %d is %v, want %v", i, got.Hours(), want)
		}
	}
	finish := q.finish(Hours(21).Ticks(), Hours(3).Ticks(), Hours(9).Ticks())
	trip := Rules{}.Schedule(Truck{Free: 21, Drive: DriveLimit - 3, Duty: DutyLimit - 9}, &job)
	if finish.Hours() != 12 || trip.Truck.Free != 40.5 {
		t.Errorf("the closed form gives %v and the plain rule %v, want 12 and 40.5", finish.Hours(), trip.Truck.Free)
	}
}

func TestTheBoundsExample(t *testing.T) {
	job := exampleJob()
	var q query
	q.set(&job, Rules{})
	for drive, want := range map[Hours]Hours{4: 12, 6: 2} {
		box := node{
			low:  point{byFree: Hours(21).Ticks(), byDrive: Hours(2).Ticks(), byDuty: Hours(5).Ticks()},
			high: point{byFree: Hours(25).Ticks(), byDrive: drive.Ticks(), byDuty: Hours(9).Ticks()},
		}
		if got := box.bound(&q).finish().Hours(); got != want {
			t.Errorf("with up to %v hours to drive the bound is %v, want %v", drive, got, want)
		}
	}
}

// Without windows a backlog grows far beyond the range of a lane.
func TestABacklogOfWeeksEqualsThePlainRule(t *testing.T) {
	forWorlds(t, 20, func(t *testing.T, w *world) {
		w.config.Rules.NoWindows = true
		fleet, plain := w.fleets(t, 1+w.IntN(200))
		w.play(t, fleet, plain, 1500)
		checkSame(t, "fleet", fleet, plain)
	})
}
