package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

// randomModel has lanes from a few miles to several days, and some that lose money.
func randomModel(t *testing.T, random *rand.Rand) *engine.Model {
	names := []string{"A", "B", "C", "D"}
	lanes := make([]engine.Lane, 1+random.IntN(12))
	for i := range lanes {
		miles, tons := 5*math.Pow(600, random.Float64()), 1+100*random.Float64()
		lanes[i] = engine.Lane{
			Origin: names[random.IntN(len(names))], Destination: names[random.IntN(len(names))],
			RateMidpoint: engine.Dollars(500 + miles*(2+3*random.Float64())), Scarcity: 1, Tons: tons, TonMiles: tons * miles / 1000,
		}
	}
	network, err := engine.NewNetwork("random", lanes, nil)
	if err != nil {
		t.Fatal(err)
	}
	scenario := enginetest.Scenario("tight")
	scenario.Penalty, scenario.Arrivals = 10.1, engine.Arrivals(random.IntN(2))
	if random.IntN(3) == 0 {
		scenario.Waves.Segments[0].OriginPrice = map[string]float64{lanes[0].Origin: 1.3}
	}
	if random.IntN(4) == 0 { // only some of these fit a tape
		scenario.Distributions = &engine.Distributions{Lead: engine.Quantiles{0, 3, 6, 40}, DeliverySlack: engine.Quantiles{-2, 10, 30}}
	}
	kernels := soa.Kernels()
	return enginetest.Model(t, network, scenario, engine.Options{
		Kernel: kernels[random.IntN(len(kernels))],
		Scale:  [...]float64{0.1, 1, 1, 3, 8}[random.IntN(5)],
		HOS:    engine.HOS(random.IntN(2)),
		Ablations: engine.Ablations{
			NoHOS: random.IntN(6) == 0, NoTimeWindows: random.IntN(5) == 0, NoPickupReach: random.IntN(6) == 0, NoYardDelays: random.IntN(6) == 0,
		},
	})
}

// A playout that expects no tenders plays on the fleet itself, and one that expects
// many takes the quick way.
func TestAPlayoutsTwoWaysGiveTheSameBits(t *testing.T) {
	var quick, slow engine.Playout // reused across models, as they may be
	compared := 0
	for seed := range uint64(80) {
		random := rand.New(rand.NewPCG(seed, 2))
		model, hours, futures := randomModel(t, random), [...]int{1, 18, 18, 19, 60}[seed%5], 1+random.IntN(3)
		values := func(p *engine.Playout, s *engine.State, tenders float64) (text string) {
			var fleet soa.Fleet
			a, _ := s.BranchSample(&fleet, soa.MaxTrucks)
			samplers := make([]engine.Sampler, futures)
			for i := range samplers {
				s.Future(&samplers[i], i, hours, 10)
			}
			p.Load(s, &fleet, &a, tenders)
			p.Branch(samplers)
			total := 0
			for accepted, more := p.Draw(); more; accepted, more = p.Draw() {
				total += accepted
				p.Play()
			}
			for i := range samplers {
				text += fmt.Sprintln(p.Values(i))
			}
			return fmt.Sprint(text, total)
		}
		enginetest.Play(t, model.Instance(seed), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
			if s.Index()%(1+2*model.FleetSize()) == 3 && s.Feasible() {
				if got, want := values(&quick, s, math.Inf(1)), values(&slow, s, 0); got != want {
					t.Fatalf("seed %d, decision %d: the quick way gives\n%s\nand the other\n%s", seed, s.Index(), got, want)
				}
				compared++
			}
			return engine.Decision{Accept: true}, nil
		}))
	}
	if compared < 60 {
		t.Errorf("only %d decisions were compared", compared)
	}
}
