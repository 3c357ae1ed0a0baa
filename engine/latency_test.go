package engine_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"freightbid/engine"
	"freightbid/internal/host/clock"
	"freightbid/internal/numeric/stats"
)

func TestPercentilesFallBetweenTheTicksOfACoarseClock(t *testing.T) {
	for name, tick := range map[string]float64{"Apple silicon": 125.0 / 3, "Windows": 100} {
		const reading = 15
		var elapsed float64
		coarse := clock.Calibrate(func() time.Duration {
			elapsed += reading
			return time.Duration(math.Floor(elapsed/tick) * tick)
		})
		random := rand.New(rand.NewPCG(1, 2))
		var times []float64
		player := engine.PolicyFunc(func(*engine.State) (engine.Decision, error) {
			spent := 6.2 * tick * math.Exp(0.4*random.NormFloat64())
			elapsed, times = elapsed+spent, append(times, spent+reading)
			return engine.Decision{}, nil
		})
		episode, err := small(t, wavy(), engine.Options{Scale: 30}).Instance(1).NewEpisode()
		if err != nil {
			t.Fatal(err)
		}
		result, err := engine.PlayBy(episode, t.Context(), coarse, player, nil)
		if err != nil {
			t.Fatal(err)
		}
		slices.Sort(times)
		got, want := result.Latency, engine.Latency{Mean: stats.Mean(times), P50: stats.Percentile(times, 0.5), P95: stats.Percentile(times, 0.95)}
		for _, ratio := range []float64{got.Mean / want.Mean, got.P50 / want.P50, got.P95 / want.P95} {
			if math.Abs(ratio-1) > 0.01 {
				t.Errorf("%s: got %+v of %d decisions, want %+v", name, got, len(times), want)
			}
		}
	}
}
