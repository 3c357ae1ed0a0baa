package rollout

import (
	"math"
	"reflect"
	"testing"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

func newTeacher(t testing.TB, config Config) *Teacher {
	t.Helper()
	teacher, err := NewTeacher(config)
	if err != nil {
		t.Fatal(err)
	}
	return teacher
}

func smallModel(t testing.TB, options engine.Options) *engine.Model {
	return enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), options)
}

// plainScore is the teacher as the benchmark states it, with no batching or tapes.
func plainScore(s *engine.State) engine.Dollars {
	first, ok := s.Probe()
	if !ok || s.Idle() == 0 {
		return engine.Dollars(math.Inf(-1))
	}
	model, score := s.Model(), s.Tender.Profit
	for r := range 5 {
		for _, sign := range []engine.Dollars{-1, 1} {
			var fleet soa.Fleet
			var future engine.Sampler
			s.Branch(&fleet)
			if sign > 0 {
				fleet.Apply(&first)
			}
			s.Future(&future, r, 18, 10)
			value := engine.Dollars(0)
			for x, a := new(engine.Tender), new(soa.Assignment); future.Next(x); {
				switch {
				case model.BidScore(x) < 0:
				case fleet.Best(&x.Job, a):
					fleet.Apply(a)
					value += x.Profit
				default:
					value -= model.Scenario().Penalty
				}
			}
			score += sign * (value + model.FleetValue(&fleet)) / 5
		}
	}
	return score
}

func TestScoreIsThePlainScore(t *testing.T) {
	for _, scale := range []float64{1, 4} { // within one block, and through the index
		teacher, rollouts := newTeacher(t, Config{}), 0
		check := func(s *engine.State) (engine.Decision, error) {
			if s.Index()%int(5*scale*scale) > 0 {
				return engine.Decision{Accept: s.Index()%3 == 0}, nil
			}
			got, want := teacher.Score(s), plainScore(s)
			if got != want && !(math.Abs(float64(got-want)) < 1e-6) {
				t.Fatalf("scale %v, decision %d: the score is %v, want %v", scale, s.Index(), got, want)
			}
			if !math.IsInf(float64(got), -1) {
				rollouts++
			}
			return engine.Decision{Accept: got >= 0}, nil
		}
		enginetest.Play(t, smallModel(t, engine.Options{Scale: scale}).Instance(1), engine.PolicyFunc(check))
		if rollouts < 10 {
			t.Errorf("scale %v: only %d rollouts were compared", scale, rollouts)
		}
	}
}

func TestKernelsAndWorkersChangeNothing(t *testing.T) {
	for scale, decisions := range map[float64]int{1: 300, 10: 10} {
		var want []engine.Event
		for i, kernel := range append(soa.Kernels(), soa.Auto) {
			instance := smallModel(t, engine.Options{Kernel: kernel, Scale: scale}).Instance(7).WithLimit(decisions)
			_, events := enginetest.Play(t, instance, newTeacher(t, Config{Workers: 1 + i}))
			if want == nil {
				want = events
			} else if !reflect.DeepEqual(events, want) {
				t.Errorf("scale %v: %v with %d workers decides differently", scale, kernel, 1+i)
			}
		}
	}
}

type oneTender struct{ engine.Tender }

func (o *oneTender) Next(t *engine.Tender) bool {
	*t = o.Tender
	return true
}

// On one fleet and tender the score is a random variable of the seed. Tuning must
// leave its mean and its variance as they are in reference mode.
func TestNativeScoreHasTheReferenceMeanAndVariance(t *testing.T) {
	network, scenario := enginetest.Published(t), enginetest.Scenario("tight")
	var trucks []engine.Truck
	var tender engine.Tender
	warmUp := func(s *engine.State) (engine.Decision, error) {
		if s.Idle() > 0 && s.Feasible() {
			tender, trucks = s.Tender, trucks[:0]
			for m := range engine.Market(network.Markets()) {
				trucks = s.Trucks(m, trucks)
			}
		}
		return engine.Decision{Accept: s.Index()%2 == 0}, nil
	}
	enginetest.Play(t, enginetest.Model(t, network, scenario, engine.Options{}).Instance(1).WithLimit(300), engine.PolicyFunc(warmUp))

	// Each estimate is a mean over seeds, with its squared standard error.
	type estimate struct{ value, squaredError float64 }
	of := func(xs []float64) estimate {
		return estimate{stats.Mean(xs), stats.StdDev(xs) * stats.StdDev(xs) / float64(len(xs))}
	}
	moments := func(mode engine.Mode, seeds int) [2]estimate {
		model, teacher := enginetest.Model(t, network, scenario, engine.Options{Mode: mode}), newTeacher(t, Config{})
		var scores, squares []float64
		for seed := range uint64(seeds) {
			instance := model.Instance(seed).WithTrucks(trucks).WithTenders(func() engine.Tenders { return &oneTender{tender} })
			_, events := enginetest.Play(t, instance.WithLimit(1), teacher)
			scores = append(scores, float64(events[0].Decision.Score))
		}
		mean := of(scores)
		for _, score := range scores {
			squares = append(squares, (score-mean.value)*(score-mean.value))
		}
		return [2]estimate{mean, of(squares)}
	}
	native, reference := moments(engine.Native, 6000), moments(engine.Reference, 2000)
	for i, name := range []string{"mean", "variance"} {
		z := (native[i].value - reference[i].value) / math.Sqrt(native[i].squaredError+reference[i].squaredError)
		t.Logf("%s: native %.0f, reference %.0f, z = %.2f", name, native[i].value, reference[i].value, z)
		if !(math.Abs(z) < 3) {
			t.Errorf("the %s differs by %.1f standard errors", name, z)
		}
	}
}

func TestDecisionsDoNotAllocate(t *testing.T) {
	for _, options := range []engine.Options{{}, {Mode: engine.Reference}, {HOS: engine.FMCSA}} {
		episode, err := smallModel(t, options).Instance(1).NewEpisode()
		if err != nil {
			t.Fatal(err)
		}
		teacher := newTeacher(t, Config{})
		// AllocsPerRun calls this once to warm up, and then counts one whole run.
		allocations := testing.AllocsPerRun(1, func() {
			for range 200 {
				state, _ := episode.Next()
				decision, _ := teacher.Decide(state)
				if _, err := episode.Step(decision); err != nil {
					t.Fatal(err)
				}
			}
		})
		if allocations != 0 {
			t.Errorf("%+v: %v allocations in 200 decisions", options, allocations)
		}
	}
}

func TestBadSizesAreRefused(t *testing.T) {
	for _, config := range []Config{{Replications: -1}, {Hours: 20_000}, {Rate: math.NaN()}} {
		if _, err := NewTeacher(config); err == nil {
			t.Errorf("%+v was accepted", config)
		}
	}
}

func TestASampleOfTheWholeFleetIsTheTeacher(t *testing.T) {
	for _, mode := range []engine.Mode{engine.Native, engine.Reference} {
		instance := smallModel(t, engine.Options{Mode: mode}).Instance(3).WithLimit(60)
		_, want := enginetest.Play(t, instance, newTeacher(t, Config{}))
		for trucks, same := range map[int]bool{69: false, 70: true, 1000: true} {
			if _, got := enginetest.Play(t, instance, newTeacher(t, Config{Trucks: trucks})); reflect.DeepEqual(got, want) != same {
				t.Errorf("%v mode, a sample of %d from 70 trucks: the same decisions is %v", mode, trucks, !same)
			}
		}
	}
}

func TestASampledDecisionDoesTheSameWorkInAnyFleet(t *testing.T) {
	assignments := func(scale float64) float64 {
		teacher := newTeacher(t, Config{Trucks: 70})
		teacher.Phases = new(Phases)
		enginetest.Play(t, smallModel(t, engine.Options{Scale: scale}).Instance(3).WithLimit(200), teacher)
		return float64(teacher.Phases.Assignments) / float64(teacher.Phases.Rollouts)
	}
	if small, large := assignments(1), assignments(500); !(math.Abs(large/small-1) < 0.02) {
		t.Errorf("a rollout makes %.0f assignments with 70 trucks, and %.0f with 35,000", small, large)
	}
}
