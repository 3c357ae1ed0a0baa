package marginal

import "freightbid/engine"

// basis writes a table's entries as sums of parameters that neighbouring entries
// share, so that what is learnt of one hour or market carries to the next. It
// costs nothing once training is over, as only the sums are kept.
type basis struct {
	terms      []term // from a parameter to an entry
	parameters int
}

func (b *basis) fresh() int {
	b.parameters++
	return b.parameters - 1
}

func (b *basis) add(entry, parameter int, times float64) {
	if times != 0 {
		b.terms = append(b.terms, term{int32(entry), int32(parameter), float32(times)})
	}
}

// curve gives the n entries from each start the same piecewise linear curves, one
// for each spacing of knots.
func (b *basis) curve(starts []int, n int, times float64, spacings ...int) {
	for _, spacing := range spacings {
		first := b.parameters
		b.parameters += (n+spacing-2)/spacing + 1
		for _, start := range starts {
			for i := range n {
				along := float64(float64(i%spacing) / float64(spacing))
				b.add(start+i, first+i/spacing, times*(1-along))
				b.add(start+i, first+i/spacing+1, times*along)
			}
		}
	}
}

// rowBasis is the basis of a net's rows. The output weights' parameters come
// last, from the index returned.
func rowBasis(s *Shape, meanCounts [][bins]float64) (b basis, outputs int) {
	l := s.layout()
	b.add(progressRow, b.fresh(), 1)
	b.curve([]int{driveAt}, driveRows, 1, 2, driveRows/4, driveRows-1)
	b.curve([]int{dutyAt}, dutyRows, 1, 2, 8, dutyRows/2)
	b.curve([]int{waitAt}, waitRows, 1, 4, 16)
	b.curve([]int{l.nowAt}, s.Hours, 1, 2, 8)
	b.curve([]int{l.freeAt}, l.freeHours, 1, 1, 4, 16)
	if s.HOS == engine.FMCSA {
		b.curve([]int{l.idleAt}, idleRows, 1, 4, 16)
		b.curve([]int{l.weekAt}, weekRows, 1, 5, weekRows/2)
	}

	// A slot's row takes away its mean counts, which centres those inputs.
	byWait, byFatigue := b.parameters, b.parameters+waitBins
	b.parameters += waitBins + fatigueBins
	for bin := range bins {
		for _, parameter := range []int{b.fresh(), byWait + bin/fatigueBins, byFatigue + bin%fatigueBins} {
			b.add(countAt+bin, parameter, 1)
			for slot := range meanCounts {
				b.add(l.slotAt+slot, parameter, -meanCounts[slot][bin]*float64(s.CountScale[slot]))
			}
		}
	}
	bySlot := func(at int) {
		shared := b.fresh()
		for slot := range meanCounts {
			b.add(at+slot, shared, 1)
			b.add(at+slot, b.fresh(), 1)
		}
	}
	bySlot(l.slotAt)
	outputs = b.parameters
	bySlot(l.outputAt)
	b.merge()
	return b, outputs
}

// transposed returns the terms that carry a gradient from the entries to the parameters.
func (b *basis) transposed() []term {
	terms := make([]term, len(b.terms))
	for i, t := range b.terms {
		terms[i] = term{to: t.from, from: t.to, times: t.times}
	}
	return terms
}

// merge joins terms of the same entry and parameter.
func (b *basis) merge() {
	at := map[[2]int32]int{}
	merged := b.terms[:0]
	for _, t := range b.terms {
		key := [2]int32{t.to, t.from}
		if i, ok := at[key]; ok {
			merged[i].times += t.times
			continue
		}
		at[key] = len(merged)
		merged = append(merged, t)
	}
	b.terms = merged
}

// baseBasis gives each slot a curve of its own, and all of them shared ones.
func baseBasis(s *Shape) basis {
	var b basis
	var starts []int
	hours := s.layout().freeHours
	for slot := range s.CountScale {
		starts = append(starts, slot*hours)
		b.curve(starts[slot:], hours, 1, 4, 24)
	}
	b.curve(starts, hours, 1, 1, 8)
	b.curve(starts, hours, 4, 32) // moves faster, as a truck is worth many loads at first
	return b
}
