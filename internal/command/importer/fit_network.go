package importer

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/names/states"
	"freightbid/internal/tabular/printtable"
)

// A laneKey is the loads between two markets that are of about one length. Texas
// to Texas may be 50 miles or 700, and one lane has one distance and one rate.
type laneKey struct {
	origin, destination uint16
	band                int
}

func laneOf(l *load) laneKey {
	const bandsPerDoubling = 4
	fraction, exponent := math.Frexp(l.miles) // fraction is in [1/2, 1)
	return laneKey{l.origin, l.destination, exponent*bandsPerDoubling + int(fraction*(2*bandsPerDoubling))}
}

type laneTotal struct{ loads, miles, price float64 }

// balance is a market's loads, out and in.
type balance struct {
	market            string
	outbound, inbound float64
}

// fitNetwork counts a load as one of the lane table's thousands of tons. It
// returns the price a mile on a fitted load's lane.
func (im *Import) fitNetwork() (laneRate func(*load) float64) {
	markets := im.log.markets
	totals, balances := map[laneKey]laneTotal{}, make([]balance, len(markets))
	for i := range im.fitted.loads {
		l := &im.fitted.loads[i]
		t := totals[laneOf(l)]
		totals[laneOf(l)] = laneTotal{t.loads + 1, t.miles + l.miles, t.price + im.fittedPrice(l)}
		balances[l.origin].outbound++
		balances[l.destination].inbound++
	}
	for _, key := range slices.SortedFunc(maps.Keys(totals), func(a, b laneKey) int {
		return cmp.Or(cmp.Compare(markets[a.origin], markets[b.origin]), cmp.Compare(markets[a.destination], markets[b.destination]),
			cmp.Compare(totals[b].loads, totals[a].loads), cmp.Compare(a.band, b.band))
	}) {
		t := totals[key]
		im.lanes = append(im.lanes, engine.Lane{
			Origin: markets[key.origin], Destination: markets[key.destination],
			RateMidpoint: engine.Dollars(t.price / t.loads), Scarcity: 1, Tons: t.loads, TonMiles: t.miles / 1000,
		})
	}
	for i, b := range balances {
		if b.market = markets[i]; b.outbound+b.inbound > 0 {
			im.balances = append(im.balances, b)
		}
	}
	slices.SortFunc(im.balances, func(a, b balance) int { return cmp.Compare(a.market, b.market) })
	if stride := len(im.lanes)/engine.MaxLanes + 1; stride > 1 { // a sample of the lanes stands for them all
		for i := range len(im.lanes) / stride {
			im.lanes[i] = im.lanes[i*stride]
		}
		im.lanes = im.lanes[:len(im.lanes)/stride]
	}
	if !im.road {
		im.addLateMarkets(balances)
		im.warnOfDeadEnds(balances)
	}
	return func(l *load) float64 {
		t := totals[laneOf(l)]
		return t.price / t.miles
	}
}

// addLateMarkets gives each market that only the held-out part names a lane
// without loads. Policies that train refuse a market that no lane touches.
func (im *Import) addLateMarkets(balances []balance) {
	late := map[string]bool{}
	for i := range im.scored.loads {
		for _, market := range []uint16{im.scored.loads[i].origin, im.scored.loads[i].destination} {
			if b := balances[market]; b.outbound+b.inbound == 0 {
				late[im.log.markets[market]] = true
			}
		}
	}
	var labels []string
	for _, market := range slices.Sorted(maps.Keys(late)) {
		im.lanes = append(im.lanes, engine.Lane{Origin: market, Destination: market, Scarcity: 1})
		labels = append(labels, states.Display(market))
	}
	if len(labels) > 0 {
		im.assume("The markets that only the held-out part names have no freight in the network: %s.", quoteAll(labels))
	}
}

// warnOfDeadEnds speaks up when markets are too fine, or the log too one-sided, for trucks to keep moving.
func (im *Import) warnOfDeadEnds(balances []balance) {
	stranding := 0.0
	for _, b := range balances {
		if b.outbound == 0 {
			stranding += b.inbound
		}
	}
	if share := stranding / float64(len(im.fitted.loads)); share > 0.25 {
		im.warn("%s of the loads end in a market that no load leaves. A truck takes loads only in the market where it stands, so that is a dead end; "+
			"larger markets, such as states, help", printtable.Percent(share))
	}
}
