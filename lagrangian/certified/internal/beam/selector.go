package beam

import "math/bits"

// selector picks the children that live on. It keeps its buffers.
type selector struct {
	table  []int32 // open addressing; a child's index plus one
	scores []float64
}

// best keeps, in their order, at most width children: those that score highest,
// and if room is short, only one of those with the same hash.
func (s *selector) best(children []child, width int) []child {
	if len(children) <= width {
		return children
	}
	size := bits.Len(uint(len(children))) + 1
	s.table = append(s.table[:0], make([]int32, 1<<size)...)
	const dropped = -1
	for i := range children {
		c := &children[i]
		at := c.hash >> (64 - size)
		for s.table[at] != 0 && children[s.table[at]-1].hash != c.hash {
			at = (at + 1) & (1<<size - 1)
		}
		if s.table[at] != 0 {
			rival := &children[s.table[at]-1]
			if rival.score >= c.score {
				c.parent = dropped
				continue
			}
			rival.parent = dropped
		}
		s.table[at] = int32(i + 1)
	}

	s.scores = s.scores[:0]
	for i := range children {
		if children[i].parent != dropped {
			s.scores = append(s.scores, children[i].score)
		}
	}
	width = min(width, len(s.scores))
	least, ties := nthLargest(s.scores, width), 0
	for _, score := range s.scores[:width] {
		if score == least {
			ties++
		}
	}
	kept := children[:0]
	for _, c := range children {
		if c.parent == dropped || c.score < least || c.score == least && ties == 0 {
			continue
		}
		if c.score == least {
			ties--
		}
		kept = append(kept, c)
	}
	return kept
}

// nthLargest moves the n largest values to the front, and returns the least of
// them. It is Hoare's selection.
func nthLargest(values []float64, n int) float64 {
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[(low+high)/2], low, high
		for i <= j {
			for values[i] > pivot {
				i++
			}
			for values[j] < pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case n-1 <= j:
			high = j
		case n-1 >= i:
			low = i
		default:
			return values[n-1]
		}
	}
	return values[n-1]
}
