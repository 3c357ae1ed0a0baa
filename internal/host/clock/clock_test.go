package clock

import (
	"math"
	"testing"
	"time"
)

func TestCalibrateFindsTheStepAndTheCost(t *testing.T) {
	for name, c := range map[string]struct {
		tick, cost, step float64
		coarse           bool
	}{
		"Linux":               {1, 24, 24, false},
		"Apple silicon":       {125.0 / 3, 15, 125.0 / 3, true},
		"performance counter": {100, 23, 100, true},
		"Windows' own":        {15.625e6, 200, 15.625e6, true},
	} {
		var elapsed float64
		readings := 0
		got := Calibrate(func() time.Duration {
			if readings++; readings%100_003 == 50 {
				elapsed += 30_000 // an interrupt
			}
			elapsed += c.cost
			return time.Duration(math.Floor(elapsed/c.tick) * c.tick)
		})
		if math.Abs(got.Step/c.step-1) > 0.001 || math.Abs(got.Cost/c.cost-1) > 0.01 || got.Coarse != c.coarse || (got.Tick() > 0) != c.coarse {
			t.Errorf("%s: got %+v", name, got)
		}
		if elapsed > max(5*c.tick, 1e6) {
			t.Errorf("%s: calibrating took %v", name, time.Duration(elapsed))
		}
	}
}

func TestACounterIsConvertedAfterAYearOfUptime(t *testing.T) {
	const year = 365 * 24 * time.Hour
	for _, perSecond := range []int64{10_000_000, 24_000_000, 3_000_000_000} {
		if got, want := fromCounter(int64(year.Seconds())*perSecond+perSecond/8, perSecond), year+125*time.Millisecond; got != want {
			t.Errorf("at %d Hz got %v, want %v", perSecond, got, want)
		}
	}
}

func TestTheSystemsClockMovesAndAllocatesNothing(t *testing.T) {
	before := Now()
	time.Sleep(time.Millisecond)
	if c := System(); c.Now() <= before || c.Step <= 0 || c.Cost <= 0 || testing.AllocsPerRun(100, func() { Now() }) != 0 {
		t.Errorf("got %+v", c)
	}
}
