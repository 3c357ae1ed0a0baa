package soa

// freeCount remembers recent answers of FreeBy for one large market, and is kept up
// to date as trucks move. Thousands of tenders in a row ask about the same hour.
type freeCount struct {
	hours  [8]Hours
	counts [8]int
	asked  int
}

// FreeBy counts the trucks in a market that are free at or before hour.
func (f *Fleet) FreeBy(m Market, hour Hours) int {
	if hour < 0 {
		return 0
	}
	tree := f.markets[m].tree
	if tree == nil {
		return f.markets[m].countFree(hour)
	}
	for len(f.freeCounts) <= int(m) {
		f.freeCounts = append(f.freeCounts, freeCount{})
	}
	t := &f.freeCounts[m]
	for i, known := range t.hours[:min(t.asked, len(t.hours))] {
		if known == hour {
			return t.counts[i]
		}
	}
	oldest := t.asked % len(t.hours)
	t.hours[oldest], t.counts[oldest] = hour, tree.countFree(hour)
	t.asked++
	return t.counts[oldest]
}

func (f *Fleet) adjustFreeCounts(truck *Truck, change int) {
	if int(truck.Market) >= len(f.freeCounts) {
		return
	}
	t := &f.freeCounts[truck.Market]
	for i, hour := range t.hours[:min(t.asked, len(t.hours))] {
		if truck.Free <= hour {
			t.counts[i] += change
		}
	}
}

func (n *node) countFree(hour Hours) int {
	switch tick := hour.floor(); {
	case n.low[byFree] > tick:
		return 0
	case n.high[byFree] < tick:
		return n.count
	case n.isLeaf():
		return n.leaf.countFree(hour)
	}
	return n.children[0].countFree(hour) + n.children[1].countFree(hour)
}
