package cli

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/carrier"
	"freightbid/internal/command/importer"
	"freightbid/internal/command/world"
	"freightbid/internal/fault"
	"freightbid/internal/road"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/trained"
	"freightbid/internal/tabular/readtable"
	"freightbid/io/replay"
	"freightbid/policy"
)

type quoteFlags struct {
	imported, fleet, booked, saved string
	columns                        []string
	sources                        world.Sources
	dates                          replay.Options
	output                         outputFlags
}

func (a *app) quoteCommand() *cobra.Command {
	var f quoteFlags
	cmd := &cobra.Command{
		Use:   "quote OFFERS --imported DIR --fleet TRUCKS",
		Short: "Price offers, given today's trucks and the loads already booked",
		Long: "For each offer, taken alone, say whether it can be served, by which truck, with how many\n" +
			"more empty miles, and the price below which to decline. The offers and the booked loads\n" +
			"may have the headers of the imported log, and need no price.",
		Example: "  fbb quote offers.csv --imported mine --fleet trucks.csv --booked booked.csv",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fault.Inputf("fbb quote takes one table of offers, but found %d", len(args))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(a, cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(checked(&f.imported, "DIR", word), "imported", "a folder of fbb import on the road, for the costs and the freight to come")
	flags.Var(checked(&f.fleet, "FILE", word), "fleet", "the trucks: where and when each is free, before any booked load")
	flags.Var(checked(&f.booked, "FILE", word), "booked", "the loads that are promised, and not yet under way")
	flags.Var(checked(&f.saved, "FILE|DIR", word), "value-policy", "take the values from fbb train --imported, and train none")
	flags.Var(checked(&f.sources.Network.Places, "FILE", word), "places", "your own places, instead of the import's")
	flags.Var(optional(&f.sources.Overrides.ReplanEffort, "N", whole(0, road.MaxEffort)), "replan-effort", "0 keeps every booked load on its truck")
	flags.StringArrayVar(&f.columns, "column", nil, "as in fbb import, as `NAME=HEADER` (default: the import's)")
	registerReplayDates(cmd, &f.dates)
	_, _ = cmd.MarkFlagRequired("imported"), cmd.MarkFlagRequired("fleet")
	f.output.register(cmd)
	return cmd
}

func (f *quoteFlags) run(a *app, cmd *cobra.Command, path string) error {
	ctx := cmd.Context()
	sources, err := f.sources.Import(f.imported, func(flag string) bool { return flag == "tenders" || flag == "fleet" })
	if err != nil {
		return err
	}
	w, err := world.Load(ctx, sources)
	if err != nil {
		return err
	} else if !w.Config.OnRoad() {
		return fault.Inputf("%s is an import of markets, which have no empty miles to quote; import the log again with --model road", f.imported)
	}
	scenario, _ := w.Scenario(w.Config.Scenarios[0].Key)
	offers, err := f.readOffers(ctx, w, path)
	if err != nil {
		return err
	}
	var names []string
	for _, place := range offers.Places() {
		names = append(names, place.Name)
	}
	network, err := w.Network.WithMarkets(slices.Sorted(slices.Values(names))...)
	if err != nil {
		return err
	}
	if offers.HourZero.Dated {
		f.dates.HourZero, f.dates.Zoned = offers.HourZero.Date, offers.HourZero.Zoned
	}
	fleet, err := f.dates.Load(ctx, network, "", f.fleet)
	if err != nil {
		return err
	}
	model, err := engine.NewModel(fleet.Network(), scenario.Scenario, w.Options)
	if err != nil {
		return err
	}
	quotes, netSum, err := f.quote(ctx, model, fleet, offers)
	if err != nil {
		return err
	}

	_, fleetSum := fleet.SHA256()
	own := folder.Object{
		{Key: "quote_sha256", Value: append(offers.SHA256, fleetSum, netSum)}, {Key: "given_columns", Value: f.columns},
		{Key: "time_zone", Value: f.dates.TimeZone}, {Key: "date_order", Value: f.dates.DateOrder},
	}
	options := f.output.options(a, cmd, slices.Concat(w.Identity(scenario), own), carrier.QuoteSchema().Name)
	options.Inputs = append(options.Inputs, path)
	out, err := folder.Open(options)
	if err != nil {
		return err
	}
	defer out.Close()
	if err := folder.WriteTable(out, "quotes", carrier.QuoteSchema(), quotes); err != nil {
		return err
	} else if err := out.Finish(slices.Concat(w.Manifest(scenario), own)...); err != nil {
		return err
	}
	text := carrier.QuoteText(quotes)
	if offers.HourZero.Dated {
		text += "Hour 0 is " + offers.HourZero.Date.Format(time.DateOnly) + ". Any truck that has no available_time is free from then.\n"
	}
	printSummary(cmd, out, text)
	warn(cmd, slices.Concat(offers.Warnings, fleet.Notes(engine.FMCSA)))
	return nil
}

func (f *quoteFlags) readOffers(ctx context.Context, w *world.World, path string) (*importer.Offers, error) {
	options, zone, order, err := importer.OptionsOf(f.imported)
	if err != nil {
		return nil, err
	}
	f.dates.TimeZone, f.dates.DateOrder, options.Places = cmp.Or(f.dates.TimeZone, zone), cmp.Or(f.dates.DateOrder, order), w.Network.FindPlace
	if options.Dates, err = readtable.ParseOptions(f.dates.TimeZone, f.dates.DateOrder); err != nil {
		return nil, err
	} else if err := parseColumns(f.columns, options.Columns); err != nil {
		return nil, err
	} else if f.booked == "" {
		return importer.ReadOffers(ctx, options, path)
	}
	return importer.ReadOffers(ctx, options, path, f.booked)
}

// quote also returns the checksum of a saved policy.
func (f *quoteFlags) quote(ctx context.Context, model *engine.Model, fleet *replay.Replay, offers *importer.Offers) (quotes []carrier.Quote, sum string, err error) {
	cell, err := fleet.Cell(model, 0)
	if err != nil {
		return nil, "", err
	}
	settings := policy.Settings{Workers: runtime.GOMAXPROCS(0)}
	if f.saved != "" {
		values, err := trained.ReadValues(f.saved)
		if err != nil {
			return nil, "", err
		}
		settings.ValueNet, sum = values.For, values.SHA256
	}
	trainer, err := policy.NewTrainer(model, settings)
	if err != nil {
		return nil, "", err
	}
	spec, _ := policy.Find(policy.Builtin(), policy.ValuePolicy)
	player, err := spec.New(ctx, trainer.Setup(0), policy.Variant{})
	if err != nil {
		return nil, "", err
	}
	var booked []carrier.Offer
	if f.booked != "" {
		booked = offers.Table(1, model, true)
	}
	desk, err := carrier.NewDesk(model, player.(carrier.Values), cell.Trucks(), cell.TruckID, booked)
	if err != nil {
		return nil, "", err
	}
	for _, offer := range offers.Table(0, model, false) {
		quotes = append(quotes, desk.Quote(&offer))
	}
	return quotes, sum, nil
}
