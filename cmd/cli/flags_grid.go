package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"freightbid/internal/command/run"
	"freightbid/internal/command/world"
	"freightbid/internal/fault"
	"freightbid/internal/store/journal"
	"freightbid/io/config"
)

const maxVariants = 10_000

// gridFlags are the flags of the commands whose work is a grid of cells: "fbb run" and "fbb scale".
type gridFlags struct {
	vary []string
	grid run.Grid // the fields that flags set
}

func (f *gridFlags) register(cmd *cobra.Command) {
	flags, g := cmd.Flags(), &f.grid
	flags.StringArrayVar(&f.vary, "vary", nil, "play each value of a flag of the scenario or the rules, as `NAME=V1,V2`; may be repeated")
	flags.BoolVar(&g.Trace, "trace", false, "also write every tender, starting truck and decision")
	flags.BoolVar(&g.Timeline, "timeline", false, "also write what each truck did and when; implies --trace")
	flags.BoolVar(&g.Features, "features", false, "also write the observation at each decision; implies --trace")
	flags.BoolVar(&g.Daily, "daily", false, "also write each day's tenders, loads, miles, revenue and trucks at work")
	flags.Var(checked(&g.Shard, "I/N", journal.ParseShard), "shard", "play only part I of N, counting from 0, for fbb merge")
}

func alone(w *world.World, scenarios ...config.Scenario) run.Variant {
	return run.Variant{World: w, Scenarios: scenarios}
}

// resolve sets the flags to each combination of --vary in turn, and has load read the inputs under them.
func (f *gridFlags) resolve(cmd *cobra.Command, output *outputFlags, load func() (run.Variant, error)) (g run.Grid, err error) {
	g = f.grid
	if g.Trace = g.Trace || g.Timeline || g.Features; output.dir == "-" && (g.Trace || g.Daily || g.Shard.Split()) {
		return g, fault.Inputf("--output-dir - streams only the main table; --trace, --timeline, --daily and --shard need a folder")
	}
	combinations := [][]string{nil}
	for _, text := range f.vary {
		axis, err := parseAxis(cmd, text, g.Axes)
		if err != nil {
			return g, fault.Inputf("--vary %s: %w", text, err)
		} else if len(combinations)*len(axis.Values) > maxVariants {
			return g, fault.Inputf("--vary gives more than the limit of %d combinations", maxVariants)
		}
		var longer [][]string
		for _, values := range combinations {
			for _, value := range axis.Values {
				longer = append(longer, append(slices.Clone(values), value))
			}
		}
		g.Axes, combinations = append(g.Axes, axis), longer
	}
	for _, values := range combinations {
		for i, value := range values {
			_ = cmd.Flags().Set(g.Axes[i].Flag, value) // parseAxis has tried it
		}
		v, err := load()
		if err != nil {
			return g, err
		}
		v.Values = values
		g.Variants = append(g.Variants, v)
	}
	return g, nil
}

// parseAxis gives each value in the flag's own spelling.
func parseAxis(cmd *cobra.Command, text string, earlier []run.Axis) (run.Axis, error) {
	name, values, found := strings.Cut(text, "=")
	axis := run.Axis{Flag: strings.ReplaceAll(strings.TrimLeft(strings.TrimSpace(name), "-"), "_", "-")}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if topic := topicOf(f); topic == scenarioTopic || topic == rulesTopic || f.Name == "scenario" {
			names = append(names, f.Name)
		}
	})
	switch {
	case !found:
		return axis, fault.Inputf("expected NAME=V1,V2, as in hos=benchmark,fmcsa")
	case !slices.Contains(names, axis.Flag):
		return axis, fault.Unknown("flag of the scenario or the rules", axis.Flag, names)
	case cmd.Flags().Changed(axis.Flag) || slices.ContainsFunc(earlier, func(a run.Axis) bool { return a.Flag == axis.Flag }):
		return axis, fmt.Errorf("--%s is given too; give its values once", axis.Flag)
	}
	value := cmd.Flags().Lookup(axis.Flag).Value
	var err error
	axis.Values, err = listOf(func(text string) (string, error) {
		err := value.Set(text)
		return value.String(), err
	})(values)
	return axis, err
}
