// Package replay reads a log of tenders and a starting fleet, to be scored in
// place of drawn ones. It reads a run's own trace back exactly.
//
//	r, err := replay.Load(ctx, network, tendersPath, fleetPath)
//	model, err := engine.NewModel(r.Network(), scenario, options)
//	cell, err := r.Cell(model, evalSeed)
//	result, err := cell.Play(ctx, policy, nil)
package replay

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"freightbid/engine"
	"freightbid/internal/names/truckname"
	"freightbid/internal/tabular/readtable"
)

// Replay holds the files in packed form. It does not change, and goroutines may
// share it.
type Replay struct {
	network   *engine.Network
	markets   []engine.Market // by the numbers that places got while reading
	customers []string        // the same
	tenders   *file           // nil to draw them
	fleet     *file           // nil to draw it

	calendar calendar // of the fleet's dates

	// For notes.
	timeZone string
	asStates []string          // cities that stand for their states
	written  map[string]string // how the files spell each market
	renamed  bool              // some place is in a market that it does not name, other than its state
}

// Options say what a file may leave unsaid about its dates.
type Options struct {
	// TimeZone, such as "America/Chicago", is the zone in which hour 0 is midnight,
	// and that of dates which name none. If it is "", the first tender's decides.
	TimeZone string
	// DateOrder is "mdy" or "dmy", for dates such as 3/2/2026. If it is "", some
	// date in the file must show the order.
	DateOrder string
	// HourZero, unless it is zero, is the start of a fleet that comes without a log. Zoned says
	// whether its dates name their zone.
	HourZero time.Time
	Zoned    bool
}

// Load reads a tender log and a fleet. Either path may be empty, and that part
// is then drawn as usual.
func Load(ctx context.Context, network *engine.Network, tendersPath, fleetPath string) (*Replay, error) {
	return Options{}.Load(ctx, network, tendersPath, fleetPath)
}

// Load is the function [Load] with these options.
func (o Options) Load(ctx context.Context, network *engine.Network, tendersPath, fleetPath string) (*Replay, error) {
	dates, err := readtable.ParseOptions(o.TimeZone, o.DateOrder)
	if err != nil {
		return nil, err
	}
	r, places := &Replay{timeZone: o.TimeZone}, &placeList{number: map[string]int{}}
	if places.path = tendersPath; tendersPath != "" {
		if r.tenders, err = readTenders(ctx, tendersPath, dates, places, &r.customers); err != nil {
			return nil, err
		}
	}
	if places.path = fleetPath; fleetPath != "" {
		if r.calendar = calendarOf(r.tenders, dates); r.tenders == nil && !o.HourZero.IsZero() {
			r.calendar.start, r.calendar.path = readtable.Moment{Date: o.HourZero, Dated: true, Zoned: o.Zoned}, "the offers"
		}
		if r.fleet, err = readFleet(ctx, fleetPath, r.calendar, places); err != nil {
			return nil, err
		}
	}
	if err := r.findMarkets(places.list, network); err != nil {
		return nil, err
	}
	return r, nil
}

// Network returns the network with the files' own markets added, on which to
// build models. [engine.Network.AddedMarkets] lists the additions.
func (r *Replay) Network() *engine.Network { return r.network }

// SHA256 returns the checksum of each file, or "" for one that was not given.
func (r *Replay) SHA256() (tenders, fleet string) {
	if r.tenders != nil {
		tenders = r.tenders.sha256
	}
	if r.fleet != nil {
		fleet = r.fleet.sha256
	}
	return tenders, fleet
}

// Inferences names the ways in which the files were read other than to the letter.
// [Replay.Notes] words them for the user.
func (r *Replay) Inferences() (names []string) {
	if len(r.asStates) > 0 {
		names = append(names, "cities as states")
	}
	if r.tenders != nil && len(r.tenders.dayColumns) > 0 {
		names = append(names, "midnights as days")
	}
	if r.tenders != nil && r.tenders.copies.count > 0 {
		names = append(names, "repeated rows once")
	}
	if r.renamed {
		names = append(names, "places by other names")
	}
	if r.restsBeforeLog() {
		names = append(names, "rest before the log")
	}
	if r.datesImportedLog() {
		names = append(names, "hour 0 at "+r.calendar.start.Date.Format(time.RFC3339))
	}
	return names
}

func (r *Replay) datesImportedLog() bool { return r.calendar.imported && r.fleet.firstTime.Dated }

// HorizonHours returns the horizon to play a scenario with, unless the user gives one:
// the whole days from hour 0 through the last tender, or on the road the last pickup.
// The scenario keeps its own if there
// is no log, if it ends later on that last day, or if the log is a trace that it covers.
func (r *Replay) HorizonHours(scenario engine.Scenario) int {
	f := r.tenders
	if f == nil {
		return scenario.HorizonHours
	}
	last := engine.Hours(0)
	for key, g := range f.groups {
		if !f.perCell || strings.EqualFold(key.scenario, scenario.Key) || strings.EqualFold(key.scenario, scenario.Name) {
			last = max(last, g.hours(hour, g.rows[len(g.rows)-1], g.hourZero))
			for i := 0; i < len(g.rows) && scenario.Road != nil; i++ {
				last = max(last, g.hours(pickupEarliest, g.rows[i], g.hourZero))
			}
		}
	}
	const day = 24
	days := int(min(last, engine.MaxHorizonHours))/day + 1
	if own := scenario.HorizonHours; last <= engine.Hours(own) && f.perCell || last < engine.Hours(own) && own <= days*day {
		return own
	}
	return min(days*day, engine.MaxHorizonHours)
}

// Cell is the instance of one scenario and seed, with the ids that the files
// gave its loads and trucks.
type Cell struct {
	engine.Instance
	// LastHour is when the log's last tender is offered, or 0 without a log. A
	// log is played whole even if it outlasts the scenario's horizon.
	LastHour engine.Hours

	tenders, trucks *group
	customers       []string
}

// Cell checks the rows of the model's scenario and the seed, in one pass over
// them. The model must be built on [Replay.Network].
func (r *Replay) Cell(model *engine.Model, evalSeed uint64) (Cell, error) {
	if model.Network() != r.network {
		return Cell{}, errors.New("replay: the model is not built on the replay's network")
	}
	c := Cell{Instance: model.Instance(evalSeed), customers: r.customers}
	var err error
	if r.tenders != nil {
		if c.tenders, err = r.tenders.group(model.Scenario(), evalSeed); err != nil {
			return Cell{}, err
		}
		start := stream{group: c.tenders, model: model, markets: r.markets}
		if c.LastHour, err = start.check(); err != nil {
			return Cell{}, err
		}
		c.Instance = c.WithTenders(func() engine.Tenders {
			fresh := start
			return &fresh
		})
	}
	if r.fleet != nil {
		if c.trucks, err = r.fleet.group(model.Scenario(), evalSeed); err != nil {
			return Cell{}, err
		}
		trucks, err := r.trucks(c.trucks, c.tenders, model.Options().Mode)
		if err != nil {
			return Cell{}, err
		}
		c.Instance = c.WithTrucks(trucks).WithTruckNames(c.TruckID)
	}
	return c, nil
}

// LoadID returns the log's id for the tender with this [engine.Tender.ID], or
// else that number.
func (c Cell) LoadID(id int) string {
	if own := c.tenders.id(id); own != "" {
		return own
	}
	return strconv.Itoa(id)
}

// HasCustomers reports whether the log has a column customer.
func (r *Replay) HasCustomers() bool { return r.customers != nil }

// Customer returns whose the tender with this [engine.Tender.ID] is, or "".
func (c Cell) Customer(id int) string {
	if c.customers == nil {
		return ""
	}
	return c.customers[int(c.tenders.values[customer].at(c.tenders.rows[id]))]
}

// TruckID returns the fleet file's id for the truck with this ID, or else a
// name such as T0007.
func (c Cell) TruckID(id int32) string {
	if own := c.trucks.id(int(id)); own != "" {
		return own
	}
	return truckname.Of(id)
}
