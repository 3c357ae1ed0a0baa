package engine

import (
	"slices"

	"freightbid/internal/fault"
	"freightbid/soa"
)

// Dispatch says who picks the truck for an accepted tender.
type Dispatch uint8

const (
	// RuleDispatch is the benchmark: the truck that would finish first takes the load.
	RuleDispatch Dispatch = iota
	// FreeDispatch lets a policy name the truck, with [Decision.WithTruck]. An
	// accept that names none gets the rule's.
	FreeDispatch
)

// String returns the name that [ParseDispatch] reads.
func (d Dispatch) String() string {
	if d == FreeDispatch {
		return "free"
	}
	return "rule"
}

// ParseDispatch returns the named way of dispatching.
func ParseDispatch(name string) (Dispatch, error) {
	names := []string{RuleDispatch.String(), FreeDispatch.String()}
	if i := slices.Index(names, name); i >= 0 {
		return Dispatch(i), nil
	}
	return RuleDispatch, fault.Unknown("dispatch", name, names)
}

// WithTruck returns the decision with a truck named, which needs [FreeDispatch].
// Accepting with a truck that cannot serve the tender costs the penalty, and
// naming one that does not exist ends the episode with an error.
func (d Decision) WithTruck(id int32) Decision {
	d.Truck = TruckChoice{Named: true, ID: id}
	return d
}

// Candidates appends to buf the trucks that can serve the tender, each with its
// state afterwards. The first is the rule's. A limit of zero lists them all; see
// [soa.Fleet.Candidates] for others. It allocates only to grow buf. The road model has
// only its planner's choice.
func (s *State) Candidates(limit int, buf []soa.Assignment) []soa.Assignment {
	if e := s.episode; !e.probe() {
		return buf
	} else if e.bookings == nil {
		return e.fleet.Candidates(&e.tender.Job, limit, buf)
	}
	return append(buf, s.episode.assignment)
}

// Try returns what would become of the tender if one truck were named for it. The
// assignment holds if the outcome is [soa.Served]. A truck that is in another
// market, or does not exist, gives [soa.NoTruck], as do all in the road model.
func (s *State) Try(id int32) (a soa.Assignment, outcome soa.Outcome) {
	if !s.episode.pending || s.episode.bookings != nil {
		return a, soa.NoTruck
	}
	outcome, _ = s.episode.fleet.Try(id, &s.episode.tender.Job, &a)
	return a, outcome
}

// assign finds what a decision makes of the pending tender, and its truck if any.
func (e *Episode) assign(d *Decision, a *soa.Assignment) (soa.Outcome, error) {
	if d.Truck.Named {
		if e.bookings != nil {
			return 0, fault.Inputf("tender %d: the policy named a truck, but in the road model the planner picks it", e.tender.ID)
		}
		if e.model.options.Dispatch != FreeDispatch {
			return 0, fault.Inputf("tender %d: the policy named a truck, but in the benchmark the engine picks it; use --dispatch free", e.tender.ID)
		}
		outcome, known := e.fleet.Try(d.Truck.ID, &e.tender.Job, a)
		if !known {
			return 0, fault.Inputf("tender %d: the policy named truck %d, which the fleet does not have", e.tender.ID, d.Truck.ID)
		}
		if d.Accept {
			return outcome, nil
		}
	}
	switch {
	case !d.Accept:
		return soa.Rejected, nil
	case e.probe():
		*a = e.assignment
		return soa.Served, nil
	case e.bookings != nil:
		return e.bookings.plan.Miss(&e.tender.Job), nil
	}
	return e.fleet.Miss(&e.tender.Job), nil
}

// checkIDs refuses a fleet in which a name would not say which truck is meant.
func checkIDs(trucks []Truck) error {
	seen := make(map[int32]bool, len(trucks))
	for _, truck := range trucks {
		if seen[truck.ID] {
			return fault.Inputf("starting fleet: two trucks have the id %d, and free dispatch names trucks by id", truck.ID)
		}
		seen[truck.ID] = true
	}
	return nil
}
