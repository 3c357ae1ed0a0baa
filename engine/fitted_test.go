package engine_test

import (
	"math"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

func fitted() engine.Scenario {
	s := wavy()
	s.Arrivals = engine.PoissonArrivals
	s.Distributions = &engine.Distributions{
		PriceNoise: engine.Quantiles{1.2}, Lead: engine.Quantiles{0, 24, 240}, PickupWindow: engine.Quantiles{2, 24},
		DeliverySlack: engine.Quantiles{6}, DeliveryOpen: engine.Quantiles{2},
		DeadheadMiles: engine.Quantiles{19}, PickupDelay: engine.Quantiles{0}, DropoffDelay: engine.Quantiles{0.5},
	}
	return s
}

func TestSoloArrivalIsTheScheduleRules(t *testing.T) {
	// 1.35 h to load, and a rest of 10 h after every 11 h at the wheel but the last.
	for linehaul, want := range map[engine.Hours]engine.Hours{0: 6.35, 11: 17.35, 12: 28.35, 22: 38.35, 40: 76.35} {
		if got := engine.SoloArrival(5, linehaul); math.Abs(float64(got-want)) > 1e-9 {
			t.Errorf("a linehaul of %v h arrives at %v, want %v", linehaul, got, want)
		}
	}
}

func TestTendersFollowTheScenariosQuantiles(t *testing.T) {
	s := fitted()
	s.HorizonHours = 500
	for _, mode := range []engine.Mode{engine.Native, engine.Reference} {
		tenders := small(t, s, engine.Options{Mode: mode}).Instance(1).AllTenders()
		var withinADay, overFiveDays float64
		for _, x := range tenders {
			if lead := x.PickupEarliest - x.Hour; lead < 24 {
				withinADay++
			} else if lead > 132 {
				overFiveDays++
			}
			near := func(a, b engine.Hours) bool { return math.Abs(float64(a-b)) <= 2.0/soa.TicksPerHour }
			if !near(x.DeliveryLatest, engine.SoloArrival(x.PickupEarliest, x.Linehaul)+6) || !near(x.DeliveryEarliest+2, x.DeliveryLatest) ||
				x.PickupWindow < 2 || x.PickupWindow > 24 || x.Deadhead != 0.5 || x.Loading != 1 || x.Unloading != 1.5 {
				t.Fatalf("%v: %+v", mode, x)
			}
		}
		if n := float64(len(tenders)); math.Abs(withinADay/n-0.5) > 0.025 || math.Abs(overFiveDays/n-0.25) > 0.025 {
			t.Errorf("%v: of %v leads, %v are under 24 h and %v over 132 h; want a half and a quarter", mode, n, withinADay, overFiveDays)
		}
	}
}

func TestDistributionsThatAreLeftOutStayTheBenchmarks(t *testing.T) {
	s := wavy()
	s.HorizonHours = 2000
	benchmark := small(t, s, engine.Options{}).Instance(1).AllTenders()
	s.Distributions = &engine.Distributions{}
	own := small(t, s, engine.Options{}).Instance(2).AllTenders()
	checkSameDistributions(t, own, benchmark)
}

func TestFittedTendersReplayAsDrawn(t *testing.T) {
	forOptions(t, func(t *testing.T, options engine.Options) {
		checkCompleteKeeps(t, small(t, fitted(), options))
	})
}

func TestFittedFuturesDoNotAllocate(t *testing.T) {
	state := firstState(t, small(t, fitted(), engine.Options{}).Instance(1))
	sampler, x := new(engine.Sampler), new(engine.Tender)
	drawn := 0
	allocations := testing.AllocsPerRun(5, func() {
		for state.Future(sampler, 0, 18, 10); sampler.Next(x); {
			drawn++
		}
	})
	if allocations != 0 || drawn == 0 {
		t.Errorf("%v allocations for %d tenders", allocations, drawn)
	}
}

func TestBadQuantilesAreRefused(t *testing.T) {
	for want, lead := range map[string]engine.Quantiles{
		"lead_hours falls from 3 to 2": {1, 3, 2}, "lead_hours is -1": {-1}, "lead_hours is NaN": {math.NaN()},
		"the number of quantiles": make(engine.Quantiles, engine.MaxQuantiles+1),
	} {
		s := enginetest.Scenario("tight")
		s.Distributions = &engine.Distributions{Lead: lead}
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
