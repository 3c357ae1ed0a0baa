package truckvalue

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/testing/enginetest"
	"freightbid/policy"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newStudy(t *testing.T, episodes, seeds int, change func(*engine.Scenario)) *Study {
	scenario := enginetest.Scenario("tight")
	scenario.HorizonHours, scenario.FleetSize, scenario.LoadsPerHour = 30, 12, 5
	if change != nil {
		change(&scenario)
	}
	model := enginetest.Model(t, enginetest.Small(t), scenario, engine.Options{Dispatch: engine.FreeDispatch})
	trainer := must(policy.NewTrainer(model, policy.Settings{TrainingEpisodes: episodes}))
	s := &Study{
		Setup: trainer.Setup(0), Policy: must(policy.Find(policy.BuiltinFor(engine.FreeDispatch), policy.DispatchPolicy)),
		Net: must(trainer.DispatchNet(t.Context())), CheckMarkets: 2, CheckHours: []int{0, 12, 24},
	}
	for seed := range uint64(seeds) {
		s.Seeds = append(s.Seeds, seed)
	}
	return s
}

func TestPairedRunsBearOutTheEstimates(t *testing.T) {
	result, checked := must(newStudy(t, 3000, 100, nil).Run(t.Context())), 0
	for _, row := range result.Rows {
		if !row.checked() {
			continue
		}
		checked++
		if miss := math.Abs(row.Estimate.Value - row.Paired.Value); miss > 0.15*row.Paired.Value+1.5*row.Paired.HalfWidth {
			t.Errorf("%+v", row)
		}
	}
	if checked != 6 || len(result.Rows) != 3*30 || result.Rows[0].Market != "A" {
		t.Errorf("%d of %d rows were checked, and the first is %+v", checked, len(result.Rows), result.Rows[0])
	}
}

func TestAPairAtTheStartIsTwoWholeEpisodes(t *testing.T) {
	s := newStudy(t, 20, 9, nil)
	var gains []float64
	for _, seed := range s.Seeds {
		profit := func(instance engine.Instance) float64 {
			result, _ := enginetest.Play(t, instance, must(s.Policy.New(t.Context(), s.Setup, policy.Variant{})))
			return float64(result.Profit)
		}
		instance := s.Setup.Model().Instance(seed)
		market, _ := s.Setup.Model().Network().Market("A")
		gains = append(gains, profit(instance.WithTrucks(append(instance.Trucks(), engine.Truck{ID: 99, Market: market})))-profit(instance))
	}
	got, want := must(s.Run(t.Context())).Rows[0].Paired, Mean{stats.Mean(gains), paired.HalfWidth(gains)}
	if math.Abs(got.Value-want.Value) > 0.01 || math.Abs(got.HalfWidth-want.HalfWidth) > 0.01 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestNeitherWorkersNorTheTrucksCostChangeAValue(t *testing.T) {
	values := func(workers int, cost engine.Dollars) string {
		s := newStudy(t, 20, 9, func(s *engine.Scenario) { s.TruckDayCost = cost })
		s.Workers = workers
		return fmt.Sprintf("%.3v", must(s.Run(t.Context())).Rows)
	}
	if want, got := values(1, 0), values(3, 500); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestWithNoLoadWorthTakingATruckHasItsTerminalValue(t *testing.T) {
	s := newStudy(t, 2, 2, func(s *engine.Scenario) { s.FixedLoadCost = 1e6 })
	market, _ := s.Setup.Model().Network().Market("A")
	row := must(s.Run(t.Context())).Rows[12]
	if want := float64(s.Setup.Model().TerminalValue(market)); math.Abs(row.Paired.Value-want) > 0.01 {
		t.Errorf("got %+v, want %.2f", row, want)
	}
}

func TestCheckHours(t *testing.T) {
	for _, c := range []struct {
		given, want []int
		horizon     int
	}{{nil, []int{0, 12, 24, 36, 48, 60}, 72}, {nil, []int{0, 1}, 2}, {[]int{5, 1, 5}, []int{1, 5}, 6}} {
		if got := must(CheckHours(c.given, c.horizon)); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	if _, err := CheckHours([]int{6}, 6); !fault.IsInput(err) {
		t.Errorf("an hour past the horizon gave %v", err)
	}
}
