package engine

import (
	"fmt"
	"slices"

	"freightbid/internal/numeric/rng"
)

// Instance is a stream of tenders and a starting fleet, from which any number of
// identical episodes can be played. It does not reveal its seed.
type Instance struct {
	model   *Model
	seed    uint64
	tenders func() Tenders // nil to draw them
	trucks  []Truck        // nil to draw them
	limit   int            // 0 for none
	days    bool           // whether episodes keep Result.Days

	truckName func(id int32) string // nil for names such as T0007
}

// Instance returns the instance of a seed, which should be at most [MaxSeed].
func (m *Model) Instance(seed uint64) Instance { return Instance{model: m, seed: seed} }

// Practice returns one of an endless series of instances to train on. None has a
// seed that an evaluation can have.
func (m *Model) Practice(index uint32) Instance { return m.Instance(1<<62 | uint64(index)<<8) }

// WithTenders replaces the stream. Each call of open must start it afresh, and
// its tenders must have been through [Model.Complete].
func (i Instance) WithTenders(open func() Tenders) Instance {
	i.tenders = open
	return i
}

// WithTrucks replaces the starting fleet, which joins in the order given.
func (i Instance) WithTrucks(trucks []Truck) Instance {
	i.trucks = append([]Truck{}, trucks...)
	return i
}

// WithLimit ends the stream after n tenders; zero is no limit.
func (i Instance) WithLimit(n int) Instance {
	i.limit = n
	return i
}

// WithModel returns the instance that the same seed draws under another model.
func (i Instance) WithModel(m *Model) Instance { return m.Instance(i.seed) }

// Format keeps the seed out of logs: every verb prints only the scenario's key.
func (i Instance) Format(out fmt.State, _ rune) {
	key := ""
	if i.model != nil {
		key = i.model.scenario.Key
	}
	fmt.Fprintf(out, "Instance(%s)", key)
}

// Model returns the instance's model.
func (i Instance) Model() *Model { return i.model }

// Tenders starts the stream.
func (i Instance) Tenders() Tenders {
	var stream Tenders
	if i.tenders != nil {
		stream = i.tenders()
	} else {
		s := new(Sampler)
		s.seed(i.model, rng.NewPCG(i.seed, rng.Tenders, 0), i.seed)
		s.cover(-1, i.model.scenario.HorizonHours)
		stream = s
	}
	if i.limit > 0 {
		return &limited{stream, i.limit}
	}
	return stream
}

// AllTenders returns the whole stream at once.
func (i Instance) AllTenders() []Tender {
	var all []Tender
	for stream, t := i.Tenders(), (Tender{}); stream.Next(&t); {
		all = append(all, t)
	}
	return all
}

type limited struct {
	Tenders
	left int
}

func (l *limited) Next(t *Tender) bool {
	l.left--
	return l.left >= 0 && l.Tenders.Next(t)
}

// Trucks returns the starting fleet in joining order, as an episode holds it. A
// drawn fleet is spread over the origins in proportion to their outbound tons.
func (i Instance) Trucks() []Truck {
	m := i.model
	if i.trucks != nil {
		trucks := slices.Clone(i.trucks)
		for k := range trucks {
			trucks[k] = m.fleetConfig().Admit(trucks[k])
		}
		return trucks
	}
	var s Sampler
	s.seed(m, rng.NewPCG(i.seed, rng.Fleet, 0), i.seed+17)
	uniform := s.pcg.Float64
	if m.options.Mode == Reference {
		uniform = s.mt.Float64
	}
	trucks := make([]Truck, m.FleetSize())
	for k := range trucks {
		trucks[k] = Truck{ID: int32(k), Market: m.network.origins[m.homes.pick(uniform())]}
	}
	if m.scenario.Start == StaggeredStart {
		m.stagger(trucks, i.seed)
	}
	return trucks
}
