package run

import (
	"encoding/binary"
	"encoding/gob"
	"math"
	"strings"

	"freightbid/engine"
	"freightbid/internal/store/journal"
	"freightbid/study"
)

// codec appends values to data or, when decoding, takes them from its front. One
// list of a record's fields thus serves both ways. A change to such a list needs
// a new version of the journal, which must still read the old records.
type codec struct {
	data     []byte
	decoding bool
	short    bool // the data ended too soon
}

// decoder returns a reader of payloads, each of which use must take whole.
func decoder(use func(*codec)) func(payload []byte) error {
	return func(payload []byte) error {
		c := codec{data: payload, decoding: true}
		if use(&c); c.short || len(c.data) > 0 {
			return journal.ErrDamaged
		}
		return nil
	}
}

func floats[F ~float64](c *codec, fields ...*F) {
	for _, x := range fields {
		switch {
		case !c.decoding:
			c.data = binary.LittleEndian.AppendUint64(c.data, math.Float64bits(float64(*x)))
		case len(c.data) >= 8:
			*x, c.data = F(math.Float64frombits(binary.LittleEndian.Uint64(c.data))), c.data[8:]
		default:
			c.fail()
		}
	}
}

func ints[N ~int | ~int64 | ~uint8](c *codec, fields ...*N) {
	for _, n := range fields {
		if !c.decoding {
			c.data = binary.AppendVarint(c.data, int64(*n))
		} else if value, size := binary.Varint(c.data); size > 0 {
			*n, c.data = N(value), c.data[size:]
		} else {
			c.fail()
		}
	}
}

func (c *codec) flag(b *bool) {
	n := 0
	if *b {
		n = 1
	}
	ints(c, &n)
	if c.decoding {
		*b = n != 0
	}
}

func (c *codec) texts(fields ...*string) {
	for _, s := range fields {
		if n := c.length(len(*s)); !c.decoding {
			c.data = append(c.data, *s...)
		} else if text := c.data[:n]; string(text) != *s { // most rows repeat the one before
			*s, c.data = string(text), c.data[n:]
		} else {
			c.data = c.data[n:]
		}
	}
}

func list[T any](c *codec, items *[]T, item func(*T)) {
	if n := c.length(len(*items)); c.decoding {
		*items = make([]T, n)
	}
	for i := range *items {
		item(&(*items)[i])
	}
}

// length codes a count of things that take at least a byte each.
func (c *codec) length(n int) int {
	if ints(c, &n); c.decoding && (n < 0 || n > len(c.data)) {
		c.fail()
		return 0
	}
	return n
}

func (c *codec) fail() { c.data, c.short = nil, true }

// cell codes what [Layout.blank] does not give. An early cell is one of version 1 or 2.
func (c *codec) cell(s *Cell, l *Layout, early bool) {
	if c.results(s, early); early {
		for i := range s.Runs {
			s.Runs[i].Played = true
			countAll(&s.Runs[i].Result, s.Trucks*l.Settings[s.Model].HorizonHours)
		}
		return
	}
	for i := range s.Runs {
		c.rates(&s.Runs[i])
	}
	if l.Features != nil {
		list(c, &s.features, c.offsets)
	}
	if l.Road {
		c.offsets(&s.places)
		list(c, &s.loads, c.offsets)
	}
	if optional(c, &s.Ceiling) {
		floats(c, &s.Ceiling.UpperBound)
		ints(c, &s.Ceiling.Elapsed)
	}
	if optional(c, &s.TeacherLatency) {
		c.gob(s.TeacherLatency)
	}
}

// countAll gives the rates to a result from before there was a warm-up.
func countAll(r *engine.Result, truckHours int) {
	r.Counted = engine.Totals{
		Tenders: r.Seen, Loads: r.Accepted, LoadedMiles: r.LoadedMiles, EmptyMiles: r.DeadheadMiles,
		Revenue: r.Revenue, Profit: r.Profit, TruckHours: engine.Hours(truckHours),
	}
}

// optional codes whether a pointer is set, and reports it.
func optional[T any](c *codec, p **T) bool {
	set := *p != nil
	if c.flag(&set); set && c.decoding {
		*p = new(T)
	}
	return set
}

// gob is for what is rare enough to be saved with the names of its fields.
func (c *codec) gob(value any) {
	var encoded strings.Builder
	if !c.decoding {
		_ = gob.NewEncoder(&encoded).Encode(value) // plain data
	}
	text := encoded.String()
	if c.texts(&text); c.decoding && gob.NewDecoder(strings.NewReader(text)).Decode(value) != nil {
		c.fail()
	}
}

func (c *codec) rates(r *study.Run) {
	c.flag(&r.Played)
	ints(c, &r.Elapsed)
	ints(c, &r.Memory)
	t := &r.Counted
	ints(c, &t.Tenders, &t.Loads)
	floats(c, &t.LoadedMiles, &t.EmptyMiles)
	floats(c, &t.Revenue, &t.Profit)
	floats(c, &t.TruckHours)
	list(c, &r.Days, func(d *engine.Day) {
		ints(c, &d.Tenders, &d.Loads, &d.TrucksAtWork)
		floats(c, &d.LoadedMiles, &d.EmptyMiles)
		floats(c, &d.Revenue)
	})
}

func (c *codec) results(s *Cell, early bool) {
	ints(c, &s.Trucks)
	floats(c, &s.Seconds)
	if optional(c, &s.Fit) {
		ints(c, &s.Fit.TrainLabels, &s.Fit.EvalLabels)
		floats(c, &s.Fit.Agreement)
		floats(c, &s.Fit.MAE, &s.Fit.P90AbsError)
	}
	for i := range s.Runs {
		c.run(&s.Runs[i])
	}
	c.offsets(&s.tenders)
	c.offsets(&s.fleet)
	list(c, &s.decisions, c.offsets)
	ended := func() bool { return early && len(c.data) == 0 }
	if ended() { // version 1
		return
	}
	for i := range s.Runs {
		r := &s.Runs[i]
		floats(c, &r.TruckCost)
		ints(c, &r.Stopped.AtDeadEnd, &r.Stopped.OutOfHours, &r.Stopped.Spare)
	}
	if !ended() { // version 2 has these only with timelines or a deadline
		list(c, &s.timelines, c.offsets)
	}
	if !ended() {
		for i := range s.Runs {
			ints(c, &s.Runs[i].Deadline)
			ints(c, &s.Runs[i].OverDeadline)
		}
	}
}

func (c *codec) offsets(chunks *[]int64) { list(c, chunks, func(offset *int64) { ints(c, offset) }) }

func (c *codec) run(r *study.Run) {
	ints(c, &r.Seen, &r.Accepted, &r.Rejected, &r.NoTruck, &r.PickupMisses, &r.DeliveryMisses,
		&r.SurrogateDecisions, &r.RolloutDecisions)
	floats(c, &r.Profit, &r.Revenue, &r.DirectCost, &r.PenaltyCost, &r.TerminalValue)
	floats(c, &r.LoadedMiles, &r.DeadheadMiles)
	floats(c, &r.YardDelay, &r.RestHours, &r.BusyHours)
	floats(c, &r.Utilization, &r.Retention, &r.Latency.Mean, &r.Latency.P50, &r.Latency.P95)
	list(c, &r.TopMarkets, func(m *engine.MarketCount) {
		c.texts(&m.Market)
		ints(c, &m.Trucks)
	})
}

func (c *codec) tender(t *tenderRow) {
	ints(c, &t.ID)
	c.texts(&t.loadID, &t.origin, &t.destination)
	floats(c, &t.Hour, &t.PickupEarliest, &t.PickupLatest, &t.DeliveryEarliest, &t.DeliveryLatest,
		&t.Deadhead, &t.Linehaul, &t.PickupDelay, &t.DropoffDelay, &t.PickupWindow, &t.DeliveryWindow)
	floats(c, &t.Distance, &t.DeadheadMiles)
	floats(c, &t.Price, &t.DirectCost)
	floats(c, &t.Scarcity, &t.Tons, &t.PriceFactor)
}

func (c *codec) truck(t *truckRow) {
	c.texts(&t.truckID, &t.market)
	floats(c, &t.Free, &t.Drive, &t.Duty)
}

// The bits of a decision's flags.
const (
	acceptBit    = 1 << iota
	explainedBit // clear in rows of journal version 1, which end before the reason
)

func (c *codec) decision(d *decisionRow) {
	ints(c, &d.TenderID)
	c.texts(&d.loadID, &d.truckID)
	flags := explainedBit
	if d.Decision.Accept {
		flags |= acceptBit
	}
	ints(c, &flags)
	d.Decision.Accept = flags&acceptBit != 0
	floats(c, &d.Decision.Score)
	ints(c, &d.Decision.Stage)
	ints(c, &d.Outcome)
	ints(c, &d.Latency)
	if d.served() {
		floats(c, &d.Truck.Free)
		floats(c, &d.Reward)
	}
	if flags&explainedBit == 0 {
		d.Reason, d.BreakEven, d.namedTruckID = engine.NoReason, engine.Dollars(math.NaN()), ""
		return
	}
	ints(c, &d.Reason)
	floats(c, &d.BreakEven)
	c.texts(&d.namedTruckID)
}
