package engine

import (
	"math"
	"sort"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/rng"
)

// phase is a wave segment, or the time outside all segments, ready for drawing.
type phase struct {
	start, end Hours
	arrival    float64
	price      float64
	// Price factors by market, or nil if all are 1.
	originPrice, destinationPrice []float64
	*picker
}

// picker draws items by weight: by running sums in reference mode, and in
// constant time in native mode.
type picker struct {
	sums  []float64
	alias rng.Alias
}

func newPicker(weights []float64) *picker {
	p := &picker{sums: make([]float64, len(weights))}
	total := 0.0
	for i, w := range weights {
		total += w
		p.sums[i] = total
	}
	if total == 0 {
		weights = []float64{1} // the first running sum reaches u × 0
	}
	p.alias = rng.NewAlias(weights)
	return p
}

func (p *picker) pick(u float64) int {
	return sort.SearchFloat64s(p.sums, u*p.sums[len(p.sums)-1])
}

// compileWaves makes a phase for each segment, then one for all other hours.
func (m *Model) compileWaves() error {
	const maxWeights = 50 * MaxLanes
	waves := m.scenario.Waves
	if waves == nil {
		waves = &Waves{Period: 24, DefaultArrival: 1, DefaultPrice: 1}
	}
	m.period = waves.Period
	byTons, weights := m.lanePicker(nil, nil), 0
	for _, s := range waves.Segments {
		p := phase{start: s.Start, end: s.End, arrival: max(0, s.Arrival), price: s.Price, picker: byTons}
		if len(s.OriginPrice)+len(s.DestinationPrice) > 0 {
			p.originPrice, p.destinationPrice = m.byMarket(s.OriginPrice), m.byMarket(s.DestinationPrice)
		}
		if len(s.OriginWeight)+len(s.DestinationWeight) > 0 {
			if len(m.lanes) == 0 {
				return fault.Inputf("a wave weights the lanes of some markets, but the network of ZIP areas has none; give --lanes")
			}
			if weights += len(m.lanes); weights > maxWeights {
				return fault.Inputf("lanes times segments with market multipliers exceed %d", maxWeights)
			}
			p.picker = m.lanePicker(s.OriginWeight, s.DestinationWeight)
		}
		m.phases = append(m.phases, p)
	}
	m.phases = append(m.phases, phase{arrival: max(0, waves.DefaultArrival), price: waves.DefaultPrice, picker: byTons})

	for _, p := range m.phases {
		if err := within("the peak of loads_per_hour, scaled,", m.scenario.LoadsPerHour*p.arrival*m.options.Scale, 0, MaxLoadsPerHour); err != nil {
			return err
		}
	}
	return nil
}

func (m *Model) byMarket(factors map[string]float64) []float64 {
	dense := make([]float64, m.network.Markets())
	for i, name := range m.network.markets {
		dense[i] = 1
		if factor, ok := factors[name]; ok {
			dense[i] = factor
		}
	}
	return dense
}

func (m *Model) lanePicker(originFactors, destinationFactors map[string]float64) *picker {
	origin, destination := m.byMarket(originFactors), m.byMarket(destinationFactors)
	weights := make([]float64, len(m.lanes))
	for i, lane := range m.lanes {
		weights[i] = max(m.network.lanes[i].Tons, 1e-6) * max(0, origin[lane.origin]*destination[lane.destination])
	}
	return newPicker(weights)
}

func (m *Model) phaseAt(hour Hours) *phase {
	p, _ := m.phaseFrom(hour)
	return p
}

// phaseFrom returns an hour's phase, and a time before which it does not change.
func (m *Model) phaseFrom(hour Hours) (_ *phase, until Hours) {
	const rounding = 1e-6
	last := len(m.phases) - 1
	if last == 0 {
		return &m.phases[0], Hours(math.Inf(1))
	}
	at, change := m.timeInPeriod(hour), m.period
	for i := range m.phases[:last] {
		switch p := &m.phases[i]; {
		case at < p.start:
			change = min(change, p.start)
		case at < p.end:
			return p, hour + min(change, p.end) - at - rounding
		}
	}
	return &m.phases[last], hour + change - at - rounding
}

// timeInPeriod spares a period of whole hours math.Mod, which costs as much as
// five tenders. Both ways are exact.
func (m *Model) timeInPeriod(hour Hours) Hours {
	if period := uint32(m.period); Hours(period) == m.period && hour >= 0 && hour < math.MaxUint32 {
		return hour - Hours(uint32(hour)/period*period)
	}
	return Hours(math.Mod(float64(hour), float64(m.period)))
}

func (p *phase) priceFactor(origin, destination Market) float64 {
	factor := p.price
	if p.originPrice != nil {
		factor = factor * p.originPrice[origin] * p.destinationPrice[destination]
	}
	if factor < 0 {
		return 0
	}
	return factor
}

// ArrivalFactor is the wave's factor on the arrival rate at an hour.
func (m *Model) ArrivalFactor(hour Hours) float64 { return m.phaseAt(hour).arrival }

// priceFactor is the wave's factor on the price between two markets at an hour, μ(t).
func (m *Model) priceFactor(hour Hours, origin, destination Market) float64 {
	return m.phaseAt(hour).priceFactor(origin, destination)
}
