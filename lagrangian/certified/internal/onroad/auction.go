package onroad

// auction matches bidders with items, at most one each, for nearly the greatest total. It
// is Bertsekas's method (1988).
type auction struct {
	bids  []bid
	first []int // by bidder, into bids
	// By item.
	price  []float64
	holder []int // the bidder, plus one
}

type bid struct {
	item int
	gain float64
}

func (a *auction) reset(items int) {
	for _, b := range a.bids {
		a.price[b.item], a.holder[b.item] = 0, 0
	}
	if a.bids, a.first = a.bids[:0], a.first[:0]; a.price == nil {
		a.price, a.holder = make([]float64, items), make([]int, items)
	}
}

func (a *auction) addBidder()                    { a.first = append(a.first, len(a.bids)) }
func (a *auction) addBid(item int, gain float64) { a.bids = append(a.bids, bid{item, gain}) }

// run returns the winning bids by their order of entry. Each bidder is within a margin of its best.
func (a *auction) run(margin float64) (winners []int) {
	bidders := len(a.first)
	a.first = append(a.first, len(a.bids))
	held := make([]int, bidders) // the bid, plus one
	for next := range bidders {
		for bidder := next; bidder >= 0; {
			best, most, second := -1, 0.0, 0.0
			for i := a.first[bidder]; i < a.first[bidder+1]; i++ {
				if net := a.bids[i].gain - a.price[a.bids[i].item]; net > most {
					best, most, second = i, net, most
				} else {
					second = max(second, net)
				}
			}
			if held[bidder] = best + 1; best < 0 {
				break
			}
			item := a.bids[best].item
			a.price[item] += most - second + margin
			bidder, a.holder[item] = a.holder[item]-1, bidder+1
		}
	}
	for _, i := range held {
		if i > 0 {
			winners = append(winners, i-1)
		}
	}
	return winners
}
