package observation

import (
	"encoding/binary"
	"math"

	"freightbid/engine"
	"freightbid/soa"
)

// Observer follows one episode.
type Observer struct {
	// Bytes holds the features as little-endian float32s.
	Bytes []byte
	// Candidates are the trucks that it shows.
	Candidates []soa.Assignment

	listed, markets int
	legal, onRoad   bool
	// Of the state last observed.
	index int
	hour  engine.Hours
}

// New returns an observer that writes into some bytes, or into its own if those are nil.
func New(model *engine.Model, candidates int, into []byte) *Observer {
	if into == nil {
		into = make([]byte, 4*len(Features(model, candidates)))
	}
	o := &Observer{Bytes: into, listed: listed(model, candidates), markets: model.Network().Markets(), index: math.MinInt}
	o.legal, o.onRoad = model.Options().HOS == engine.FMCSA, model.OnRoad()
	return o
}

// At returns one of the features in some bytes.
func At(bytes []byte, i int) float32 {
	return math.Float32frombits(binary.LittleEndian.Uint32(bytes[4*i:]))
}

func (o *Observer) put(at int, values ...float64) int {
	into := o.Bytes[4*at:][:4*len(values)]
	for i, x := range values {
		binary.LittleEndian.PutUint32(into[4*i:], math.Float32bits(float32(x)))
	}
	return at + len(values)
}

// Observe writes a state's features. With no tender waiting, only the number of trucks in
// each market is not zero.
func (o *Observer) Observe(s *engine.State, waiting bool) {
	o.Candidates = o.Candidates[:0]
	if !waiting {
		clear(o.Bytes)
		for m := 0; m < o.markets && !o.onRoad; m++ {
			o.put(tenderFeatures+m, float64(s.Count(engine.Market(m))))
		}
		return
	}
	values := tenderValues(s)
	at := o.put(0, values[:]...)
	if o.onRoad {
		from, _ := s.Model().Network().Place(s.Tender.Origin)
		to, _ := s.Model().Network().Place(s.Tender.Destination)
		at = o.put(at, float64(s.AddedEmptyMiles()), from.Latitude, from.Longitude, to.Latitude, to.Longitude)
	} else {
		o.recount(s)
		at += 2 * o.markets
	}
	if o.listed > 0 {
		o.Candidates = s.Candidates(o.listed, o.Candidates)
	}
	for i := range o.Candidates {
		at = o.putTruck(o.putTruck(o.put(at, 1), &o.Candidates[i].Before), &o.Candidates[i].After)
	}
	clear(o.Bytes[4*at:])
}

// recount visits, within an hour, only the markets that a truck left and joined. With many
// episodes, visiting every market would spend most of a step on cache misses.
func (o *Observer) recount(s *engine.State) {
	count := func(m engine.Market) {
		trucks, idle := s.Count(m), 0
		if trucks > 0 {
			idle = s.FreeBy(m, s.Tender.Hour)
		}
		o.put(tenderFeatures+int(m), float64(trucks))
		o.put(tenderFeatures+o.markets+int(m), float64(idle))
	}
	if s.Index() != o.index+1 || s.Tender.Hour != o.hour {
		for m := range o.markets {
			count(engine.Market(m))
		}
	} else if last, _ := s.Previous(); last.Outcome == soa.Served {
		count(last.Before.Market)
		count(last.Truck.Market)
	}
	o.index, o.hour = s.Index(), s.Tender.Hour
}

func (o *Observer) putTruck(at int, t *engine.Truck) int {
	if at = o.put(at, float64(t.Free), float64(t.Drive), float64(t.Duty)); o.legal {
		return o.put(at, float64(t.SinceBreak), float64(t.Week))
	}
	return at
}

func tenderValues(s *engine.State) [tenderFeatures]float64 {
	var feasible, free float64
	if assignment, ok := s.Probe(); ok {
		feasible, free = 1, float64(assignment.After.Free)
	}
	t, m := &s.Tender, s.Model()
	return [...]float64{
		float64(t.Hour), float64(t.Origin), float64(t.Destination),
		feasible, float64(s.Profit()), float64(s.Idle()), free,
		float64(t.Distance), float64(t.Price), float64(t.DirectCost), t.PriceFactor,
		float64(m.Value(t.Origin)), float64(m.Value(t.Destination)),
		float64(t.Linehaul), float64(t.Deadhead),
		float64(t.PickupEarliest), float64(t.PickupLatest), float64(t.DeliveryEarliest), float64(t.DeliveryLatest),
		float64(t.PickupDelay), float64(t.DropoffDelay),
	}
}
