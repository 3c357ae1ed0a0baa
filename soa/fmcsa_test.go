package soa

import (
	"fmt"
	"strings"
	"testing"
)

// day writes stretches as each activity and the hour at which it ends.
func day(stretches []Stretch) string {
	var parts []string
	for _, s := range stretches {
		parts = append(parts, fmt.Sprint(s.Activity, " ", s.End))
	}
	return strings.Join(parts, ", ")
}

// The cases are worked by hand. Each dock takes an hour, and the truck is free at hour 0.
func TestLegalSchedules(t *testing.T) {
	type clocks [4]Hours // drive, duty, since a break, week
	type window [2]Hours
	open := window{0, 500}
	for _, c := range []struct {
		name                     string
		before                   clocks
		hour, deadhead, linehaul Hours
		pickup, delivery         window
		want                     string
		after                    clocks
	}{
		{"a rested driver leaves late", clocks{}, 0, 1, 2, window{5, 6}, open,
			"idle 4, deadhead 5, loading 6, linehaul 8, unloading 9", clocks{3, 5, 0, 5}},
		{"an open window counts idling and waiting", clocks{1, 2, 0, 2}, 1, 1, 2, window{4, 6}, open,
			"idle 1, deadhead 2, wait 4, loading 5, linehaul 7, unloading 8", clocks{4, 10, 0, 7}},
		{"ten hours idle are a rest", clocks{11, 14, 0, 14}, 10, 1, 2, window{0, 11}, open,
			"idle 10, deadhead 11, loading 12, linehaul 14, unloading 15", clocks{3, 5, 0, 19}},
		{"finishes a rest begun before the offer", clocks{9, 12, 0, 12}, 6, 1, 5, window{9, 13}, open,
			"rest 10, deadhead 11, loading 12, linehaul 17, unloading 18", clocks{6, 8, 0, 20}},
		{"rests on the way if the pickup cannot wait", clocks{9, 9, 0, 9}, 0, 1, 2, window{0, 5}, open,
			"deadhead 1, loading 2, linehaul 3, rest 13, linehaul 14, unloading 15", clocks{1, 2, 0, 14}},
		{"ends on every limit, and unloads past them", clocks{2, 4, 0, 60}, 0, 1, 8, window{0, 5}, open,
			"deadhead 1, loading 2, linehaul 10, unloading 11", clocks{11, 14, 0, 70}},
		{"loads past the window", clocks{1, 13, 0, 13}, 0, 1, 2, window{0, 5}, open,
			"deadhead 1, loading 2, rest 12, linehaul 14, unloading 15", clocks{2, 3, 0, 18}},
		{"a break that saves a rest", clocks{}, 0, 1, 10, open, open,
			"deadhead 1, loading 2, linehaul 10, break 10.5, linehaul 12.5, unloading 13.5", clocks{11, 13.5, 0, 13}},
		{"no break that saves nothing", clocks{}, 0, 1, 12, open, open,
			"deadhead 1, loading 2, linehaul 10, rest 20, linehaul 24, unloading 25", clocks{4, 5, 0, 15}},
		{"idling counts towards a break", clocks{8, 8, 7.5, 8}, 0.25, 1, 2, window{0, 5}, open,
			"break 0.5, deadhead 1.5, loading 2.5, linehaul 4.5, unloading 5.5", clocks{11, 13.5, 0, 13}},
		{"34 hours idle are a restart", clocks{5, 8, 0, 70}, 34, 1, 2, window{0, 35}, open,
			"idle 34, deadhead 35, loading 36, linehaul 38, unloading 39", clocks{3, 5, 0, 5}},
		{"finishes a restart that the job needs", clocks{5, 8, 0, 68}, 30, 1, 2, window{0, 36}, open,
			"restart 34, deadhead 35, loading 36, linehaul 38, unloading 39", clocks{3, 5, 0, 5}},
		{"restarts on the way", clocks{0, 0, 0, 67}, 0, 1, 2, window{0, 5}, open,
			"deadhead 1, loading 2, linehaul 3, restart 37, linehaul 38, unloading 39", clocks{1, 2, 0, 2}},
		{"stretches a wait into a rest", clocks{}, 0, 4, 8, window{12, 15}, open,
			"deadhead 4, rest 14, loading 15, linehaul 23, unloading 24", clocks{8, 10, 0, 14}},
		{"stretches a wait into a restart", clocks{0, 0, 0, 60}, 0, 4, 8, window{30, 40}, open,
			"deadhead 4, restart 38, loading 39, linehaul 47, unloading 48", clocks{8, 10, 0, 10}},
		{"a long wait to deliver is a rest", clocks{}, 0, 1, 2, open, window{14, 20},
			"deadhead 1, loading 2, linehaul 4, wait 14, unloading 15", clocks{0, 1, 0, 5}},
		{"a window that closed while idle", clocks{1, 13, 0, 13}, 2, 1, 2, window{0, 10.5}, open, "pickup_window_miss", clocks{}},
		{"a week that runs out", clocks{0, 0, 0, 67}, 0, 1, 2, window{0, 5}, window{0, 37.5}, "delivery_window_miss", clocks{}},
	} {
		job := Job{
			Hour: c.hour, Deadhead: c.deadhead, Loading: 1, Linehaul: c.linehaul, Unloading: 1,
			PickupEarliest: c.pickup[0], PickupLatest: c.pickup[1], DeliveryEarliest: c.delivery[0], DeliveryLatest: c.delivery[1],
		}
		truck := Truck{Drive: c.before[0], Duty: c.before[1], SinceBreak: c.before[2], Week: c.before[3]}
		trip, stretches := Rules{FMCSA: true}.Stretches(truck, &job, nil)
		got, after := day(stretches), clocks{trip.Truck.Drive, trip.Truck.Duty, trip.Truck.SinceBreak, trip.Truck.Week}
		if trip.Outcome != Served {
			got = trip.Outcome.String()
		}
		if got != c.want || after != c.after {
			t.Errorf("%s:\ngot  %s, with %v\nwant %s, with %v", c.name, got, after, c.want, c.after)
		}
	}
}

func TestStretchesAddUpToTheTrip(t *testing.T) {
	for seed := range uint64(100) {
		w := newWorld(seed, Scalar)
		if w.config.Exact {
			continue
		}
		for range 200 {
			w.now = w.upTo(50)
			truck, job := w.truck(0, 0), w.job()
			trip, stretches := w.config.Rules.Stretches(truck, &job, nil)
			if trip != w.config.Rules.Schedule(truck, &job) {
				t.Fatalf("seed %d: keeping the stretches changed the trip to %+v", seed, trip)
			}
			now, spent := truck.Free, [Idling + 1]Hours{}
			for _, s := range stretches {
				if s.Start != now || s.End <= now || s.Activity.OnDuty() && s.Start < job.Hour {
					t.Fatalf("seed %d, %+v, %+v: %v", seed, truck, job, stretches)
				}
				now, spent[s.Activity] = s.End, spent[s.Activity]+s.End-s.Start
			}
			stages := [...]Hours{job.Deadhead, job.Linehaul, job.Loading, job.Unloading}
			if trip.Outcome == Served && (now != trip.Truck.Free || [4]Hours(spent[:4]) != stages) {
				t.Fatalf("seed %d, %+v, %+v: %s", seed, truck, job, day(stretches))
			}
		}
	}
}
