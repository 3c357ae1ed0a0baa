package report

import (
	"slices"

	"freightbid/internal/fault"
	"freightbid/internal/store/results"
)

// Latency is the time that a frontier goes by: "mean", "median" or "tail". If it is "",
// that is the mean in a run, and the tail in a study of latency.
type Latency string

// ParseLatency returns the named time.
func ParseLatency(name string) (Latency, error) {
	if names := []string{"mean", "median", "tail"}; !slices.Contains(names, name) {
		return "", fault.Unknown("time", name, names)
	}
	return Latency(name), nil
}

type runTime struct{ column, label string }

func (l Latency) inRuns() runTime {
	switch l {
	case "median":
		return runTime{"p50_latency_ms", "Median time to decide"}
	case "tail":
		return runTime{"p95_latency_ms", "95th percentile of the time"}
	}
	return runTime{"mean_latency_ms", "Mean time to decide"}
}

func (l Latency) inTimings() (of func(results.Timing) float64, label string) {
	switch l {
	case "mean":
		return func(r results.Timing) float64 { return r.Spreads[0].Mean }, "Mean time to decide"
	case "median":
		return func(r results.Timing) float64 { return r.Spreads[0].P50 }, "Median time to decide"
	}
	return func(r results.Timing) float64 { return r.Spreads[0].P99 }, "99th percentile of the time"
}
