package engine

import "freightbid/soa"

// plainPair plays a future on two branches of the fleet itself. It is the oracle of package
// playout, and plays what that does not: reference mode, and the largest fleets.
type plainPair struct {
	fleets  [2]soa.Fleet
	earned  [2]float64
	tenders []Tender // the next that the bid-price policy accepts
}

// branch starts a future. The second fleet carries out the assignment.
func (p *plainPair) branch(fleet *soa.Fleet, a *soa.Assignment) {
	p.fleets[0].Borrow(fleet)
	p.fleets[1].Borrow(fleet)
	p.fleets[1].Apply(a)
	p.earned = [2]float64{}
}

// draw draws the next chunk, and reports whether there was any.
func (p *plainPair) draw(s *Sampler) bool {
	start, kept := s.drawn, 0
	p.tenders = resized(p.tenders, chunk)
	for s.drawn-start < chunk && s.Next(&p.tenders[kept]) {
		if s.model.BidScore(&p.tenders[kept]) >= 0 {
			kept++
		}
	}
	p.tenders = p.tenders[:kept]
	return s.drawn > start
}

// play accepts the chunk's tenders in both fleets.
func (p *plainPair) play(penalty float64) {
	var a [2]soa.Assignment
	var misses [2]int
	for i := range p.tenders {
		// Both searches come first, so that the processor can overlap them.
		t := &p.tenders[i]
		for side, found := range [2]bool{p.fleets[0].Best(&t.Job, &a[0]), p.fleets[1].Best(&t.Job, &a[1])} {
			if found {
				p.earned[side] += float64(t.Profit)
				p.fleets[side].Apply(&a[side])
			} else {
				misses[side]++
			}
		}
	}
	for side, n := range misses {
		p.earned[side] -= float64(penalty * float64(n))
	}
}
