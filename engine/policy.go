package engine

import "freightbid/soa"

// Policy decides on tenders. One value plays one episode at a time.
type Policy interface {
	// Decide answers the tender in the state. An error ends the episode.
	Decide(*State) (Decision, error)
}

// PolicyFunc makes a policy of a function.
type PolicyFunc func(*State) (Decision, error)

// Decide calls f.
func (f PolicyFunc) Decide(s *State) (Decision, error) { return f(s) }

// Finisher is a policy that wants to hear how its episode ended.
type Finisher interface {
	// Finish is called once, after the last tender. The state has no tender.
	Finish(*State, *Result) error
}

// Decision is a policy's answer.
type Decision struct {
	Accept bool
	Score  Dollars // what the policy thinks accepting is worth, for the trace
	Stage  Stage
	Truck  TruckChoice // see [Decision.WithTruck]

	// Go keeps a struct in registers only up to four fields. A fifth would slow every policy.
}

// TruckChoice is the truck that is to serve a tender. The zero value leaves that to the engine.
type TruckChoice struct {
	Named bool
	ID    int32
}

// Stage says which part of a policy made a decision.
type Stage uint8

// The stages.
const (
	Rule      Stage = iota // a policy that has no stages
	Surrogate              // the surrogate's prediction
	Guard                  // the surrogate would accept, but no truck can serve
	Rollout                // a lookahead
)

// String returns the name that the trace uses.
func (s Stage) String() string {
	if s > Rollout {
		return "other"
	}
	return [...]string{"rule", "surrogate", "feasibility_guard", "rollout"}[s]
}

// State is all that a policy may know at a decision, s. It holds no tender to
// come and no seed, and nothing reached through it can change the episode.
type State struct {
	Tender  Tender
	episode *Episode
}

// Model returns the scenario, the network and the market values.
func (s *State) Model() *Model { return s.episode.model }

// Index is the number of decisions made before this one.
func (s *State) Index() int { return s.episode.ledger.result.Seen }

// Probe returns the truck that would take the tender, if any can serve it.
func (s *State) Probe() (soa.Assignment, bool) {
	ok := s.episode.probe()
	return s.episode.assignment, ok
}

// Feasible reports whether some truck can serve the tender.
func (s *State) Feasible() bool { return s.episode.probe() }

// Idle is the number of trucks at the tender's origin that are free now, n_o.
func (s *State) Idle() int { return s.FreeBy(s.episode.tender.Origin, s.episode.tender.Hour) }

// FreeBy counts the trucks in a market that are free at or before an hour. Here and below,
// a truck is where its last booked load ends.
func (s *State) FreeBy(m Market, hour Hours) int {
	if b := s.episode.bookings; b != nil {
		return b.freeBy(m, hour)
	}
	return s.episode.fleet.FreeBy(m, hour)
}

// Count is the number of trucks in a market, busy ones too.
func (s *State) Count(m Market) int {
	if b := s.episode.bookings; b != nil {
		return b.freeBy(m, soa.MaxHour)
	}
	return s.episode.fleet.Count(m)
}

// Trucks appends a market's trucks to buf, in the order they joined it, or in the road
// model by id.
func (s *State) Trucks(m Market, buf []Truck) []Truck {
	if b := s.episode.bookings; b != nil {
		return b.trucksAt(m, buf)
	}
	return s.episode.fleet.Trucks(m, buf)
}

// Branch makes into a copy-on-write copy of the fleet to play on, valid until
// this decision ends. The assignment from Probe applies to it. Goroutines may
// call Branch at once, each with a fleet of its own. In the road model it panics:
// a fleet with bookings is no [soa.Fleet].
func (s *State) Branch(into *soa.Fleet) { into.Borrow(s.episode.marketFleet()) }

func (e *Episode) marketFleet() *soa.Fleet {
	if e.fleet == nil {
		panic(e.model.NeedMarkets("a branch of the fleet"))
	}
	return e.fleet
}

// Previous returns what became of the tender before this one, if there was one.
func (s *State) Previous() (Event, bool) { return s.episode.event, s.Index() > 0 }
