package marginal

import (
	"math"
	"slices"

	"freightbid/engine"
)

// arrival adds count trucks to a market from an hour on. A truck that is taken
// before it is free is cancelled by a count of −1, which spares a search for it.
type arrival struct {
	hour           int32
	fatigue, count int16
}

// marketCounts is the trucks of one market, counted by bin.
type marketCounts struct {
	idle     [fatigueBins]int32
	arrivals []arrival
	unrested []unrested // in place of arrivals, under the legal hours of service

	// These are brought up to date when the market is first looked at in an hour.
	hour    int
	counts  [bins]int32
	context vector // the hidden layer's sum for the market, the hour and the counts
}

// fleetFeatures is what the net knows of a fleet. It follows the fleet through an
// episode, and values trucks against it.
type fleetFeatures struct {
	net   *Net
	model *engine.Model
	layout
	arithmetic
	size     float32 // of the training fleet against this one
	fmcsa    bool
	withWeek vector // scratch

	hour     int
	skipped  int     // hours that the network's clock is behind
	progress float32 // of this hour's tenders
	step     float32 // the progress that one tender makes
	markets  []marketCounts
}

func newFeatures(net *Net, model *engine.Model) *fleetFeatures {
	return newSizedFeatures(net, model, model.Options().Scale)
}

// newSizedFeatures is for a fleet that is a multiple of the scenario's at scale 1.
func newSizedFeatures(net *Net, model *engine.Model, multiple float64) *fleetFeatures {
	size := net.Size / multiple
	return &fleetFeatures{
		net: net, model: model, layout: net.layout(), arithmetic: arithmeticOf(model),
		fmcsa: net.HOS == engine.FMCSA, size: float32(size), step: float32(size / net.Rate),
		markets: make([]marketCounts, model.Network().Markets()),
	}
}

// reset starts again from a fleet.
func (f *fleetFeatures) reset(trucks []engine.Truck) {
	f.hour, f.skipped, f.progress = 0, 0, 0
	for m := range f.markets {
		c := &f.markets[m]
		c.idle, c.arrivals, c.unrested, c.hour = [fatigueBins]int32{}, c.arrivals[:0], c.unrested[:0], -1
	}
	for i := range trucks {
		f.count(&trucks[i], +1)
	}
}

// copyFrom makes f an independent copy of other, reusing its memory.
func (f *fleetFeatures) copyFrom(other *fleetFeatures) {
	markets := slices.Grow(f.markets[:0], len(other.markets))[:len(other.markets)]
	*f = *other
	f.markets = markets
	for m, slot := range f.net.Slot {
		if slot != noSlot {
			arrivals := append(markets[m].arrivals[:0], other.markets[m].arrivals...)
			unrested := append(markets[m].unrested[:0], other.markets[m].unrested...)
			markets[m] = other.markets[m]
			markets[m].arrivals, markets[m].unrested = arrivals, unrested
		}
	}
}

// see notes a tender.
func (f *fleetFeatures) see(hour engine.Hours) {
	if int(hour) != f.hour {
		f.begin(int(hour))
	}
	f.progress = min(f.progress+f.step, 3)
}

// begin starts an hour.
func (f *fleetFeatures) begin(hour int) {
	f.hour, f.progress = hour, 0
	if extra := f.model.Scenario().HorizonHours - f.net.Hours; extra > 0 {
		f.skipped = min(max(hour-warmUp, 0)/f.net.Cycle*f.net.Cycle, extra)
	}
}

func (f *fleetFeatures) slot(m engine.Market) int {
	if int(m) >= len(f.net.Slot) {
		return noSlot
	}
	return int(f.net.Slot[m])
}

func freeHour(t *engine.Truck) int { return int(math.Ceil(float64(t.Free))) }

func (f *fleetFeatures) bin(t *engine.Truck) int {
	if f.fmcsa {
		u := unrestedOf(t, 1)
		return u.bin(f.hour)
	}
	return waitBin(freeHour(t)-f.hour)*fatigueBins + fatigueBin(t)
}

// count adds a truck to its market, or with −1 takes it away.
func (f *fleetFeatures) count(t *engine.Truck, change int) {
	slot := f.slot(t.Market)
	if slot == noSlot {
		return
	}
	c := &f.markets[t.Market]
	switch hour := freeHour(t); {
	case f.fmcsa:
		c.unrested = append(c.unrested, unrestedOf(t, change))
	case hour > f.hour:
		c.arrivals = append(c.arrivals, arrival{int32(hour), int16(fatigueBin(t)), int16(change)})
	default:
		c.idle[fatigueBin(t)] += int32(change)
	}
	if c.hour == f.hour {
		bin := f.bin(t)
		c.counts[bin] += int32(change)
		f.add(&c.context, &f.net.Rows[countAt+bin], float32(change)*f.countScale(slot))
	}
}

func (f *fleetFeatures) move(before, after *engine.Truck) {
	f.count(before, -1)
	f.count(after, +1)
}

func (f *fleetFeatures) countScale(slot int) float32 { return f.net.CountScale[slot] * f.size }

func (f *fleetFeatures) nowRow() int { return f.nowAt + min(f.hour-f.skipped, f.net.Hours-1) }

// market returns a market that has a slot, as it is this hour.
func (f *fleetFeatures) market(m engine.Market) *marketCounts {
	c := &f.markets[m]
	if c.hour != f.hour {
		f.refresh(c, f.slot(m))
	}
	return c
}

// refresh brings a market's counts and context up to this hour.
func (f *fleetFeatures) refresh(c *marketCounts, slot int) {
	c.recount(f.hour)
	c.context = f.net.Rows[f.slotAt+slot]
	f.add(&c.context, &f.net.Rows[f.nowRow()], 1)
	f.addCounts(&c.context, (*[bins]vector)(f.net.Rows[countAt:]), &c.counts, f.countScale(slot))
}

// recount bins the trucks for an hour. The first wait bin is that of the idle ones,
// so an arrival that is due needs no branch of its own, which would be hard to predict.
func (c *marketCounts) recount(hour int) {
	c.hour = hour
	c.counts = [bins]int32{}
	firstBin := (*[fatigueBins]int32)(c.counts[:])
	*firstBin = c.idle
	arrivals, busy := c.arrivals, 0
	for _, a := range arrivals {
		wait := waitBin(int(a.hour) - hour)
		c.counts[wait*fatigueBins+int(a.fatigue)] += int32(a.count)
		arrivals[busy] = a
		busy += min(wait, 1)
	}
	c.arrivals = c.arrivals[:busy]
	c.idle = *firstBin
	if len(c.unrested) > 0 {
		c.countUnrested(hour)
	}
}
