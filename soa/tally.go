package soa

// tally remembers recent answers of FreeBy for one large market, and is kept up
// to date as trucks move. Thousands of tenders in a row ask about the same hour.
type tally struct {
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
	for len(f.tallies) <= int(m) {
		f.tallies = append(f.tallies, tally{})
	}
	t := &f.tallies[m]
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

func (f *Fleet) adjustTally(truck *Truck, change int) {
	if int(truck.Market) >= len(f.tallies) {
		return
	}
	t := &f.tallies[truck.Market]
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
	return n.kids[0].countFree(hour) + n.kids[1].countFree(hour)
}
