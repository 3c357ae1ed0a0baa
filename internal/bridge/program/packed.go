package program

import (
	"encoding/binary"
	"math"
	"reflect"

	"freightbid/engine"
	"freightbid/internal/bridge/observation"
	"freightbid/soa"
)

// legend lets a host make a tender's message of what [pack] writes, which is quicker to read than JSON.
type legend struct {
	Numbers  []string `json:"numbers"`
	Markets  []string `json:"markets"`
	Outcomes []string `json:"outcomes"`
	Trucks   []string `json:"trucks"`
}

func newLegend(s *engine.State) *legend {
	network := s.Model().Network()
	l := &legend{Markets: observation.MarketNames(network), Outcomes: observation.OutcomeNames()}
	for field := range reflect.TypeFor[numbers]().Fields() {
		l.Numbers = append(l.Numbers, field.Tag.Get("json"))
	}
	for m := range engine.Market(network.Markets()) {
		for _, t := range s.Trucks(m, nil) {
			l.Trucks = append(l.Trucks, make([]string, max(int(t.ID)+1-len(l.Trucks), 0))...)
			l.Trucks[t.ID] = truckOf(s, t).ID
		}
	}
	return l
}

// pack appends a letter for each value of a tender's message, and then the values: q for an int64, where JSON
// would show a whole number, or d for a float64. A name is its place in the [legend], or −1 for null.
func pack(data []byte, s *engine.State) []byte {
	t, n := &s.Tender, numbersOf(s)
	feasible, outcome, truck := 0.0, -1.0, -1.0
	if s.Feasible() {
		feasible = 1
	}
	last, ok := s.Previous()
	if ok {
		outcome = float64(last.Outcome)
	}
	if ok && last.Outcome == soa.Served {
		truck = float64(last.Truck.ID)
	}
	values := append(make([]float64, 0, 64),
		float64(t.ID), float64(t.Origin), float64(t.Destination), feasible, float64(s.Idle()),
		float64(last.TenderID), outcome, float64(last.Reward), truck, float64(last.Truck.Market),
		float64(last.Truck.Free), float64(last.Truck.Drive), float64(last.Truck.Duty), float64(last.Truck.SinceBreak), float64(last.Truck.Week),
	)
	for i, fields := 0, reflect.ValueOf(&n).Elem(); i < fields.NumField(); i++ {
		values = append(values, fields.Field(i).Float())
	}
	letters := len(data)
	data = append(data, make([]byte, len(values))...)
	for i, x := range values {
		letter, bits := byte('d'), math.Float64bits(x)
		if x == math.Trunc(x) && math.Abs(x) < 1<<62 {
			letter, bits = 'q', uint64(int64(x))
		}
		data[letters+i] = letter
		data = binary.LittleEndian.AppendUint64(data, bits)
	}
	return data
}
