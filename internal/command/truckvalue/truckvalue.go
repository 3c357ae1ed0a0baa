// Package truckvalue is fbb truck-value: what one more truck is worth, by market and hour.
//
// A value net estimates that for every market and hour. Paired runs measure it for a few:
// an episode is stopped as the hour begins, and played to its end with and without a
// rested truck added to the market, on the same tenders.
package truckvalue

import (
	"cmp"
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/store/checkpoint"
	"freightbid/policy"
)

// Study says what to work out.
type Study struct {
	Setup  *policy.Setup
	Policy policy.Spec      // that runs the fleet
	Net    *policy.ValueNet // the policy's
	Seeds  []uint64

	// The paired runs cover this many of the markets with the most freight, at each of the hours.
	CheckMarkets int
	CheckHours   []int

	Workers     int
	Checkpoints string                // a folder, or ""
	Progress    func(done, total int) // may be nil
}

// Row is one market at one hour.
type Row struct {
	Market string
	Hour   int
	// Estimate is the net's, and Paired what the runs measured, or NaN where there were none.
	Estimate, Paired Mean
}

// Result holds a row for each market that freight leaves, by falling tons, and each hour.
type Result struct {
	Scenario, Policy string
	Seeds, Hours     int
	Rows             []Row
}

// CheckHours refuses an hour that a scenario does not have. For none it returns the
// start and five more, evenly spaced.
func CheckHours(hours []int, horizon int) ([]int, error) {
	const usual = 6
	if len(hours) == 0 {
		for i := range usual {
			hours = append(hours, i*horizon/usual)
		}
	}
	hours = slices.Compact(slices.Sorted(slices.Values(hours)))
	if last := hours[len(hours)-1]; last >= horizon {
		return nil, fault.Inputf("--check-hours has %d, but the scenario's hours are 0 to %d", last, horizon-1)
	}
	return hours, nil
}

// Run plays the seeds. Its result does not depend on the workers.
func (s *Study) Run(ctx context.Context) (*Result, error) {
	model := s.Setup.Model()
	markets, hours := origins(model.Network()), model.Scenario().HorizonHours
	state := struct {
		Seeds             int
		Estimates, Paired []tally
	}{}
	saved := checkpoint.In(s.Checkpoints, "truck-value")
	if found, err := saved.Load(&state); err != nil {
		return nil, err
	} else if !found {
		state.Estimates, state.Paired = make([]tally, len(markets)*hours), make([]tally, len(markets)*hours)
	}
	estimates, paired := state.Estimates, state.Paired
	// Seeds are tallied in order, a few at a time, so that memory does not grow with them.
	for seeds := range slices.Chunk(s.Seeds[state.Seeds:], 4*max(s.Workers, 1)) {
		draws := make([]*draw, len(seeds))
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(max(s.Workers, 1))
		for i, seed := range seeds {
			draws[i] = newDraw(s, markets, seed)
			group.Go(func() error { return draws[i].play(ctx) })
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		for _, d := range draws {
			for i := range estimates {
				estimates[i].add(d.estimates[i])
				paired[i].add(d.paired[i])
			}
		}
		if state.Seeds += len(seeds); s.Progress != nil {
			s.Progress(state.Seeds, len(s.Seeds))
		}
		if saved.Due() {
			if err := saved.Save(state); err != nil {
				return nil, err
			}
		}
	}
	result := &Result{Scenario: model.Scenario().Name, Policy: s.Policy.Name, Seeds: len(s.Seeds), Hours: hours}
	for i := range estimates {
		result.Rows = append(result.Rows, Row{model.Network().MarketName(markets[i/hours]), i % hours, estimates[i].mean(), paired[i].mean()})
	}
	return result, nil
}

// origins returns the markets that lanes leave, by falling tons.
func origins(network *engine.Network) (markets []engine.Market) {
	tons := map[engine.Market]float64{}
	for _, lane := range network.Lanes() {
		origin, _ := network.Market(lane.Origin)
		if _, seen := tons[origin]; !seen {
			markets = append(markets, origin)
		}
		tons[origin] += lane.Tons
	}
	slices.SortStableFunc(markets, func(a, b engine.Market) int { return cmp.Compare(tons[b], tons[a]) })
	return markets
}

// draw is the work on one seed.
type draw struct {
	*Study
	markets  []engine.Market
	instance engine.Instance
	// These are in the order of the result's rows.
	estimates, paired []float64
}

func newDraw(s *Study, markets []engine.Market, seed uint64) *draw {
	model := s.Setup.Model()
	rows := len(markets) * model.Scenario().HorizonHours
	return &draw{s, markets, model.Instance(seed), make([]float64, rows), slices.Repeat([]float64{math.NaN()}, rows)}
}

// play plays the episode, and stops to value its fleet as each hour begins.
func (d *draw) play(ctx context.Context) error {
	player, err := d.Policy.New(ctx, d.Setup, policy.Variant{})
	if err != nil {
		return err
	}
	tenders := d.instance.AllTenders()
	episode, err := d.instance.WithTenders(listOf(tenders)).NewEpisode()
	if err != nil {
		return err
	}
	model := d.Setup.Model()
	var fleet []engine.Truck
	for hour := 0; hour < model.Scenario().HorizonHours; {
		state, more := episode.Next()
		if more && int(state.Tender.Hour) < hour {
			decision, err := player.Decide(state)
			if err == nil {
				_, err = episode.Step(decision)
			}
			if err != nil {
				return err
			}
			continue
		}
		fleet = fleet[:0]
		for m := range model.Network().Markets() {
			fleet = state.Trucks(engine.Market(m), fleet)
		}
		if err := d.value(ctx, hour, fleet, tenders[state.Index():]); err != nil {
			return err
		}
		hour++
	}
	return nil
}

// value fills in an hour, given the fleet as it begins and the tenders to come.
func (d *draw) value(ctx context.Context, hour int, fleet []engine.Truck, tenders []engine.Tender) error {
	model := d.Setup.Model()
	hours, values := model.Scenario().HorizonHours, d.Net.TruckValues(model, fleet, hour)
	for i, m := range d.markets {
		d.estimates[i*hours+hour] = float64(values[m])
	}
	if d.CheckMarkets == 0 || !slices.Contains(d.CheckHours, hour) {
		return ctx.Err()
	}
	without, err := d.profit(ctx, fleet, tenders)
	if err != nil {
		return err
	}
	for i, m := range d.markets[:min(d.CheckMarkets, len(d.markets))] {
		added := engine.Truck{ID: int32(len(fleet)), Market: m, Free: engine.Hours(hour)}
		with, err := d.profit(ctx, append(fleet, added), tenders)
		if err != nil {
			return err
		}
		d.paired[i*hours+hour] = float64(with - without)
	}
	return nil
}

// profit is what a fleet earns from some tenders on, before the cost of its trucks.
func (d *draw) profit(ctx context.Context, fleet []engine.Truck, tenders []engine.Tender) (engine.Dollars, error) {
	player, err := d.Policy.New(ctx, d.Setup, policy.Variant{})
	if err != nil {
		return 0, err
	}
	result, err := d.instance.WithTrucks(fleet).WithTenders(listOf(tenders)).Play(ctx, player, nil)
	return result.Profit + d.Setup.Model().FleetCost(len(fleet)), err
}

// list is a stream of tenders in memory.
type list []engine.Tender

func listOf(tenders []engine.Tender) func() engine.Tenders {
	return func() engine.Tenders {
		l := list(tenders)
		return &l
	}
}

func (l *list) Next(t *engine.Tender) bool {
	if len(*l) == 0 {
		return false
	}
	*t, *l = (*l)[0], (*l)[1:]
	return true
}
