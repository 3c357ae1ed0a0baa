package replay

import (
	"cmp"
	"context"
	"math"

	"freightbid/engine"
	"freightbid/internal/tabular/readtable"
)

const (
	origin = commonColumns + iota
	destination
	distance
	price
	hour
	pickupEarliest
	pickupLatest
	deliveryEarliest
	deliveryLatest
	directCost // the first optional column
	linehaul
	deadheadMiles
	deadheadHours
	pickupDelay
	dropoffDelay
	pickupWindow
	deliveryWindow
	scarcity
	tons
	priceFactor
	customer
	tenderColumnCount
)

func tenderColumns() []readtable.Column {
	columns := []readtable.Column{
		origin:           {Name: "origin_state", Aliases: []string{"origin"}},
		destination:      {Name: "destination_state", Aliases: []string{"destination"}},
		distance:         {Name: "distance_miles", Aliases: []string{"miles"}},
		price:            {Name: "price"},
		hour:             {Name: "hour"},
		pickupEarliest:   {Name: "pickup_earliest"},
		pickupLatest:     {Name: "pickup_latest"},
		deliveryEarliest: {Name: "delivery_earliest"},
		deliveryLatest:   {Name: "delivery_latest"},
		directCost:       {Name: "direct_cost"},
		linehaul:         {Name: "linehaul_drive_hours"},
		deadheadMiles:    {Name: "pickup_deadhead_miles", Aliases: []string{"deadhead_miles"}},
		deadheadHours:    {Name: "pickup_deadhead_hours", Aliases: []string{"deadhead_hours"}},
		pickupDelay:      {Name: "pickup_yard_delay_hours"},
		dropoffDelay:     {Name: "dropoff_yard_delay_hours"},
		pickupWindow:     {Name: "pickup_window_hours"},
		deliveryWindow:   {Name: "delivery_window_hours"},
		scarcity:         {Name: "scarcity_multiplier"},
		tons:             {Name: "faf_tons", Aliases: []string{"faf_tons_{year}"}},
		priceFactor:      {Name: "price_factor"},
		customer:         {Name: "customer", NoAmounts: true},
	}
	copy(columns, common("load_id"))
	for i := directCost; i < tenderColumnCount; i++ {
		columns[i].Optional = true
	}
	return columns
}

func readTenders(ctx context.Context, path string, options readtable.Options, places *placeList, customers *[]string) (*file, error) {
	numbers := map[string]int{}
	f, err := readFile(ctx, path, options, tenderColumns(), func(r *readtable.Reader, g *group) {
		values := g.values
		values[origin].add(places.read(r, origin, false))
		values[destination].add(places.read(r, destination, false))
		values[distance].add(r.Float(distance))
		values[price].add(r.Float(price))
		if m := g.addTime(r, hour, false); m.Dated && (len(g.rows) == 1 || m.Date.Before(g.earliest)) {
			g.earliest = m.Date
		}
		for column := pickupEarliest; column <= deliveryLatest; column++ {
			g.addTime(r, column, column == pickupLatest || column == deliveryLatest)
		}
		if r.Has(customer) {
			name := r.Text(customer)
			if _, known := numbers[name]; !known {
				numbers[name], *customers = len(*customers), append(*customers, name)
			}
			values[customer].add(float64(numbers[name]))
		}
		for column := directCost; column < customer; column++ {
			if r.Has(column) {
				values[column].add(optionalValue(r, column))
			}
		}
	})
	if err != nil {
		return nil, err
	}
	for _, opening := range []int{pickupEarliest, deliveryEarliest} {
		if deadline := opening + 1; f.restoreDays(opening, deadline) {
			f.dayColumns = append(f.dayColumns, f.columns[deadline].Name)
		}
	}
	for _, key := range f.keys {
		g := f.groups[key]
		g.dropCopies()
		g.sortBy(&f.values[hour])
		if err := g.startClock(); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// optionalValue is NaN for a missing cell. A duration may be written as 2:30.
func optionalValue(r *readtable.Reader, column int) float64 {
	if r.Missing(column) {
		return math.NaN()
	}
	switch column {
	case linehaul, deadheadHours, pickupDelay, dropoffDelay, pickupWindow, deliveryWindow:
		return r.Hours(column)
	}
	return r.Float(column)
}

// stream unpacks a group's tenders one at a time.
type stream struct {
	*group
	model   *engine.Model
	markets []engine.Market
	next    int
	now     engine.Hours // of the tender before
}

// check reads every tender once, because Next has no way to report an error.
func (s stream) check() (lastHour engine.Hours, err error) {
	var t engine.Tender
	for i, row := range s.rows {
		if err := s.unpack(i, &t); err != nil {
			return 0, s.errorAt(row, cmp.Or(s.checkDates(row), err))
		}
	}
	return t.Hour, nil
}

func (s *stream) Next(t *engine.Tender) bool {
	if s.next == len(s.rows) {
		return false
	}
	_ = s.unpack(s.next, t) // check has passed
	s.next++
	return true
}

// unpack leaves NaN where the log is silent, for the model to derive.
func (s *stream) unpack(i int, t *engine.Tender) error {
	row := s.rows[i]
	value := func(column int) float64 { return s.values[column].at(row) }
	clock := func(column int) engine.Hours { return s.hours(column, row, s.hourZero) }
	t.ID = i
	t.Origin, t.Destination = s.markets[int(value(origin))], s.markets[int(value(destination))]
	t.Distance, t.DeadheadMiles = engine.Miles(value(distance)), engine.Miles(value(deadheadMiles))
	t.Price, t.DirectCost = engine.Dollars(value(price)), engine.Dollars(value(directCost))
	t.Hour, t.PickupEarliest, t.PickupLatest = clock(hour), clock(pickupEarliest), clock(pickupLatest)
	t.DeliveryEarliest, t.DeliveryLatest = clock(deliveryEarliest), clock(deliveryLatest)
	t.Deadhead, t.Linehaul = engine.Hours(value(deadheadHours)), engine.Hours(value(linehaul))
	t.PickupDelay, t.DropoffDelay = engine.Hours(value(pickupDelay)), engine.Hours(value(dropoffDelay))
	t.PickupWindow, t.DeliveryWindow = engine.Hours(value(pickupWindow)), engine.Hours(value(deliveryWindow))
	t.Scarcity, t.Tons, t.PriceFactor = value(scarcity), value(tons), value(priceFactor)
	err := s.model.Complete(t)
	// Two hours within one tick may have been rounded in opposite directions.
	t.Hour = max(t.Hour, s.now)
	s.now = t.Hour
	return err
}
