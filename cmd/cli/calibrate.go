package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"freightbid/internal/command/calibrate"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/io/network"
)

type calibrateFlags struct {
	faf, rates, places string
	year               int
	options            calibrate.Options
	output             outputFlags
}

func (a *app) calibrateCommand() *cobra.Command {
	var f calibrateFlags
	cmd := &cobra.Command{
		Use:   "calibrate --faf FILE --rates FILE",
		Short: "Build a network from FAF freight flows and USDA rate quotes",
		Long: "Build a folder for --data. Each quote becomes a lane, with the truck freight of\n" +
			"its pair of states. With --national every other pair with truck flow becomes a\n" +
			"lane too, priced by a fit to the quotes and flagged as an estimate.",
		Example: "  fbb calibrate --faf FAF5.7.1_State.zip --rates quotes.csv --national --output-dir national\n" +
			"  fbb run --data national",
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(a, cmd) },
	}
	flags := cmd.Flags()
	flags.Var(checked(&f.faf, "FILE", word), "faf", "FAF5's state file, zipped or not, or a table of flows summed by state pair")
	flags.Var(checked(&f.rates, "FILE", word), "rates", "quotes: origin, destination, availability, rate_low, rate_high")
	flags.Var(checked(&f.places, "FILE", word), "places", "more districts and cities: place, state")
	flags.Var(checked(&f.year, "YEAR", whole(1990, 2100)), "year", "year of the flows (default: the file's only year, or else 2024)")
	flags.BoolVar(&f.options.National, "national", false, "cover every pair of states with truck flow")
	flags.Var(checked(&f.options.ShortHaulPrice, "DOLLARS", number(1.0, 100_000)), "short-haul-price",
		fmt.Sprintf("with --national, the price of a %d-mile load; reprices all lanes under %d miles (default: quotes and the fit)",
			calibrate.AnchorMiles, calibrate.ShortHaulMiles))
	_ = cmd.MarkFlagRequired("faf")
	_ = cmd.MarkFlagRequired("rates")
	f.output.register(cmd)
	return cmd
}

func (f *calibrateFlags) run(a *app, cmd *cobra.Command) error {
	if f.options.ShortHaulPrice > 0 && !f.options.National {
		return fault.Inputf("--short-haul-price needs --national: without it every rate is a quote")
	}
	// The small files come first, so that a slip in them costs no wait.
	places, err := calibrate.ReadPlaces(f.places)
	if err != nil {
		return err
	}
	quotes, err := calibrate.ReadQuotes(f.rates, places)
	if err != nil {
		return err
	}
	bar := a.startProgress("Reading flows")
	flows, err := calibrate.ReadFlows(cmd.Context(), f.faf, f.year, bar.set)
	bar.stop()
	if err != nil {
		return err
	}
	tables, err := calibrate.Build(flows, quotes.Rows, f.options)
	if err != nil {
		return err
	}
	warn(cmd, append(quotes.Warnings, tables.Warnings...))
	return f.write(a, cmd, tables, map[string]string{"faf": flows.SHA256, "rates": quotes.SHA256, "places": places.SHA256})
}

func (f *calibrateFlags) write(a *app, cmd *cobra.Command, tables *calibrate.Tables, digests map[string]string) error {
	identity := folder.Object{
		{Key: "input_sha256", Value: digests},
		{Key: "year", Value: tables.Flows.Year},
		{Key: "national", Value: f.options.National},
		{Key: "short_haul_price", Value: f.options.ShortHaulPrice},
	}
	out, err := f.output.open(a, cmd, identity, network.LaneTable)
	if err != nil {
		return err
	}
	defer out.Close()
	return conclude(cmd, out, tables, append(identity,
		folder.Field{Key: "source_inputs", Value: map[string]string{"faf": f.faf, "rates": f.rates, "places": f.places}},
		folder.Field{Key: "price_fit", Value: tables.Fit}))
}
