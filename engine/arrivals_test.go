package engine_test

import (
	"math"
	"testing"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/testing/enginetest"
)

func steady(rate float64, hours int) engine.Scenario {
	s := enginetest.Scenario("tight")
	s.LoadsPerHour, s.HorizonHours, s.Waves = rate, hours, nil
	return s
}

func hourlyCounts(stream engine.Tenders, hours int) []float64 {
	counts := make([]float64, hours)
	for x := new(engine.Tender); stream.Next(x); {
		counts[int(x.Hour)]++
	}
	return counts
}

// checkRate allows the promised 2% and three deviations of a Poisson total.
func checkRate(t *testing.T, what string, total, want float64) {
	t.Helper()
	if math.Abs(total-want) > 0.02*want+3*math.Sqrt(want) {
		t.Errorf("%s: %v tenders, want about %v", what, total, want)
	}
}

func TestStreamsHaveTheStatedRate(t *testing.T) {
	const hours = 40_000
	for _, c := range []struct{ rate, scale float64 }{
		{0, 1}, {0.01, 1}, {0.1, 1}, {1, 1}, {3, 1}, {0.1, 30}, {14, 0.01}, {14, 0.1}, {400, 0.001}, {1400, 0.001},
	} {
		model := small(t, steady(c.rate, hours), engine.Options{Scale: c.scale})
		checkRate(t, "stream", hours*stats.Mean(hourlyCounts(model.Instance(1).Tenders(), hours)), c.rate*c.scale*hours)
	}
}

func TestEachPartOfAWaveHasItsRate(t *testing.T) {
	const hours = 15_000
	s := steady(14, hours)
	s.Waves = &engine.Waves{Period: 3, DefaultArrival: 1, DefaultPrice: 1, Segments: []engine.Segment{
		{Start: 1, End: 2, Arrival: 0.05, Price: 1}, {Start: 2, End: 3, Arrival: 0, Price: 1},
	}}
	var totals [3]float64
	for hour, count := range hourlyCounts(small(t, s, engine.Options{}).Instance(2).Tenders(), hours) {
		totals[hour%3] += count
	}
	for i, rate := range []float64{14, 0.7, 0} {
		checkRate(t, "wave", totals[i], rate*hours/3)
	}
}

func TestFuturesAndForecastsHaveTheStatedRate(t *testing.T) {
	const hours, replications = 100, 400
	state := firstState(t, small(t, steady(0.1, 1000), engine.Options{}).Instance(1))
	var sampler engine.Sampler
	var future, forecast float64
	for r := range replications {
		for state.Future(&sampler, r, hours, 10); sampler.Next(new(engine.Tender)); {
			future++
		}
		state.Forecast(&sampler, r, hours)
		for x := new(engine.Tender); sampler.Next(x); {
			if x.Hour > state.Tender.Hour {
				forecast++
			}
		}
	}
	checkRate(t, "future", future, 10*0.1*hours*replications)
	checkRate(t, "forecast", forecast, 0.1*hours*replications)
}

func TestPoissonArrivalsHaveTheirMeanAsVariance(t *testing.T) {
	const hours = 5000
	for _, mode := range []engine.Mode{engine.Native, engine.Reference} {
		for _, rate := range []float64{0.5, 25} {
			s := steady(rate, hours)
			s.Arrivals = engine.PoissonArrivals
			counts := hourlyCounts(small(t, s, engine.Options{Mode: mode}).Instance(3).Tenders(), hours)
			mean, deviation := stats.Mean(counts), stats.StdDev(counts)
			if math.Abs(mean-rate) > 3*math.Sqrt(rate/hours) || math.Abs(deviation*deviation/rate-1) > 0.1 {
				t.Errorf("%v at %v an hour: %.3f ± %.3f", mode, rate, mean, deviation)
			}
		}
	}
}

func TestReferenceModeDrawsTheMismatchThatItReports(t *testing.T) {
	const hours = 10_000
	s := steady(0.1, hours)
	mismatch, found := s.StreamMismatch(1)
	if !found || mismatch.Stated != 0.1 || math.Abs(mismatch.Gaussian-1.24) > 0.01 {
		t.Fatalf("got %+v, %v", mismatch, found)
	}
	counts := hourlyCounts(small(t, s, engine.Options{Mode: engine.Reference}).Instance(1).Tenders(), hours)
	checkRate(t, "reference", hours*stats.Mean(counts), hours*mismatch.Gaussian)
}

func TestMismatchesAreOnlyInHoursThatAreDrawn(t *testing.T) {
	s := steady(14, 72)
	s.Waves = &engine.Waves{Period: 168, Segments: []engine.Segment{{Start: 0, End: 80, Arrival: 1}}}
	if m, found := s.StreamMismatch(1); found {
		t.Errorf("the stream ends before the lull, but has %+v", m)
	}
	if m, found := s.FutureMismatch(1, 10, 72+18); !found || m.Hour != 80 || m.Stated != 0 {
		t.Errorf("futures reach the lull, but have %+v, %v", m, found)
	}
	if _, found := s.StreamMismatch(0.05); !found {
		t.Error("0.7 ± 0.67 tenders an hour is no mismatch")
	}
	s.Arrivals = engine.PoissonArrivals
	if m, found := s.StreamMismatch(0.05); found {
		t.Errorf("Poisson arrivals have %+v", m)
	}
}
