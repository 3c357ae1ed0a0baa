package engine_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

// wavy is a scenario on the small network that uses every field of a wave.
func wavy() engine.Scenario {
	s := enginetest.Scenario("tight")
	s.Waves = &engine.Waves{Period: 12, DefaultArrival: 0.8, DefaultPrice: 0.4, Segments: []engine.Segment{
		{Start: 2, End: 5, Arrival: 1.6, Price: 1.2, OriginWeight: map[string]float64{"B": 3}, DestinationPrice: map[string]float64{"B": 1.1}},
		{Start: 4, End: 9.5, Arrival: 0.5, Price: 1, DestinationWeight: map[string]float64{"A": 0.4}, OriginPrice: map[string]float64{"C": 1.4}},
	}}
	return s
}

func small(t *testing.T, scenario engine.Scenario, options engine.Options) *engine.Model {
	return enginetest.Model(t, enginetest.Small(t), scenario, options)
}

func firstState(t *testing.T, instance engine.Instance) *engine.State {
	t.Helper()
	episode, err := instance.NewEpisode()
	if err != nil {
		t.Fatal(err)
	}
	state, ok := episode.Next()
	if !ok {
		t.Fatal("the stream is empty")
	}
	return state
}

// forOptions runs a subtest for both modes under each ablation.
func forOptions(t *testing.T, test func(*testing.T, engine.Options)) {
	for _, mode := range []engine.Mode{engine.Native, engine.Reference} {
		for _, off := range []engine.Ablations{{}, {NoPickupReach: true}, {NoTimeWindows: true}, {NoHOS: true}, {NoYardDelays: true}} {
			t.Run(fmt.Sprintf("%v/%+v", mode, off), func(t *testing.T) { test(t, engine.Options{Mode: mode, Ablations: off}) })
		}
	}
}

// distance is the two-sample Kolmogorov–Smirnov statistic, after allowing each
// value a tolerance for rounding.
func distance(a, b []float64, tolerance float64) float64 {
	slices.Sort(a)
	slices.Sort(b)
	below := func(xs []float64, x float64) float64 {
		i, _ := slices.BinarySearch(xs, x)
		return float64(i) / float64(len(xs))
	}
	worst := 0.0
	for i := 0; i < len(a); i += 20 {
		x := a[i]
		worst = max(worst, below(a, x)-below(b, x+tolerance), below(b, x-tolerance)-below(a, x))
	}
	return worst
}

func TestNativeTendersHaveTheReferenceDistributions(t *testing.T) {
	scenario := wavy()
	scenario.HorizonHours = 6000
	native := small(t, scenario, engine.Options{}).Instance(1).AllTenders()
	reference := small(t, scenario, engine.Options{Mode: engine.Reference}).Instance(1).AllTenders()
	checkSameDistributions(t, native, reference)
}

func checkSameDistributions(t *testing.T, native, reference []engine.Tender) {
	fields := map[string]func(*engine.Tender) float64{
		"hour of the period": func(x *engine.Tender) float64 { return math.Mod(float64(x.Hour), 12) },
		"lane":               func(x *engine.Tender) float64 { return float64(3*x.Origin + x.Destination) },
		"price":              func(x *engine.Tender) float64 { return float64(x.Price) },
		"profit":             func(x *engine.Tender) float64 { return float64(x.Profit) },
		"deadhead":           func(x *engine.Tender) float64 { return float64(x.Deadhead) },
		"loading":            func(x *engine.Tender) float64 { return float64(x.Loading) },
		"unloading":          func(x *engine.Tender) float64 { return float64(x.Unloading) },
		"pickup opens":       func(x *engine.Tender) float64 { return float64(x.PickupEarliest - x.Hour) },
		"pickup closes":      func(x *engine.Tender) float64 { return float64(x.PickupLatest - x.Hour) },
		"delivery opens":     func(x *engine.Tender) float64 { return float64(x.DeliveryEarliest - x.PickupEarliest) },
		"delivery closes":    func(x *engine.Tender) float64 { return float64(x.DeliveryLatest - x.Hour) },
	}
	critical := 1.95 * math.Sqrt(2/float64(len(native))) // at the 0.1% level
	for name, field := range fields {
		var a, b []float64
		for i := range native {
			a = append(a, field(&native[i]))
		}
		for i := range reference {
			b = append(b, field(&reference[i]))
		}
		if d := distance(a, b, 1.0/soa.TicksPerHour); d > critical {
			t.Errorf("%s: the distributions are %.4f apart, and chance allows %.4f", name, d, critical)
		}
	}
}

func TestScaleMultipliesTheMeanAndTheVariance(t *testing.T) {
	scenario := enginetest.Scenario("tight")
	scenario.HorizonHours = 2000
	model := small(t, scenario, engine.Options{Scale: 9})
	counts := make([]float64, scenario.HorizonHours)
	for stream, x := model.Instance(1).Tenders(), new(engine.Tender); stream.Next(x); {
		counts[int(x.Hour)]++
	}
	if mean, deviation := stats.Mean(counts), stats.StdDev(counts); math.Abs(mean-9*14) > 0.7 || math.Abs(deviation-3*3) > 0.5 {
		t.Errorf("%.2f ± %.2f tenders an hour, want 126 ± 9", mean, deviation)
	}
	if trucks := len(model.Instance(1).Trucks()); trucks != 630 {
		t.Errorf("%d trucks, want 630", trucks)
	}
}

func TestForecastFollowsTheTrueProcessToTheHorizon(t *testing.T) {
	scenario := enginetest.Scenario("scarce")
	scenario.HorizonHours = 4
	state := firstState(t, small(t, scenario, engine.Options{}).Instance(1))
	const replications = 2000
	var sampler engine.Sampler
	var perHour [4]float64
	for r := range replications {
		state.Forecast(&sampler, r, 100)
		for x := new(engine.Tender); sampler.Next(x); {
			perHour[int(x.Hour)] += 1.0 / replications
		}
	}
	for hour, want := range []float64{15, 16, 16, 16} { // one of the first hour's is on offer
		if math.Abs(perHour[hour]-want) > 0.25 {
			t.Errorf("hour %d has %.2f tenders, want %v", hour, perHour[hour], want)
		}
	}
}

func TestCompleteLeavesADrawnTenderAsItIs(t *testing.T) {
	forOptions(t, func(t *testing.T, options engine.Options) { checkCompleteKeeps(t, small(t, wavy(), options)) })
}

func checkCompleteKeeps(t *testing.T, model *engine.Model) {
	for _, drawn := range model.Instance(5).AllTenders() {
		read := drawn
		if err := model.Complete(&read); err != nil || read != drawn {
			t.Fatalf("%+v became %+v: %v", drawn, read, err)
		}
	}
}
