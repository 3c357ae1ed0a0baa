package replay

import (
	"cmp"
	"hash/maphash"
	"math"
	"slices"
)

// A repeats tallies the rows whose id an earlier row of the same scenario and seed has.
type repeats struct {
	tally
	original int32 // the row that the first of them repeats
}

func (r *repeats) add(row, original int32) {
	if r.tally.add(row); r.first == row {
		r.original = original
	}
}

// dropCopies removes each row that repeats an earlier one, id and all, and tallies
// those that repeat only its id. Rows without an id stay, as a shipper may tender several
// loads alike. Sorting hashes takes 8 bytes a row, several times less than a map of the ids.
func (g *group) dropCopies() {
	if g.ids.empty() {
		return
	}
	type hashed struct {
		hash uint32
		row  int32
	}
	seed := maphash.MakeSeed() // the result does not depend on it
	list, kept := make([]hashed, 0, len(g.rows)), g.rows[:0]
	for _, row := range g.rows {
		if id := g.ids.at(row); id != "" {
			list = append(list, hashed{uint32(maphash.String(seed, id)), row})
		} else {
			kept = append(kept, row)
		}
	}
	byID := func(a, b hashed) int {
		if a.hash != b.hash {
			return cmp.Compare(a.hash, b.hash)
		}
		return cmp.Compare(g.ids.at(a.row), g.ids.at(b.row))
	}
	slices.SortFunc(list, func(a, b hashed) int {
		if order := byID(a, b); order != 0 {
			return order
		}
		return cmp.Or(g.compareValues(a.row, b.row), cmp.Compare(a.row, b.row))
	})
	for len(list) > 0 {
		start, n := len(kept), 0
		for ; n < len(list) && byID(list[0], list[n]) == 0; n++ {
			if row := list[n].row; n > 0 && g.compareValues(kept[len(kept)-1], row) == 0 {
				g.copies.add(row, kept[len(kept)-1])
			} else {
				kept = append(kept, row)
			}
		}
		slices.Sort(kept[start:])
		for _, row := range kept[start+1:] {
			g.sharedIDs.add(row, kept[start])
		}
		list = list[n:]
	}
	slices.Sort(kept)
	g.rows = kept
}

func (f *file) compareValues(a, b int32) int {
	for i := range f.values {
		if order := cmp.Compare(math.Float64bits(f.values[i].at(a)), math.Float64bits(f.values[i].at(b))); order != 0 {
			return order
		}
	}
	return 0
}
