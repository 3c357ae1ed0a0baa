package marginal

import (
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
)

// BenchmarkPlayer plays whole episodes, each with a new player, as a run does.
func BenchmarkPlayer(b *testing.B) {
	model := enginetest.Model(b, enginetest.Published(b), enginetest.Scenario("tight"), engine.Options{})
	net := trainOn(b, model, 200)
	var seed uint64
	var latency float64
	for b.Loop() {
		player := NewPlayer(net)
		result, err := model.Instance(seed).Play(b.Context(), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
			score, feasible := player.Score(s)
			return engine.Decision{Accept: feasible && score >= 0}, nil
		}), nil)
		if err != nil {
			b.Fatal(err)
		}
		seed, latency = seed+1, latency+result.Latency.Mean
	}
	b.ReportMetric(latency/float64(seed), "ns/decision")
}
