package soa

import (
	"math"
	"testing"
)

func TestBadTrucksAreRefused(t *testing.T) {
	nan := Hours(math.NaN())
	for _, truck := range []Truck{{Market: 1}, {Free: nan}, {Free: MaxHour + 1}, {Drive: nan}, {Duty: -0.5}} {
		if _, err := NewFleet(1, []Truck{truck}, Config{}); err == nil {
			t.Errorf("%+v was accepted", truck)
		}
	}
}

func TestTimeOffBeforeHourZeroCountsAndSpentClocksForceARest(t *testing.T) {
	// The job takes 5 hours from setting off, and may start at any time.
	job := Job{PickupLatest: 99, DeliveryLatest: 99, Deadhead: 1, Loading: 1, Linehaul: 2, Unloading: 1}
	legal := Rules{FMCSA: true}
	for name, c := range map[string]struct {
		rules Rules
		truck Truck
		done  Hours
	}{
		"a whole restart":            {legal, Truck{Free: -62, Drive: 10, Duty: 13, Week: 68}, 5},
		"most of a restart":          {legal, Truck{Free: -30, Drive: 10, Duty: 13, Week: 68}, 4 + 5},
		"a whole rest":               {legal, Truck{Free: -10, Drive: 11, Duty: 14, Week: 40}, 5},
		"most of a rest":             {legal, Truck{Free: -8, Drive: 11, Duty: 14, Week: 40}, 2 + 5},
		"a window that has run on":   {legal, Truck{Free: -7, Drive: 2, Duty: 7}, 3 + 5},
		"past the 14th hour":         {legal, Truck{Drive: 9, Duty: 14.5, Week: 40}, 10 + 5},
		"past 70 hours":              {legal, Truck{Week: 73}, 34 + 5},
		"past 8 hours at the wheel":  {legal, Truck{SinceBreak: 8.5}, 10 + 5},
		"idling, in the benchmark":   {Rules{}, Truck{Free: -62, Drive: 11, Duty: 14}, 10 + 5},
		"past 11, in the benchmark":  {Rules{}, Truck{Drive: 12, Duty: 12}, 10 + 5},
		"no hours of service at all": {Rules{NoHOS: true}, Truck{Free: -3, Drive: 12, Duty: 15}, 5},
	} {
		fleet, err := NewFleet(1, []Truck{c.truck}, Config{Rules: c.rules})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if a := new(Assignment); !fleet.Best(&job, a) || a.After.Free != c.done {
			t.Errorf("%s: free again at hour %v, want %v", name, a.After.Free, c.done)
		}
	}
}
