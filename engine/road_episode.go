package engine

import (
	"cmp"
	"maps"
	"slices"

	"freightbid/internal/road"
	"freightbid/soa"
)

// bookings is an episode's fleet in the road model.
type bookings struct {
	episode *Episode
	plan    *road.Plan
	// reviewed counts the tenders for which the plan has had its review. That waits until
	// the policy first looks at the fleet, so that it counts in the decision's time.
	reviewed   int
	addedMiles Miles // by the tender last probed
	// tenders holds the booked ones until their trucks set off; the plan knows each by
	// its place here.
	tenders []Tender
	vacant  []int32
}

func (e *Episode) newBookings(trucks []Truck) *bookings {
	m, r := e.model, e.model.scenario.Road
	config := road.Config{Atlas: m.network.atlas, Rules: m.Rules(), Kernel: m.options.Kernel, Reach: float64(r.Reach), Effort: r.Effort}
	return &bookings{episode: e, plan: road.NewPlan(config, trucks)}
}

// AddedEmptyMiles is what booking the tender would add to the empty miles of the fleet's
// plan, which can be less than nothing. In the benchmark it is the tender's own deadhead.
// It is zero if the tender is not feasible.
func (s *State) AddedEmptyMiles() Miles {
	switch e := s.episode; {
	case !e.probe():
		return 0
	case e.bookings != nil:
		return e.bookings.addedMiles
	default:
		return e.tender.DeadheadMiles
	}
}

// Profit is what serving the tender would earn, once its empty miles are paid for.
func (s *State) Profit() Dollars {
	e := s.episode
	if e.bookings == nil {
		return s.Tender.Profit
	}
	return s.Tender.Profit - e.model.emptyCost(s.AddedEmptyMiles())
}

// current returns the plan as of the pending tender.
func (b *bookings) current() *road.Plan {
	if e := b.episode; e.pending && b.reviewed == e.ledger.result.Seen {
		b.reviewed++
		b.plan.Advance(e.tender.Hour, b.driven)
	}
	return b.plan
}

func (b *bookings) probe(a *soa.Assignment) bool {
	fit, ok := b.current().Fit(&b.episode.tender.Job)
	*a, b.addedMiles = soa.Assignment{Before: fit.Before, After: fit.After}, Miles(fit.AddedMiles)
	return ok
}

// step carries out an answer, and books the tender if it is served.
func (b *bookings) step(event *Event) {
	e, plan := b.episode, b.current()
	if event.Outcome != soa.Served {
		return
	}
	event.Before, event.Truck = e.assignment.Before, e.assignment.After
	event.Reward, event.AddedEmptyMiles = e.tender.Profit-e.model.emptyCost(b.addedMiles), b.addedMiles
	if len(b.vacant) == 0 {
		b.tenders, b.vacant = append(b.tenders, Tender{}), append(b.vacant, int32(len(b.tenders)))
	}
	place := b.vacant[len(b.vacant)-1]
	b.tenders[place], b.vacant = e.tender, b.vacant[:len(b.vacant)-1]
	plan.Book(place)
	e.reached.add(e.tender.Destination)
}

func (b *bookings) loadOf(leg road.Leg) Load {
	t, miles := &b.tenders[leg.Load], Miles(leg.EmptyMiles)
	return Load{Tender: t, Truck: leg.Before, Job: leg.Job, EmptyMiles: miles, Profit: t.Profit - b.episode.model.emptyCost(miles)}
}

func (b *bookings) driven(leg road.Leg) {
	load := b.loadOf(leg)
	b.episode.enter(&load)
	b.vacant = append(b.vacant, leg.Load)
}

func (b *bookings) finish() {
	b.plan.Finish(b.driven)
	b.episode.probed, b.episode.feasible = true, false
}

// addBooked enters the loads still to be driven in a copy of the episode's ledger.
func (b *bookings) addBooked(l *ledger) {
	l.nextDay = maps.Clone(l.nextDay)
	b.plan.Booked(func(leg road.Leg) {
		load := b.loadOf(leg)
		l.addLoad(&load, b.plan.Rules)
	})
}

func (b *bookings) freeBy(m Market, hour Hours) (n int) {
	b.current().EndingAt(m, func(t *Truck) {
		if t.Free <= hour {
			n++
		}
	})
	return n
}

func (b *bookings) trucksAt(m Market, buf []Truck) []Truck {
	from := len(buf)
	b.current().EndingAt(m, func(t *Truck) { buf = append(buf, *t) })
	slices.SortStableFunc(buf[from:], func(a, b Truck) int { return cmp.Compare(a.ID, b.ID) })
	return buf
}

// guide is a policy that tells the road model's planner what trucks are worth.
type guide interface {
	// PlanValues returns the values to plan by, or nil if all places are alike.
	PlanValues() *road.Values
}

// Follow has the planner take its values from a policy that has some, as value_policy does. [Episode.Play] calls it.
func (e *Episode) Follow(policy Policy) {
	if g, ok := policy.(guide); ok && e.bookings != nil {
		e.bookings.plan.Values = g.PlanValues()
	}
}
