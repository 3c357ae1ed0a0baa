package engine

import "freightbid/internal/names/truckname"

// WithTruckNames gives the trucks the names that [State.TruckName] returns, by id.
func (i Instance) WithTruckNames(name func(id int32) string) Instance {
	i.truckName = name
	return i
}

// TruckName returns a truck's name as a trace has it: the fleet file's, or else
// one such as T0007.
func (s *State) TruckName(id int32) string {
	if name := s.episode.truckName; name != nil {
		return name(id)
	}
	return truckname.Of(id)
}
