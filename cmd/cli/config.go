package cli

import (
	"os"
	"slices"

	"github.com/spf13/cobra"

	"freightbid/internal/command/world"
	"freightbid/internal/fault"
	"freightbid/io/config"
)

func (a *app) configCommand() *cobra.Command {
	return group(&cobra.Command{Use: "config", Short: "Print a scenario file"}, a.configShowCommand())
}

func (a *app) configShowCommand() *cobra.Command {
	s := simulationFlags{workers: 1, sources: world.Sources{Config: config.Default}}
	cmd := &cobra.Command{
		Use:   "show [NAME]",
		Short: "Print a scenario file that --config reads back",
		Long: "Print the scenarios and presets of --config, to edit. NAME is one of its scenarios,\n" +
			"or else a whole configuration: v0.3, v0.2 or a file.",
		Example: "  fbb config show > all.json\n  fbb config show tight --fleet-size 200 > big.json\n  fbb run --config big.json",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			shown, err := s.shownConfig(a, cmd, args)
			if err == nil {
				_, err = cmd.OutOrStdout().Write(shown.File())
			}
			return err
		},
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			names := builtInConfigs()
			if c, err := config.Load(s.sources.Config); err == nil {
				names = append(scenarioKeys(c), names...)
			}
			return names, cobra.ShellCompDirectiveDefault
		},
	}
	cmd.Flags().Var(checked(&s.sources.Config, "FILE", word), "config", "scenario file, or the built-in v0.3 or v0.2")
	s.registerOverrides(cmd)
	return cmd
}

func builtInConfigs() []string { return []string{"v0.3", "v0.2", config.Road} }

// shownConfig returns the configuration that a name stands for, with the flags' values in it.
func (s *simulationFlags) shownConfig(a *app, cmd *cobra.Command, names []string) (*config.Config, error) {
	w, err := s.load(a, cmd)
	if err != nil {
		return nil, err
	}
	if len(names) == 0 {
		shown := *w.Config
		shown.Scenarios, err = w.Scenarios(scenarioKeys(w.Config))
		return &shown, err
	}
	name := names[0]
	scenario, err := w.Scenario(name)
	if err == nil {
		return w.Config.Only(scenario), nil
	}
	if cmd.Flags().Changed("config") {
		return nil, err
	}
	if _, noFile := os.Stat(name); noFile != nil && !slices.Contains(builtInConfigs(), name) {
		return nil, fault.Unknown("scenario, configuration or file", name, append(scenarioKeys(w.Config), builtInConfigs()...))
	}
	s.sources.Config = name
	return s.shownConfig(a, cmd, nil)
}
