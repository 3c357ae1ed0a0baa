package roadvalue

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"freightbid/engine"
)

const (
	// Each trial is on about this many tenders, and the fluid program has as many.
	practiceTenders = 35_000
	// A larger fleet practises at this size, and a more thorough planner at this effort. The prices change little beyond them.
	mostTrucks, mostEffort = 2000, 4
	// The prices tried first, as shares of what a mean load earns in an hour on duty.
	firstRungs, mostRungs, rungShare = 5, 16, 0.2
)

// Train learns the values of a model from practice instances, at most a number of them for each trial.
func Train(ctx context.Context, model *engine.Model, episodes, workers int, progress func(done, total int)) (*Values, error) {
	model, err := practiceModel(model)
	if err != nil {
		return nil, err
	}
	t := &training{ctx: ctx, model: model, workers: workers, progress: progress}
	var tenders []engine.Tender
	for ; t.episodes < min(episodes, 2000) && len(tenders) < practiceTenders*9/10; t.episodes++ {
		tenders = append(tenders, model.Practice(uint32(t.episodes)).AllTenders()...)
	}
	if len(tenders) == 0 {
		return new(Values), nil
	}
	notices := make([]float64, len(tenders))
	for i := range tenders {
		notices[i] = notice(&tenders[i])
	}
	slices.Sort(notices)
	t.fluid, t.medianNotice = newFluid(model, tenders), notices[len(notices)/2]

	values, profit := t.priceHours(1)
	// The fluid program has every truck leave the place it comes to. With trucks to spare, or few days
	// to go, that overstates what places are worth.
	const half = 0.5
	byTrust := []float64{t.try(t.valuesAt(values.Hour, 0)), t.try(t.valuesAt(values.Hour, half)), profit}
	if trust := half * peak(byTrust); trust < 1 {
		values, _ = t.priceHours(trust)
	}
	if t.refine(values); progress != nil {
		progress(1, 1)
	}
	return values, t.err
}

type training struct {
	*fluid
	medianNotice float64
	ctx          context.Context
	model        *engine.Model
	episodes     int // in a trial
	workers      int
	progress     func(done, total int)
	tried        int
	err          error // the first
}

// valuesAt gives the other prices the values that suit otr.
func (t *training) valuesAt(hour, trust float64) *Values {
	const dock, notice, glutShare, replanned = 0.5, 1, 0.1, 0.15
	prices := Prices{Hour: hour, Dock: dock, Notice: notice, Glut: trust * glutShare * t.margin, Replanned: replanned}
	return &Values{Prices: prices, MedianNotice: t.medianNotice, Zones: t.solve(hour, trust)}
}

// priceHours climbs a ladder of prices while its last rung is its best. It also returns that rung's profit.
func (t *training) priceHours(trust float64) (*Values, float64) {
	rung := rungShare * t.margin / t.duty
	var profits []float64
	for len(profits) < firstRungs || len(profits) < mostRungs && slices.Index(profits, slices.Max(profits)) == len(profits)-1 {
		profits = append(profits, t.try(t.valuesAt(float64(len(profits))*rung, trust)))
	}
	return t.valuesAt(peak(profits)*rung, trust), slices.Max(profits)
}

// practiceModel cuts a model down to at most mostTrucks and mostEffort, and to a horizon that they can play quickly.
func practiceModel(model *engine.Model) (*engine.Model, error) {
	const fortnight = 14 * 24
	s, o := model.Scenario(), model.Options()
	if trucks := model.FleetSize(); trucks > mostTrucks {
		o.Scale = max(o.Scale*mostTrucks/float64(trucks), 0.001)
	}
	if perHour := s.LoadsPerHour * o.Scale; perHour*float64(s.HorizonHours) > practiceTenders {
		s.HorizonHours = min(s.HorizonHours, max(int(practiceTenders/perHour), fortnight))
		// A fleet that is offered far more than it can haul learns as well from a share of the market.
		if all := perHour * float64(s.HorizonHours); all > 4*practiceTenders {
			o.Scale = max(o.Scale*4*practiceTenders/all, 1/float64(max(s.FleetSize, 1)), 0.001)
		}
	}
	road := *s.Road
	road.Effort = min(road.Effort, mostEffort)
	s.Road, s.WarmUp, s.CoolDown = &road, 0, 0
	return engine.NewModel(model.Network(), s, o)
}

func (t *training) try(v *Values) float64 { return t.practise(v, v.Prices, 0) }

// practise returns the profit of some prices on one of the sets of instances.
func (t *training) practise(v *Values, prices Prices, set int) (total float64) {
	profits := make([]engine.Dollars, t.episodes)
	var group errgroup.Group
	group.SetLimit(t.workers)
	for i := range profits {
		group.Go(func() error {
			result, err := t.model.Practice(uint32(set*t.episodes+i)).Play(t.ctx, v.playerAt(prices, t.model), nil)
			profits[i] = result.Profit
			return err
		})
	}
	t.err = cmp.Or(t.err, group.Wait())
	for _, profit := range profits {
		total += float64(profit)
	}
	if t.tried++; t.progress != nil {
		t.progress(t.tried, max(t.tried+1, firstRungs+3+len(moves)*refiningRounds))
	}
	return total
}

// peak returns the place of the top of the parabola through the greatest value and its neighbours.
func peak(values []float64) float64 {
	i := slices.Index(values, slices.Max(values))
	if i == 0 || i == len(values)-1 {
		return float64(i)
	}
	rise, fall := values[i]-values[i-1], values[i]-values[i+1]
	return float64(i) + (rise-fall)/(2*(rise+fall))
}
