package roadvalue

import (
	"freightbid/engine"
	"freightbid/internal/road"
)

// Player is the policy in one episode.
type Player struct {
	hour    float64
	places  []float64
	horizon float64
	plan    road.Values
	// The places' values hold for the network's freight. They count by the share of the
	// tenders so far that came from its origins, which in a replayed log may be none.
	network  *engine.Network
	familiar int
	seen     int
}

// Player returns the policy for a model of the road.
func (v *Values) Player(model *engine.Model) *Player {
	// The planner chooses among trucks that it may yet move, so it takes half of their places' values.
	const planShare = 0.5
	s := model.Scenario()
	p := &Player{hour: v.Hour, places: v.placesIn(model.Network()), horizon: float64(s.HorizonHours), network: model.Network()}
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
	d := engine.Decision{Score: unservable}
	if s.Feasible() {
		d.Score = s.Profit() - engine.Dollars(p.opportunityCost(&s.Tender))
		d.Accept = d.Score >= 0
	}
	// This comes last, so that the plan is the same whether or not someone looked at it first.
	if s.Index() >= p.seen {
		if p.seen++; !p.network.DeadEnd(s.Tender.Origin) {
			p.familiar++
		}
		p.plan.Weight = float64(p.familiar) / float64(p.seen)
	}
	return d, nil
}

func dutyHours(t *engine.Tender) float64 { return float64(t.Loading + t.Linehaul + t.Unloading) }

// opportunityCost is what the truck could have earned otherwise. Hours after the last
// pickup are worth nothing, and places are worth less and less over the last two days.
func (p *Player) opportunityCost(t *engine.Tender) float64 {
	const lastPickupBefore, fadeHours, toNextPickup = 6, 48, 12
	end := p.horizon - lastPickupBefore
	from := float64(t.PickupEarliest)
	to := max(float64(t.DeliveryEarliest+t.Unloading), from+dutyHours(t))
	fade := func(hour float64) float64 { return min(max((end-hour)/fadeHours, 0), 1) }
	before := min(max((end-from)/(to+toNextPickup-from), 0), 1)
	place := float64(p.places[t.Origin]*fade(from)) - float64(p.places[t.Destination]*fade(to))
	return float64(p.hour*dutyHours(t)*before) + float64(p.plan.Weight*place)
}

// Lasting returns the policy's cost of a tender's truck when no horizon is in sight.
func (p *Player) Lasting(t *engine.Tender) engine.Dollars {
	return engine.Dollars(float64(p.hour*dutyHours(t)) + p.places[t.Origin] - p.places[t.Destination])
}
