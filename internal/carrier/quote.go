package carrier

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/road"
	"freightbid/internal/road/offline"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
	"freightbid/soa"
)

// Offer is a load to be quoted, or one that is booked already.
type Offer struct {
	engine.Tender // complete, unless there is a Fault
	ID            string
	Where         string // its file and row
	Truck         string // that a booked load is given to, if any
	Priced        bool
	Fault         string // why it cannot be read
}

// Quote is the answer to one offer.
type Quote struct {
	*Offer
	Feasible   bool
	Truck      string
	AddedMiles float64
	Others     int // trucks whose bookings would change
	BreakEven  engine.Dollars
	Reason     string
}

// Values is value_policy on the road, as its spec makes it.
type Values interface {
	PlanValues() *road.Values
	Booked(*engine.Tender)
	// Lasting is what a tender costs in the hours and the place of its truck.
	Lasting(*engine.Tender) engine.Dollars
}

// Desk holds today's trucks and their bookings.
type Desk struct {
	model     *engine.Model
	plan      *road.Plan
	names     []string
	firstFree engine.Hours
	truckCost func(*engine.Tender) engine.Dollars
}

// NewDesk plans the booked loads. One that names its truck starts there, but the planner may move it.
func NewDesk(model *engine.Model, values Values, trucks []engine.Truck, truckID func(int32) string, booked []Offer) (*Desk, error) {
	const leastEffort = 64 // a quote has time for it
	d, config, byName := &Desk{model: model, firstFree: soa.MaxHour}, offline.Config(model), map[string]int32{}
	if config.Values, d.truckCost = values.PlanValues(), values.Lasting; config.Effort > 0 {
		config.Effort = max(config.Effort, leastEffort)
	}
	d.plan = road.NewPlan(config, trucks)
	for _, truck := range trucks {
		d.names, byName[truckID(truck.ID)] = append(d.names, truckID(truck.ID)), truck.ID
		d.firstFree = min(d.firstFree, truck.Free)
	}
	booked = slices.SortedStableFunc(slices.Values(booked), func(a, b Offer) int { return cmp.Compare(a.PickupEarliest, b.PickupEarliest) })
	var loose []*Offer
	for i := range booked {
		b := &booked[i]
		truck, known := byName[b.Truck]
		switch b.Hour = 0; {
		case b.Fault != "":
			return nil, fault.Inputf("%s: %s", b.Where, b.Fault)
		case b.Truck != "" && !known:
			return nil, fault.Inputf("%s: the load is booked on the truck %q, which --fleet does not have", b.Where, b.Truck)
		case !known || !d.plan.Append(truck, &b.Job, 0):
			loose = append(loose, b)
		}
		values.Booked(&b.Tender)
	}
	for _, b := range loose {
		if _, ok := d.plan.Fit(&b.Job); !ok {
			return nil, fault.Inputf("%s: the fleet cannot serve the booked load %s: %s. If it is under way, leave it out, and give its truck's place and time at the delivery",
				b.Where, b.ID, d.why(&b.Tender))
		}
		d.plan.Book(0)
	}
	if !slices.ContainsFunc(booked, func(b Offer) bool { return b.Truck != "" }) && config.Effort > 0 {
		for truck := range trucks { // or an offer would be credited with savings that need no offer
			d.plan.Review(int32(truck))
		}
	}
	return d, nil
}

// Quote answers an offer, taken alone.
func (d *Desk) Quote(offer *Offer) Quote {
	q := Quote{Offer: offer, Reason: offer.Fault, AddedMiles: math.NaN(), BreakEven: engine.Dollars(math.NaN())}
	if offer.Fault != "" {
		return q
	}
	d.plan.Skip(offer.Hour)
	fit, ok := d.plan.Fit(&offer.Job)
	if !ok {
		q.Reason = d.why(&offer.Tender)
		return q
	}
	q.Feasible, q.Truck, q.AddedMiles, q.Others = true, d.names[fit.Before.ID], fit.AddedMiles, fit.Others
	q.BreakEven = offer.DirectCost + engine.Dollars(engine.Dollars(fit.AddedMiles)*d.model.Scenario().CostPerMile) + d.truckCost(&offer.Tender)
	return q
}

func (d *Desk) why(t *engine.Tender) string {
	switch {
	case !soloCanMake(d.model, *t):
		return "no solo driver could meet its windows"
	case t.PickupLatest < d.firstFree:
		return "its pickup closes before any truck is free"
	case d.plan.Miss(&t.Job) == soa.NoTruck:
		return fmt.Sprintf("no truck comes within %.0f miles of its pickup", d.plan.Reach)
	}
	return "no truck can fit it in on time"
}

func (q *Quote) price() float64 {
	if !q.Priced || q.Fault != "" {
		return math.NaN()
	}
	return float64(q.Price)
}

// QuoteSchema is the table quotes.
func QuoteSchema() writetable.Schema[Quote] {
	type q = Quote
	return writetable.Schema[q]{Name: "quotes", Doc: "One offer, taken alone, in the order given.", Columns: []writetable.Column[q]{
		writetable.Text("load_id", "", "the offer's id, or else the number of its row, as in row-12", func(q *q) string { return q.ID }),
		writetable.Bool("feasible", "", "the planner found room for it", func(q *q) bool { return q.Feasible }),
		writetable.OptionalText("truck_id", "", "the truck that would haul it", func(q *q) string { return q.Truck }),
		writetable.Float("added_empty_miles", "miles", "to the whole plan; below zero if it fills an empty move", func(q *q) float64 { return q.AddedMiles }),
		writetable.Float("break_even_price", "dollars", "the price below which to decline", func(q *q) engine.Dollars { return q.BreakEven }),
		writetable.OptionalText("reason", "", "why it cannot be served", func(q *q) string { return q.Reason }),
		writetable.Float("price", "dollars", "the offer's, if it has one", (*q).price),
		writetable.OptionalInt("other_trucks", "trucks", "whose booked loads would change to make room", func(q *q) (int, bool) { return q.Others, q.Feasible }),
	}}
}

// QuoteText lays the first quotes out for a terminal.
func QuoteText(quotes []Quote) string {
	const most = 50
	var rows [][]string
	for _, q := range quotes[:min(len(quotes), most)] {
		advice := q.Reason
		if price := q.price(); price >= float64(q.BreakEven) {
			advice = "take it"
		} else if price < float64(q.BreakEven) {
			advice = "decline"
		}
		if q.Others > 0 {
			advice = strings.TrimPrefix(advice+"; needs loads moved on "+printtable.Counted(q.Others, "other truck"), "; ")
		}
		rows = append(rows, []string{q.ID, q.Truck, printtable.Number(q.AddedMiles, 0), printtable.Dollars(float64(q.BreakEven)), printtable.Dollars(q.price()), advice})
	}
	text := printtable.Text(printtable.WithoutBlankColumns([]string{"Load", "Truck", "Added empty miles", "Break-even", "Offered", "Advice"}, rows))
	if len(quotes) > most {
		text += fmt.Sprintf("The table quotes has all %s.\n", printtable.Count(len(quotes)))
	}
	return text + "Each offer is taken alone. The break-even pays for its miles, the added empty miles, and what the\ntruck could earn otherwise.\n"
}
