package marginal

import (
	"cmp"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/soa"
)

// Limits on what is simulated for training, which bound its time.
const (
	maxHours   = 336
	maxTenders = 4000 // in an episode
	maxTrucks  = 2000
	maxSlots   = 64 // the markets with the least freight share the last
	// warmUp is the hours in which a fleet loses the marks of its common start.
	warmUp = 24
)

// trainingModel returns the model to train on, and the shape's Hours, Cycle, Size and
// Rate. It is native, and no longer or larger than the limits.
func trainingModel(model *engine.Model) (*engine.Model, Shape, error) {
	scenario, options := model.Scenario(), model.Options()
	s := Shape{Hours: scenario.HorizonHours, Cycle: cycle(scenario.Waves)}
	if s.Hours > maxHours {
		s.Hours -= (s.Hours - maxHours + s.Cycle - 1) / s.Cycle * s.Cycle
	}
	var tenders float64
	for hour := range s.Hours {
		tenders += float64(scenario.LoadsPerHour * model.ArrivalFactor(engine.Hours(hour)))
	}
	s.Size = min(options.Scale, maxTenders/max(tenders, 1), maxTrucks/float64(max(scenario.FleetSize, 1)))
	s.Rate = max(tenders*s.Size/float64(s.Hours), 1)

	scenario.HorizonHours, options.Mode = s.Hours, engine.Native
	options.Scale = max(s.Size, min(options.Scale, 1))
	if shrink := s.Size / options.Scale; shrink < 1 {
		scenario.LoadsPerHour *= shrink
		scenario.FleetSize = int(math.Ceil(float64(scenario.FleetSize) * shrink))
	}
	small, err := engine.NewModel(model.Network(), scenario, options)
	return small, s, err
}

// cycle is the fewest whole hours after which the waves repeat, or a week if that
// is more.
func cycle(waves *engine.Waves) int {
	const week = 168
	if waves == nil {
		return 1
	}
	for hours := 1; hours < week; hours++ {
		if math.Mod(float64(hours), float64(waves.Period)) == 0 {
			return hours
		}
	}
	return week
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

// calibrate completes a shape from episodes that serve every profitable tender. It
// returns the mean trucks in each bin by slot, on which the inputs are centred.
func (s *Shape) calibrate(model *engine.Model) ([][bins]float64, error) {
	const episodes = 16
	slots := s.assignSlots(model.Network())
	s.CountScale = make([]float32, slots)
	meanCounts, visits := make([][bins]float64, slots), make([]float64, slots)
	f := newFeatures(newNet(*s), model)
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
