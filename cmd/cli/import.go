package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/command/importer"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/readtable"
	"freightbid/internal/tabular/writetable"
	"freightbid/soa"
)

type importFlags struct {
	options             importer.Options
	columns             []string
	costPerMile         engine.Dollars
	timeZone, dateOrder string
	output              outputFlags
}

func (a *app) importCommand() *cobra.Command {
	var f importFlags
	cmd := &cobra.Command{
		Use:   "import LOG",
		Short: "Turn an export of real loads into tenders, a network and a fitted scenario",
		Long: "Read a carrier's or broker's table of loads, and build a folder for --data, --config and\n" +
			"--tenders. Common headers are recognised. It prints what it matched and assumed, how\n" +
			"practice episodes compare with the log, and a command that compares policies on it.\n" +
			"Every row is either kept or listed in import_rejects with its reason.\n\n" +
			printtable.Wrap("The names for --column are "+strings.Join(importer.ColumnNames(), ", ")+"."),
		Example: "  fbb import loads.xlsx --cost-per-mile 1.85 --fleet-size 12 --hold-out 0.25 --output-dir mine\n" +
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
	flags.Var(checked(&o.FleetSize, "N", whole(1, soa.MaxTrucks)), "fleet-size", "trucks (default: as many as the loads would keep at work)")
	flags.Var(checked(&f.costPerMile, "DOLLARS", number[engine.Dollars](0, 1e6)), "cost-per-mile",
		fmt.Sprintf("cost of a loaded mile (default: that of the column direct_cost, or else %v)", importer.DefaultCostPerMile))
	flags.Var(checked(&o.FixedLoadCost, "DOLLARS", number[engine.Dollars](0, 1e9)), "fixed-load-cost", "cost of each load, beside its miles")
	flags.Var(checked(&o.HoldOut, "SHARE", number(0, 0.95)), "hold-out", "score on this share of the loads, the latest, and fit only the rest")
	flags.Var(checked(&o.PickupWindow, "HOURS", number(0, month)), "pickup-window", "length of the window that a pickup appointment opens")
	flags.Var(checked(&o.DeliveryWindow, "HOURS", number(0, month)), "delivery-window", "length of the window that a delivery appointment opens")
	flags.Var(checked(&o.Lead, "HOURS", number(0, month)), "lead-hours", "time from tender to pickup, if the log has only one of them")
	flags.Var(checked(&o.DeadheadMiles, "MILES", number(0, farthest)), "deadhead-miles", "empty miles to a pickup, where the log has none")
	flags.BoolVar(&o.KeepCities, "keep-cities", false, `make "Waco, TX" a market of its own, and not Texas`)
	flags.Var(checked(&f.timeZone, "NAME", word), "time-zone", "zone of times that name none, and whose days count, such as America/Chicago")
	flags.Var(checked(&f.dateOrder, "mdy|dmy", word), "date-order", "how to read 3/2/2026 (default: as the log's other dates show)")
	complete(cmd, "date-order", string(readtable.MonthFirst), string(readtable.DayFirst))
	f.output.register(cmd)
}

func (f *importFlags) resolve(cmd *cobra.Command) (err error) {
	if f.output.dir == "-" {
		return fault.Inputf("--output-dir is -, but fbb import saves a folder and has no one table to stream")
	}
	f.options.Columns = map[string][]string{}
	for _, column := range f.columns {
		name, header, ok := strings.Cut(column, "=")
		name = strings.TrimSpace(name)
		if _, repeated := f.options.Columns[name]; repeated && name != "surcharge" {
			return fault.Inputf("--column names %s twice", name)
		} else if !ok {
			return fault.Inputf("--column is %q, expected NAME=HEADER, as in price=Rate", column)
		}
		f.options.Columns[name] = append(f.options.Columns[name], strings.TrimSpace(header))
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
	imported, err := importer.Read(cmd.Context(), path, f.options)
	if err != nil {
		return err
	}
	identity := append(folder.Object{
		{Key: "input_sha256", Value: map[string]string{"log": imported.SHA256}},
		{Key: "time_zone", Value: f.timeZone}, {Key: "date_order", Value: f.dateOrder},
	}, f.options.Fields()...)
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
	} else if err := imported.Write(out); err != nil {
		return err
	} else if err := out.Finish(slices.Concat(folder.Object{{Key: "source_inputs", Value: map[string]string{"log": path}}}, identity, imported.Manifest())...); err != nil {
		return err
	}
	// The tenders that a person may open and correct are the ones to play.
	format := f.output.formats[max(0, slices.Index(f.output.formats, writetable.CSV))]
	printSummary(cmd, out, imported.Text())
	warn(cmd, warnings)
	fmt.Fprintf(cmd.OutOrStdout(), "\nNext, compare policies:\n  %s\n", printtable.Printable(printtable.ShellWords(imported.NextCommand(out.Dir(), format)...)))
	return nil
}
