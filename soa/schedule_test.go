package soa

import "testing"

// The cases are worked by hand. Every job is offered at hour 0, to a truck free then.
func TestSchedule(t *testing.T) {
	type window [2]Hours
	for _, c := range []struct {
		name                                   string
		rules                                  Rules
		drive, duty                            Hours
		deadhead, loading, linehaul, unloading Hours
		pickup, delivery                       window
		outcome                                Outcome
		free, driveAfter, dutyAfter            Hours
		rests                                  int
	}{
		{"waits twice", Rules{}, 0, 0, 1, 1, 2, 1, window{3, 5}, window{7, 9}, Served, 8, 3, 5, 0},
		{"arrives as both windows close", Rules{}, 0, 0, 1, 1, 2, 1, window{0, 1}, window{0, 4}, Served, 5, 3, 5, 0},
		{"ends on both limits without a rest", Rules{}, 8, 9, 1, 1, 2, 1, window{0, 5}, window{0, 9}, Served, 5, 11, 14, 0},
		{"rests on the deadhead", Rules{}, 10.5, 11, 1, 1, 2, 1, window{0, 11}, window{0, 30}, Served, 15, 2.5, 4.5, 1},
		{"that rest misses the pickup", Rules{}, 10.5, 11, 1, 1, 2, 1, window{0, 10.5}, window{0, 30}, PickupMiss, 0, 0, 0, 0},
		{"rests while loading", Rules{}, 0, 12.5, 1, 1, 2, 1, window{0, 5}, window{0, 30}, Served, 15, 2, 3.5, 1},
		{"rests while unloading", Rules{}, 0, 9.5, 1, 1, 2, 1, window{0, 5}, window{0, 4}, Served, 15, 0, 0.5, 1},
		{"rests three times on a long haul", Rules{}, 0, 0, 1, 1, 40, 1, window{0, 5}, window{0, 72}, Served, 73, 8, 9, 3},
		{"those rests miss the delivery", Rules{}, 0, 0, 1, 1, 40, 1, window{0, 5}, window{0, 71}, DeliveryMiss, 0, 0, 0, 0},
		{"a ten-hour wait is a rest", Rules{}, 9, 9, 1, 1, 2, 1, window{11, 12}, window{0, 30}, Served, 15, 2, 4, 0},
		{"no windows", Rules{NoWindows: true}, 0, 0, 1, 1, 2, 1, window{30, 30}, window{0, 0}, Served, 5, 3, 5, 0},
		{"no hours of service", Rules{NoHOS: true}, 0, 0, 1, 1, 40, 1, window{0, 5}, window{0, 72}, Served, 43, 0, 0, 0},
		{"the reference's rewind", Rules{NoHOS: true, Rewind: true}, 0, 0, 4, 1, 2, 1, window{1, 5}, window{3, 72}, Served, 4, 0, 0, 0},
	} {
		job := Job{
			Deadhead: c.deadhead, Loading: c.loading, Linehaul: c.linehaul, Unloading: c.unloading,
			PickupEarliest: c.pickup[0], PickupLatest: c.pickup[1], DeliveryEarliest: c.delivery[0], DeliveryLatest: c.delivery[1],
		}
		want := Trip{Outcome: c.outcome, Rests: c.rests, Truck: Truck{Free: c.free, Drive: c.driveAfter, Duty: c.dutyAfter}}
		if got := c.rules.Schedule(Truck{Drive: c.drive, Duty: c.duty}, &job); got != want {
			t.Errorf("%s: got %+v, want %+v", c.name, got, want)
		}
	}
}
