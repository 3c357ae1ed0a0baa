package marginal

import (
	"cmp"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/soa"
)

// maxSlots bounds a net's size. The markets with the least freight share the last.
const maxSlots = 64

// newShape returns the shape of a net that starts its training on a practice, and the
// mean trucks in each bin by slot, on which its inputs are centred.
func newShape(p *practice, dispatch engine.Dispatch) (Shape, [][bins]float64, error) {
	scenario := p.model.Scenario()
	s := Shape{Dispatch: dispatch, Hours: scenario.HorizonHours, Cycle: cycle(scenario.Waves), Size: p.size}
	s.Rate = max(p.tenders/float64(s.Hours), 1)
	if p.model.Rules().FMCSA {
		s.HOS = engine.FMCSA
	}
	meanCounts, err := s.calibrate(p.model)
	return s, meanCounts, err
}

// assignSlots gives slots to the markets that lanes leave, by falling tons, and
// returns how many there are.
func (s *Shape) assignSlots(network *engine.Network) int {
	tons := make([]float64, network.Markets())
	var origins []engine.Market
	for _, lane := range network.Lanes() {
		origin, _ := network.Market(lane.Origin)
		if tons[origin] == 0 {
			origins = append(origins, origin)
		}
		tons[origin] += max(lane.Tons, 1e-6)
	}
	slices.SortStableFunc(origins, func(a, b engine.Market) int { return cmp.Compare(tons[b], tons[a]) })
	s.Slot = slices.Repeat([]int8{noSlot}, network.Markets()-len(network.AddedMarkets()))
	for rank, market := range origins {
		s.Slot[market] = int8(min(rank, maxSlots-1))
	}
	return min(len(origins), maxSlots)
}

// calibrate completes a shape from episodes that serve every profitable tender.
func (s *Shape) calibrate(model *engine.Model) ([][bins]float64, error) {
	const episodes = 16
	slots := s.assignSlots(model.Network())
	s.CountScale = make([]float32, slots)
	meanCounts, visits := make([][bins]float64, slots), make([]float64, slots)
	f := newSizedFeatures(newNet(*s), model, s.Size)
	var profit, profitable engine.Dollars
	for episode := range uint32(episodes) {
		instance := model.Practice(episode)
		trucks := instance.Trucks()
		fleet, err := model.NewFleet(trucks)
		if err != nil {
			return nil, err
		}
		f.reset(trucks)
		var a soa.Assignment
		for stream, t := instance.Tenders(), new(engine.Tender); stream.Next(t); {
			f.see(t.Hour)
			slot := f.slot(t.Origin)
			visits[slot]++
			for bin, count := range &f.market(t.Origin).counts {
				meanCounts[slot][bin] += float64(count)
			}
			if t.Profit <= 0 {
				continue
			}
			profit, profitable = profit+t.Profit, profitable+1
			if fleet.Best(&t.Job, &a) && a.After.Free < soa.MaxHour {
				fleet.Apply(&a)
				f.move(&a.Before, &a.After)
			}
		}
	}
	s.Unit = max(profit/max(profitable, 1), 1)
	for slot := range meanCounts {
		trucks := 1.0
		for bin := range bins {
			meanCounts[slot][bin] /= max(visits[slot], 1)
			trucks += meanCounts[slot][bin]
		}
		// A count of n varies by about √n, so this gives all markets inputs of one size.
		s.CountScale[slot] = float32(1.5 / math.Sqrt(trucks))
	}
	return meanCounts, nil
}

func newNet(s Shape) *Net {
	l := s.layout()
	return &Net{Shape: s, Rows: make([]vector, l.rows), Base: make([]float32, len(s.CountScale)*l.freeHours)}
}
