package roadvalue

import (
	"math"

	"freightbid/engine"
	"freightbid/internal/road"
	"freightbid/soa"
)

// Player is the policy in one episode.
type Player struct {
	prices       Prices
	medianNotice float64
	places       []float64
	balance      balance
	horizon      float64
	plan         road.Values
	// The places' values hold for the network's freight. They count by the share of the
	// tenders so far that came from its origins, which in a replayed log may be none.
	network  *engine.Network
	familiar int
	seen     int
	last     engine.Tender
}

// Player returns the policy for a model of the road.
func (v *Values) Player(model *engine.Model) *Player { return v.playerAt(v.Prices, model) }

func (v *Values) playerAt(prices Prices, model *engine.Model) *Player {
	// The planner chooses among trucks that it may yet move, so it takes only a share of their places' values.
	const planShare = 0.35
	s, layout := model.Scenario(), v.survey.of(v.Zones, model.Network())
	p := &Player{prices: prices, medianNotice: v.MedianNotice, places: layout.values, horizon: float64(s.HorizonHours), network: model.Network()}
	p.balance = balance{layout: layout, tendersADay: 24 * s.LoadsPerHour * model.Options().Scale}
	// A fleet far larger than the one that practised has surpluses that are not chance, and should shun them less.
	p.prices.Glut /= math.Sqrt(math.Sqrt(max(float64(model.FleetSize())/mostTrucks, 1)))
	p.plan.Weight = 1
	for _, value := range p.places {
		p.plan.Place = append(p.plan.Place, planShare*value/max(float64(s.CostPerMile), 0.01))
	}
	return p
}

// PlanValues is what [engine.Episode.Follow] looks for.
func (p *Player) PlanValues() *road.Values { return &p.plan }

// Decide accepts at a score of zero or more.
func (p *Player) Decide(s *engine.State) (engine.Decision, error) {
	const unservable = -5000
	isNew := s.Index() >= p.seen
	if event, ok := s.Previous(); ok && isNew && event.TenderID == p.last.ID && event.Outcome == soa.Served {
		p.Booked(&p.last)
	}
	d := engine.Decision{Score: unservable}
	if s.Feasible() {
		forgiven := engine.Dollars(p.prices.Replanned) * (s.Tender.Profit - s.Profit())
		d.Score = s.Profit() + engine.Dollars(forgiven) - p.cost(&s.Tender, p.horizon)
		d.Accept = d.Score >= 0
	}
	// This comes last, so that the plan is the same whether or not someone looked at it first.
	if isNew {
		if p.seen, p.last = p.seen+1, s.Tender; !p.network.DeadEnd(s.Tender.Origin) {
			p.familiar++
		}
		p.plan.Weight = float64(p.familiar) / float64(p.seen)
	}
	return d, nil
}

// Booked takes note of a promised load. Decide does that for the loads of an episode.
func (p *Player) Booked(t *engine.Tender) {
	from, to := span(t)
	p.balance.add(t.Origin, from, -1)
	p.balance.add(t.Destination, to, 1)
}

func dutyHours(t *engine.Tender) float64 { return float64(t.Loading + t.Linehaul + t.Unloading) }

func notice(t *engine.Tender) float64 { return float64(max(t.PickupEarliest-t.Hour, 0)) }

// span is about when a tender holds a truck.
func span(t *engine.Tender) (from, to float64) {
	from = float64(t.PickupEarliest)
	return from, max(float64(t.DeliveryEarliest+t.Unloading), from+dutyHours(t))
}

// cost is what the tender's truck could have earned otherwise. Hours after the last
// pickup are worth nothing, and places are worth less and less over the last two days.
func (p *Player) cost(t *engine.Tender, horizon float64) engine.Dollars {
	const lastPickupBefore, fadeHours, toNextPickup = 6, 48, 4
	end := horizon - lastPickupBefore
	from, to := span(t)
	value := func(m engine.Market, hour float64) float64 {
		return float64((p.places[m] - float64(p.prices.Glut*p.balance.at(m, hour))) * min(max((end-hour)/fadeHours, 0), 1))
	}
	hours := float64(t.Linehaul) + float64(p.prices.Dock*float64(t.Loading+t.Unloading))
	hours *= min(max((end-from)/(to+toNextPickup-from), 0), 1)
	early := (notice(t) - p.medianNotice) / (notice(t) + p.medianNotice + 1) // from −1 to 1
	price := p.prices.Hour * max(1+float64(p.prices.Notice*early), 0)
	return engine.Dollars(float64(price*hours) + float64(p.plan.Weight*(value(t.Origin, from)-value(t.Destination, to))))
}

// Lasting returns the policy's cost of a tender's truck when no horizon is in sight.
func (p *Player) Lasting(t *engine.Tender) engine.Dollars { return p.cost(t, 2*float64(soa.MaxHour)) }
