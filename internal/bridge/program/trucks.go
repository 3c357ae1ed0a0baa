package program

import (
	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/names/truckname"
)

// DefaultCandidates is the most trucks that a tender's message lists under free
// dispatch. It keeps a message to about 20 KB in a fleet of any size.
const DefaultCandidates = 64

type truck struct {
	ID    string       `json:"truck_id"`
	State string       `json:"state"`
	Free  engine.Hours `json:"available_time"`
	Drive engine.Hours `json:"drive_used_hours"`
	Duty  engine.Hours `json:"duty_used_hours"`

	// These are nil under the benchmark's hours of service.
	SinceBreak *engine.Hours `json:"drive_since_break_hours,omitzero"`
	Week       *engine.Hours `json:"duty_since_restart_hours,omitzero"`
}

// candidate is a truck that can serve a tender.
type candidate struct {
	truck
	After truck `json:"after"`
}

func freeDispatch(s *engine.State) bool { return s.Model().Options().Dispatch == engine.FreeDispatch }

func legalHours(s *engine.State) bool { return s.Model().Options().HOS == engine.FMCSA }

// truckOf names a truck as the trace does under free dispatch. Otherwise the
// protocol names it by position, whatever a fleet file calls it.
func truckOf(s *engine.State, t engine.Truck) truck {
	var name string
	if freeDispatch(s) {
		name = s.TruckName(t.ID)
	} else {
		name = truckname.Of(t.ID)
	}
	shown := truck{ID: name, State: s.Model().Network().MarketName(t.Market), Free: t.Free, Drive: t.Drive, Duty: t.Duty}
	if legalHours(s) {
		shown.SinceBreak, shown.Week = new(t.SinceBreak), new(t.Week)
	}
	return shown
}

// fleet lists the trucks, market by market. Under free dispatch it notes their
// names, for the answers.
func (w *messageWriter) fleet(s *engine.State) ([]truck, error) {
	fleet := []truck{}
	w.truckIDs = map[string]int32{}
	for m := range engine.Market(s.Model().Network().Markets()) {
		for _, t := range s.Trucks(m, nil) {
			named := truckOf(s, t)
			if fleet = append(fleet, named); !freeDispatch(s) {
				continue
			}
			// A file may give one truck the name that another has by its position.
			if _, taken := w.truckIDs[named.ID]; taken {
				return nil, fault.Inputf("two trucks of the fleet are named %q; give each a truck_id of its own", named.ID)
			}
			w.truckIDs[named.ID] = t.ID
		}
	}
	return fleet, nil
}

// candidates is nil, and so left out of the message, unless dispatch is free.
func (w *messageWriter) candidates(s *engine.State) []candidate {
	if !freeDispatch(s) {
		return nil
	}
	w.assignments = s.Candidates(w.maxCandidates, w.assignments[:0])
	list := make([]candidate, len(w.assignments))
	for i, a := range w.assignments {
		list[i] = candidate{truckOf(s, a.Before), truckOf(s, a.After)}
	}
	return list
}
