package beam

import (
	"slices"

	"freightbid/lagrangian/certified/internal/relax"
	"freightbid/soa"
)

// state is a truck without its identity.
type state struct {
	truck soa.Truck
	place relax.Place
	hash  uint64
}

// step is an accepted tender. Entries share the steps they have in common.
type step struct {
	tender   int32
	truck    *soa.Truck // as it was before
	previous *step
}

// entry is one history of a market.
type entry struct {
	trucks []int32 // their states, in the order they joined
	profit float64 // with the value of the trucks that left
	hash   uint64  // the sum of the states' hashes
	path   *step
}

// market is the beam of one market.
type market struct {
	entries []entry
	states  []state
	inUse   int // states, at the last sweep

	lastTender int
	closing    soa.Hours // no truck free later than this can serve here

	previous []entry
	spare    [][]int32
}

// admit adds a truck to every entry.
func (m *market) admit(st state) {
	for i := range m.entries {
		e := &m.entries[i]
		e.trucks, e.hash = append(e.trucks, int32(len(m.states))), e.hash+st.hash
	}
	m.states = append(m.states, st)
}

// advance replaces the entries with the children, which must be in the order of
// their parents. A child that accepts loses the truck that serves, and is then
// handed to serve.
func (m *market) advance(children []child, serve func(*entry, *child)) {
	parents, next := m.entries, m.previous[:0]
	for i := range children {
		c := &children[i]
		e := parents[c.parent]
		if i+1 < len(children) && children[i+1].parent == c.parent {
			e.trucks = append(m.list(), e.trucks...)
		} else {
			parents[c.parent].trucks = nil // the last child inherits the list
		}
		if e.hash = c.hash; c.slot >= 0 {
			e.trucks = slices.Delete(e.trucks, int(c.slot), int(c.slot)+1)
			serve(&e, c)
		}
		next = append(next, e)
	}
	for i := range parents {
		if list := parents[i].trucks; list != nil {
			m.spare = append(m.spare, list[:0])
		}
	}
	m.entries, m.previous = next, parents
}

// list returns an empty list, a used one if there is any.
func (m *market) list() (list []int32) {
	if n := len(m.spare); n > 0 {
		list, m.spare = m.spare[n-1], m.spare[:n-1]
	}
	return list
}

// sweep drops the states that no entry holds, once they may be many.
func (m *market) sweep() {
	if len(m.states) < m.inUse+m.inUse/2+len(m.entries)/8+8 {
		return
	}
	renamed := make([]int32, len(m.states)) // plus one
	kept := make([]state, 0, len(m.states))
	for i := range m.entries {
		trucks := m.entries[i].trucks
		for k, id := range trucks {
			if renamed[id] == 0 {
				kept = append(kept, m.states[id])
				renamed[id] = int32(len(kept))
			}
			trucks[k] = renamed[id] - 1
		}
	}
	m.states, m.inUse = kept, len(kept)
}

// best returns the entry that has earned most, given a truck's terminal value.
func (m *market) best(terminal float64) *entry {
	total := func(e *entry) float64 { return e.profit + float64(terminal*float64(len(e.trucks))) }
	best := &m.entries[0]
	for i := range m.entries {
		if total(&m.entries[i]) > total(best) {
			best = &m.entries[i]
		}
	}
	return best
}
