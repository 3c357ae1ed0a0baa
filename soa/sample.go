package soa

// Size returns the number of trucks in all markets.
func (f *Fleet) Size() (trucks int) {
	for m := range f.markets {
		trucks += f.Count(Market(m))
	}
	return trucks
}

// BorrowSample is like [Fleet.Borrow], but f gets only size of the parent's trucks,
// or all if it has no more: the truck of an assignment, and a systematic sample of
// the others. It returns the same assignment as it applies to f.
//
// The others are lined up by market, and within a large market by state, as its
// index has them. Every k-th is taken, so each market and each kind of truck gets
// its share to within one truck. offset, from 0 up to 1, is where in the first k
// the sample starts. The time taken follows the sample's size, and not the fleet's.
func (f *Fleet) BorrowSample(parent *Fleet, a *Assignment, size int, offset float64) Assignment {
	f.Borrow(parent)
	others := parent.Size() - 1
	if size > others {
		return *a
	}
	s := sampling{others: others, wanted: size - 1, start: int(offset * float64(others)), kept: parent.position(a)}
	s.advance()

	var sampled Assignment
	first := 0
	for i := range parent.markets {
		m, from := Market(i), &parent.markets[i]
		s.records = f.records[:0]
		if from.tree != nil {
			s.takeFromTree(from.tree, first)
		} else {
			s.takeFromLeaf(from.leaf, first)
		}
		first += parent.Count(m)
		if m == a.Before.Market {
			s.records = append(s.records, from.leafAt(&a.at).record(a.slot))
		}
		sortByRank(s.records)
		f.markets[m], f.records = market{leaf: f.empty}, s.records
		for k := range s.records {
			r := &s.records[k]
			isAssigned := m == a.Before.Market && r.point[byRank] == a.at[byRank]
			f.enter(m, r) // which gives it a rank in f
			if isAssigned {
				sampled = Assignment{Before: a.Before, After: a.After, at: r.point}
			}
		}
	}
	l := f.markets[a.Before.Market].leafAt(&sampled.at)
	for l.rank[sampled.slot] != sampled.at[byRank] {
		sampled.slot++
	}
	return sampled
}

// position is the number of trucks that are lined up before an assignment's.
func (f *Fleet) position(a *Assignment) (before int) {
	for m := range a.Before.Market {
		before += f.Count(m)
	}
	for n := f.markets[a.Before.Market].tree; n != nil && !n.isLeaf(); {
		side := n.split.of(&a.at)
		before += side * n.children[0].count
		n = n.children[side]
	}
	return before + a.slot
}

// sampling takes wanted trucks at even steps from the others than the one kept.
type sampling struct {
	others, wanted, start int
	kept                  int // that truck's position
	taken                 int
	next                  int // the position of the next to take
	records               []record
}

func (s *sampling) advance() {
	if s.taken >= s.wanted {
		s.next = MaxTrucks
		return
	}
	if s.next = int((int64(s.start) + int64(s.taken)*int64(s.others)) / int64(s.wanted)); s.next >= s.kept {
		s.next++
	}
	s.taken++
}

// takeFromTree visits only the subtrees that hold a truck to take. first is the
// position of n's first truck.
func (s *sampling) takeFromTree(n *node, first int) {
	for s.next < first+n.count && !n.isLeaf() {
		s.takeFromTree(n.children[0], first)
		n, first = n.children[1], first+n.children[0].count
	}
	if s.next < first+n.count {
		s.takeFromLeaf(n.leaf, first)
	}
}

func (s *sampling) takeFromLeaf(l leaf, first int) {
	for ; s.next < first+l.n; s.advance() {
		s.records = append(s.records, l.record(s.next-first))
	}
}
