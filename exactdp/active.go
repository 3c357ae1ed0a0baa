package exactdp

import (
	"crypto/sha256"
	"encoding/binary"
	"math"

	"freightbid/engine"
	"freightbid/soa"
)

// activeTruck is a truck that may yet serve a tender. The search lists them in joining
// order, which breaks ties and so is part of the state.
type activeTruck struct {
	id   int32
	tree int32 // unused if the search has no route trees
}

// nobody is the taker of a rejected tender.
const nobody = -1

// advance appends to out the active trucks as they are after a tender.
func (s *search) advance(out, active []activeTruck, tender int, taker int32) []activeTruck {
	var last activeTruck
	for _, m := range active {
		if s.trees != nil {
			if c := &s.trees.all[m.tree]; m.id == taker {
				m.tree = c.taken
			} else if int(c.tender) == tender {
				m.tree = c.passed
			}
		}
		if m.id == taker {
			last = m
		} else if s.trees == nil || m.tree != emptyTree {
			out = append(out, m)
		}
	}
	if taker != nobody && (s.trees == nil || last.tree != emptyTree) {
		out = append(out, last)
	}
	return out
}

// bound is at least what the active trucks can gain from a tender on; see pricing.
func (s *search) bound(tender int, active []activeTruck) engine.Dollars {
	if s.trees == nil {
		return s.gainsAhead[tender]
	}
	bound := s.pricesAhead[tender]
	for _, m := range active {
		bound += s.values[m.tree]
	}
	return min(bound, s.gainsAhead[tender])
}

// fingerprint stands for a state in the memo. It is half a SHA-256, so the chance
// that two of a billion states share one is below 1e-20.
type fingerprint [16]byte

// fingerprint covers all that the rest of an episode depends on, and so leaves out
// the trucks' names and how long an idle one has stood.
func (s *search) fingerprint(tender int, active []activeTruck) fingerprint {
	key := binary.LittleEndian.AppendUint32(s.key[:0], uint32(tender))
	for _, m := range active {
		if s.trees != nil {
			key = binary.LittleEndian.AppendUint32(key, uint32(m.tree))
			continue
		}
		t := &s.now[m.id]
		key = binary.LittleEndian.AppendUint16(key, uint16(t.Market))
		for _, h := range [...]soa.Hours{max(t.Free, s.jobs[tender].Hour), t.Drive, t.Duty} {
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(float64(h)))
		}
	}
	s.key = key
	sum := sha256.Sum256(key)
	return fingerprint(sum[:])
}
