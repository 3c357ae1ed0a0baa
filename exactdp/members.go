package exactdp

import (
	"crypto/sha256"
	"encoding/binary"
	"math"

	"freightbid/engine"
	"freightbid/soa"
)

// member is a truck that may yet serve a tender. The search lists them in joining
// order, which breaks ties and so is part of the state.
type member struct {
	id       int32
	prospect int32 // unused if the search has no prospects
}

// nobody is the taker of a rejected tender.
const nobody = -1

// advance appends to out the members as they are after a tender.
func (s *search) advance(out, members []member, tender int, taker int32) []member {
	var last member
	for _, m := range members {
		if s.prospects != nil {
			if c := &s.prospects.all[m.prospect]; m.id == taker {
				m.prospect = c.taken
			} else if int(c.tender) == tender {
				m.prospect = c.passed
			}
		}
		if m.id == taker {
			last = m
		} else if s.prospects == nil || m.prospect != spent {
			out = append(out, m)
		}
	}
	if taker != nobody && (s.prospects == nil || last.prospect != spent) {
		out = append(out, last)
	}
	return out
}

// bound is at least what the members can gain from a tender on; see pricing.
func (s *search) bound(tender int, members []member) engine.Dollars {
	if s.prospects == nil {
		return s.gainsAhead[tender]
	}
	bound := s.pricesAhead[tender]
	for _, m := range members {
		bound += s.values[m.prospect]
	}
	return min(bound, s.gainsAhead[tender])
}

// fingerprint stands for a state in the memo. It is half a SHA-256, so the chance
// that two of a billion states share one is below 1e-20.
type fingerprint [16]byte

// fingerprint covers all that the rest of an episode depends on, and so leaves out
// the trucks' names and how long an idle one has stood.
func (s *search) fingerprint(tender int, members []member) fingerprint {
	key := binary.LittleEndian.AppendUint32(s.key[:0], uint32(tender))
	for _, m := range members {
		if s.prospects != nil {
			key = binary.LittleEndian.AppendUint32(key, uint32(m.prospect))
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
