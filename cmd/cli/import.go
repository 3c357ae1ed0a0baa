package cli

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/command/importer"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/placefile"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/readtable"
	"freightbid/soa"
)

type importFlags struct {
	options             importer.Options
	columns             []string
	costPerMile         engine.Dollars
	timeZone, dateOrder string
	places              string
	output              outputFlags
}

func (a *app) importCommand() *cobra.Command {
	var f importFlags
	cmd := &cobra.Command{
		Use:   "import LOG",
		Short: "Replay an export of real loads, and fit a network and a scenario to it",
		Long: "Read a carrier's or broker's table of loads, and build a folder for --imported. Common\n" +
			"headers are recognised. It prints what it matched and assumed, how a replay on the road\n" +
			"matches the log, how many trucks it needs, and which lanes and customers lose money.\n" +
			"Every row is either kept or listed in import_rejects with its reason.\n\n" +
			printtable.Wrap("The names for --column are "+strings.Join(importer.ColumnNames(), ", ")+"."),
		Example: "  fbb import loads.xlsx --cost-per-mile 1.55 --truck-day-cost 200 --output-dir mine\n" +
			"  fbb import loads.csv --column 'price=Carrier Pay' --column lane=Route",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fault.Inputf("fbb import takes one log, but found %d", len(args))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(a, cmd, args[0]) },
	}
	f.register(cmd)
	return cmd
}

func (f *importFlags) register(cmd *cobra.Command) {
	const month, farthest = 720.0, 10_000.0
	flags, o := cmd.Flags(), &f.options
	flags.SortFlags = false
	o.PickupWindow, o.DeliveryWindow, o.Lead = importer.DefaultWindowHours, importer.DefaultWindowHours, importer.DefaultLeadHours
	flags.StringArrayVar(&f.columns, "column", nil, "read a column from a header, as `NAME=HEADER`; may be repeated, and NAME= reads none")
	flags.Var(checked(&o.FleetSize, "N", whole(1, soa.MaxTrucks)), "fleet-size", "trucks (default: those that the log names, or else the fewest that haul nearly all)")
	flags.Var(checked(&o.Model, "NAME", parseModel), "model", "road or markets (default: road, wherever the log's places can be found)")
	flags.Var(checked(&f.places, "FILE", word), "places", "your own places and their coordinates, looked up before the built-in ones")
	flags.Var(optional(&o.TruckDayCost, "DOLLARS", number[engine.Dollars](0, 1e9)), "truck-day-cost",
		"cost of a truck for a day, beside its miles (default: 200 on the road if the cost of a mile is assumed too, and else 0)")
	flags.Var(checked(&f.costPerMile, "DOLLARS", number[engine.Dollars](0, 1e6)), "cost-per-mile",
		"cost of a mile (default: that of the column direct_cost, or else 1.55 on the road and 2 in markets)")
	flags.Var(checked(&o.FixedLoadCost, "DOLLARS", number[engine.Dollars](0, 1e9)), "fixed-load-cost", "cost of each load, beside its miles")
	flags.Var(checked(&o.HoldOut, "SHARE", number(0, 0.95)), "hold-out", "score on this share of the loads, the latest, and fit only the rest")
	flags.Var(checked(&o.PickupWindow, "HOURS", number(0, month)), "pickup-window", "length of the window that a pickup appointment opens")
	flags.Var(checked(&o.DeliveryWindow, "HOURS", number(0, month)), "delivery-window", "length of the window that a delivery appointment opens")
	flags.Var(checked(&o.Lead, "HOURS", number(0, month)), "lead-hours", "time from tender to pickup, if the log has only one of them")
	flags.Var(checked(&o.DeadheadMiles, "MILES", number(0, farthest)), "deadhead-miles", "in markets: empty miles to a pickup, where the log has none")
	flags.BoolVar(&o.KeepCities, "keep-cities", false, `in markets: make "Waco, TX" a market of its own, and not Texas`)
	flags.Var(checked(&f.timeZone, "NAME", word), "time-zone", "zone of times that name none, and whose days count, such as America/Chicago")
	flags.Var(checked(&f.dateOrder, "mdy|dmy", word), "date-order", "how to read 3/2/2026 (default: as the log's other dates show)")
	complete(cmd, "date-order", string(readtable.MonthFirst), string(readtable.DayFirst))
	f.output.register(cmd)
}

func parseModel(name string) (string, error) {
	if name != importer.RoadModel && name != importer.MarketsModel {
		return "", fmt.Errorf("expected %s or %s", importer.RoadModel, importer.MarketsModel)
	}
	return name, nil
}

// parseColumns adds the values of --column to those in a map.
func parseColumns(values []string, into map[string][]string) error {
	given := map[string][]string{}
	for _, column := range values {
		name, header, ok := strings.Cut(column, "=")
		name = strings.TrimSpace(name)
		if _, repeated := given[name]; repeated && name != "surcharge" {
			return fault.Inputf("--column names %s twice", name)
		} else if !ok {
			return fault.Inputf("--column is %q, expected NAME=HEADER, as in price=Rate", column)
		}
		given[name] = append(given[name], strings.TrimSpace(header))
	}
	maps.Copy(into, given)
	return nil
}

func (f *importFlags) resolve(cmd *cobra.Command) (err error) {
	if f.output.dir == "-" {
		return fault.Inputf("--output-dir is -, but fbb import saves a folder and has no one table to stream")
	}
	f.options.Columns = map[string][]string{}
	if err := parseColumns(f.columns, f.options.Columns); err != nil {
		return err
	}
	if cmd.Flags().Changed("cost-per-mile") {
		f.options.CostPerMile = &f.costPerMile
	}
	f.options.Dates, err = readtable.ParseOptions(f.timeZone, f.dateOrder)
	return err
}

func (f *importFlags) run(a *app, cmd *cobra.Command, path string) error {
	if err := f.resolve(cmd); err != nil {
		return err
	}
	gazetteer, sum, err := placefile.Read(f.places)
	if err != nil {
		return err
	}
	sums := map[string]string{}
	if f.options.Places = placefile.Finder(gazetteer); f.places != "" {
		sums["places"] = sum
	}
	imported, err := importer.Read(cmd.Context(), path, f.options)
	if err != nil {
		return err
	}
	sums["log"] = imported.SHA256
	identity := append(folder.Object{
		{Key: "input_sha256", Value: sums}, {Key: "time_zone", Value: f.timeZone}, {Key: "date_order", Value: f.dateOrder},
	}, f.options.Fields()...)
	// Version 0.2.0 read some logs otherwise, so its folder is not this import.
	identity = append(identity, folder.Field{Key: "import_version", Value: 2})
	if imported.OnRoad() {
		identity = append(identity, folder.Field{Key: "model", Value: importer.RoadModel})
	}
	options := f.output.options(a, cmd, identity, "")
	options.Inputs = append(options.Inputs, path)
	out, err := folder.Open(options)
	if err != nil {
		return err
	}
	defer out.Close()
	warnings := imported.Warnings
	if _, err := folder.ReadManifest(out.WorkDir()); err == nil {
		warnings = append(warnings, out.Dir()+" already holds this import, and is left as it is, with any edits; --overwrite writes it afresh")
	} else if err := writeImport(imported, out, options, append(folder.Object{{Key: "source_inputs", Value: map[string]string{"log": path}}}, identity...)); err != nil {
		return err
	}
	printSummary(cmd, out, imported.Text())
	warn(cmd, warnings)
	next := func(what string, words ...string) {
		fmt.Fprintf(cmd.OutOrStdout(), "\n%s:\n  %s\n", what, printtable.Printable(printtable.ShellWords(words...)))
	}
	if imported.OnRoad() {
		next("For a page of these answers, with a map", "fbb", "report", out.Dir())
	}
	next("Next, compare policies", imported.NextCommand(out.Dir())...)
	return nil
}

// writeImport finishes a folder, which was opened with the options, after the one of its later loads.
func writeImport(imported *importer.Import, out *folder.Folder, options folder.Options, manifest folder.Object) error {
	if later := imported.Later(); later != nil {
		options.Dir, options.Parent = filepath.Join(out.Dir(), importer.LaterFolder), out
		within, err := folder.Open(options)
		if err != nil {
			return err
		}
		defer within.Close()
		if err := writeImport(later, within, options, manifest); err != nil {
			return err
		}
	}
	if err := imported.Write(out); err != nil {
		return err
	}
	return out.Finish(slices.Concat(manifest, imported.Manifest())...)
}
