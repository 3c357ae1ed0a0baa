// Package importer is "fbb import" below its flags. It turns a carrier's or a
// broker's export into tenders to replay, and fits a network and a scenario to
// them, on which policies can train and look ahead.
//
// The steps are a file each: match.go chooses the columns, read.go makes loads of
// rows, screen.go sets aside those that do not fit the rest, split.go holds some
// out, fit.go fits the others, and road.go has them replayed.
package importer

import (
	"context"
	"fmt"
	"strings"

	"freightbid/engine"
	"freightbid/internal/carrier"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/readtable"
	"freightbid/io/config"
)

// The defaults of what a log does not say.
const (
	DefaultCostPerMile = engine.Dollars(2)
	DefaultWindowHours = 2
	DefaultLeadHours   = 24

	roadCostPerMile, roadTruckDayCost = 1.55, 200 // as in otr
)

// The values of --model.
const (
	RoadModel    = "road"
	MarketsModel = "markets"
)

// maxRows keeps an import, which holds the whole log, within 4 GB.
const maxRows = 5_000_000

// Options is what the user says about a log.
type Options struct {
	// Columns maps the names in [ColumnNames] to the log's headers, or to "" to leave a
	// column unread. Only surcharge may have several. Others are recognised.
	Columns map[string][]string
	Dates   readtable.Options
	// Model is "" for the road model wherever the log's places can be found.
	Model      string
	Places     func(text string) (engine.Place, error) // nil for the built-in ones
	KeepCities bool                                    // "Waco, TX" is a market of its own, and not Texas

	// In hours: the windows that start at a lone appointment, and the time from a
	// tender to its pickup if the log has only one of the two.
	PickupWindow, DeliveryWindow, Lead float64
	DeadheadMiles                      float64 // where the log has none

	HoldOut       float64         // the share of the loads, the latest, that is not fitted
	FleetSize     int             // 0 to estimate it
	CostPerMile   *engine.Dollars // nil for that of the log's costs, or else the default
	FixedLoadCost engine.Dollars
	TruckDayCost  *engine.Dollars
}

// Import is a log that has been read and fitted.
type Import struct {
	SHA256   string
	Warnings []string

	path    string
	options Options
	purpose
	dateOrder   readtable.DateOrder // as the log showed it
	usualRate   float64             // the median price a mile
	columns     *mapping
	log         *loadLog
	assumptions []string

	// Without a hold-out these are the same.
	fitted, scored part

	lanes      []engine.Lane
	balances   []balance
	scenario   config.Scenario
	comparison [][]string

	// In the road model.
	history  *carrier.History
	truckIDs []string // of the history's trucks, if the log names them
	fleet    []truck  // at the start of the scored part
	// later is the same import with its latest loads held out, unless this one has that, or the log is too short.
	later *Import
}

// Read reads a log and fits a market to it.
func Read(ctx context.Context, path string, options Options) (*Import, error) {
	im := &Import{path: path, options: options}
	for _, step := range []func() error{
		func() error { return im.read(ctx) }, im.screen, im.split, im.fit, func() error { return im.replay(ctx) }, im.compare, im.holdOutLater,
	} {
		if err := step(); err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return im, nil
}

func (im *Import) assume(format string, args ...any) {
	im.assumptions = append(im.assumptions, fmt.Sprintf(format, args...))
}

func (im *Import) warn(format string, args ...any) {
	im.Warnings = append(im.Warnings, fmt.Sprintf(format, args...))
}

// Fields returns the options but for Dates, as a folder records them.
func (o *Options) Fields() folder.Object {
	given := map[string]string{}
	for name, headers := range o.Columns {
		given[name] = strings.Join(headers, " + ")
	}
	fields := folder.Object{
		{Key: "given_columns", Value: given}, {Key: "keep_cities", Value: o.KeepCities},
		{Key: "pickup_window", Value: o.PickupWindow}, {Key: "delivery_window", Value: o.DeliveryWindow},
		{Key: "lead_hours", Value: o.Lead}, {Key: "deadhead_miles", Value: o.DeadheadMiles},
		{Key: "hold_out", Value: o.HoldOut}, {Key: "fleet_size", Value: o.FleetSize},
		{Key: "cost_per_mile", Value: o.CostPerMile}, {Key: "fixed_load_cost", Value: o.FixedLoadCost},
	}
	if o.TruckDayCost != nil {
		fields = append(fields, folder.Field{Key: "truck_day_cost", Value: o.TruckDayCost})
	}
	return fields
}
