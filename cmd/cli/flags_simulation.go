package cli

import (
	"fmt"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/command/world"
	"freightbid/internal/fault"
	"freightbid/internal/host/processor"
	"freightbid/internal/road"
	"freightbid/internal/tabular/printtable"
	"freightbid/io/config"
	"freightbid/io/network"
	"freightbid/soa"
)

const maxWorkers = 4096

// The instance of the paper's ceilings is the default wherever one is played.
const defaultScenario, defaultEvalSeed = "tight", 20260507

// simulationFlags are the flags of every command that simulates.
type simulationFlags struct {
	sources  world.Sources
	imported string
	// draws is set by a command that plays no log, and so takes none from --imported.
	draws   bool
	workers int
	// scenario is the value of --scenario, if the command has it.
	scenario *string
	loaded   *world.World // last
	noted    []string
}

func (s *simulationFlags) register(cmd *cobra.Command) {
	defer scenarioTopic.begin(cmd)()
	flags, options := cmd.Flags(), &s.sources.Options
	s.sources.Config, options.Scale, s.workers = config.Default, 1, processor.SystemCores().Fast(runtime.GOMAXPROCS(0))
	flags.Var(checked(&s.sources.Config, "FILE", word), "config", "scenario file, or the built-in v0.3, v0.2 or road")
	flags.Var(checked(&s.imported, "DIR", word), "imported", "take the scenario, network, places, tenders and fleet from a folder of fbb import; any other flag replaces its part")
	registerNetwork(cmd, &s.sources.Network)
	flags.Var(checked(&s.sources.Network.Places, "FILE", word), "places", "road model: your own places and their coordinates, looked up before the built-in ones")
	flags.Var(checked(&s.sources.Tenders, "FILE", word), "tenders", "score this log of tenders instead of drawn ones")
	flags.Var(checked(&s.sources.Fleet, "FILE", word), "fleet", "start from this fleet instead of a drawn one")
	registerReplayDates(cmd, &s.sources.Dates)
	flags.Var(checked(&options.Mode, "NAME", engine.ParseMode), "mode",
		"native is fast; reference reproduces the Python reference to the cent")
	s.registerOverrides(cmd)
	flags.Var(checked(&options.Scale, "N", number[float64](0.001, soa.MaxTrucks)), "scale", "multiply the fleet and the arrival rate")
	flags.Var(checked(&s.workers, "N", whole(1, maxWorkers)), "workers", "threads; results do not depend on them")
	flags.Var(checked(&options.Kernel, "NAME", soa.ParseKernel), "kernel", "vector code of the fleet and the value net: auto, avx512, avx2, neon or scalar")
	flags.Var(checked(&options.Dispatch, "NAME", engine.ParseDispatch), "dispatch",
		"rule: the engine picks the truck, as in the benchmark; free: a policy may name one")
	flags.Var(checked(&options.HOS, "NAME", engine.ParseHOS), "hos",
		"hours of service: benchmark is the paper's two clocks; fmcsa is the US limits, with idling as rest")
	flags.BoolVar(&options.NoPickupReach, "disable-pickup-reach", false, "ablation: no deadhead to the pickup")
	flags.BoolVar(&options.NoTimeWindows, "disable-time-windows", false, "ablation: no pickup or delivery windows")
	flags.BoolVar(&options.NoHOS, "disable-hos", false, "ablation: no hours-of-service limits")
	flags.BoolVar(&options.NoYardDelays, "disable-yard-delays", false, "ablation: no delays in the yards")
	flags.Bool(formerDefaultsFlag, false, "")
	_ = flags.MarkHidden(formerDefaultsFlag)
	engineTopic.holds(cmd, "mode", "workers", "kernel", formerDefaultsFlag)
	rulesTopic.holds(cmd, "dispatch", "hos", "disable-pickup-reach", "disable-time-windows", "disable-hos", "disable-yard-delays")
	complete(cmd, "mode", engine.Native.String(), engine.Reference.String())
	complete(cmd, "dispatch", engine.RuleDispatch.String(), engine.FreeDispatch.String())
	complete(cmd, "hos", engine.BenchmarkHOS.String(), engine.FMCSA.String())
	complete(cmd, "kernel", append(kernelNames(), soa.Auto.String())...)
	completeWith(cmd, "config", cobra.ShellCompDirectiveDefault, func() []string { return []string{"v0.3", "v0.2", config.Road} })
}

// registerOverrides registers the flags that replace a value of the scenario.
func (s *simulationFlags) registerOverrides(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &s.sources.Overrides
	flags.Var(checked(&o.FleetSize, "N", whole(1, soa.MaxTrucks)), "fleet-size", "replace the scenario's number of trucks")
	flags.Var(checked(&o.LoadsPerHour, "X", number[float64](0.001, engine.MaxLoadsPerHour)), "loads-per-hour", "replace the scenario's arrival rate")
	flags.Var(checked(&o.HorizonHours, "HOURS", whole(1, engine.MaxHorizonHours)), "horizon", "replace the scenario's length (default with --tenders: the whole days that the log spans)")
	flags.Var(optional(&o.TruckDayCost, "DOLLARS", number[engine.Dollars](0, engine.MaxDollars)), "truck-day-cost",
		"charge each truck this for every 24 hours of the horizon (default: the scenario's, which is 0 in the benchmark)")
	flags.Var(optional(&o.Start, "NAME", engine.ParseStart), "start", "a drawn fleet's free hours and clocks: rested or staggered (default: the scenario's)")
	hours := number[engine.Hours](0, engine.MaxHorizonHours)
	flags.Var(optional(&o.WarmUp, "HOURS", hours), "warm-up", "rates leave out the loads whose pickup window opens in these first hours (default: the scenario's)")
	flags.Var(optional(&o.CoolDown, "HOURS", hours), "cool-down", "rates leave out the loads whose pickup window opens in these last hours (default: the scenario's)")
	flags.Var(optional(&o.ReplanEffort, "N", whole(0, road.MaxEffort)), "replan-effort",
		"road model: the planner's work for each tender; 0 leaves each load with the truck that it was booked on (default: the scenario's)")
	flags.Var(optional(&o.MeanLead, "HOURS", number[engine.Hours](0, 1000)), "lead-time", "road model: a drawn tender's mean notice of its pickup (default: the scenario's)")
	complete(cmd, "start", engine.RestedStart.String(), engine.StaggeredStart.String())
}

// registerNetwork registers the flags that choose a network.
func registerNetwork(cmd *cobra.Command, source *network.Source) {
	source.Data = network.Demo
	cmd.Flags().Var(checked(&source.Data, "NAME|DIR", word), "data",
		"network: demo (an approximation), published (fetched on first use), or a folder with the two tables")
	cmd.Flags().Var(checked(&source.Lanes, "FILE", word), "lanes", "replace the lane table of --data")
	cmd.Flags().Var(checked(&source.Imbalance, "FILE", word), "imbalance", "replace the imbalance table of --data")
	completeWith(cmd, "data", cobra.ShellCompDirectiveDefault, func() []string { return []string{network.Demo, network.Published} })
}

// load limits the process to --workers threads and reads the inputs.
func (s *simulationFlags) load(a *app, cmd *cobra.Command) (*world.World, error) {
	a.limitThreads(s.workers)
	a.formerDefaults = cmd.Flags().Changed(formerDefaultsFlag)
	s.sources.Overrides.KeepHorizon = a.formerDefaults
	sources, err := s.withImport(cmd)
	if err != nil {
		return nil, err
	}
	w, err := s.loaded.Reload(cmd.Context(), sources)
	if err != nil {
		return nil, err
	}
	if w.Config.OnRoad() && cmd.Flags().Changed("hos") && s.sources.Options.HOS != engine.FMCSA {
		return nil, fault.Inputf("--hos benchmark does not apply to the road model, which has the legal hours; --disable-hos switches them off")
	}
	if keys := scenarioKeys(w.Config); s.scenario != nil && !cmd.Flags().Changed("scenario") {
		if *s.scenario = defaultScenario; !slices.Contains(keys, defaultScenario) && (len(keys) == 1 || w.Config.OnRoad()) {
			*s.scenario = keys[0]
		}
	}
	s.loaded = w
	for _, note := range slices.Concat(w.Notes(), slowCoresNote(processor.SystemCores(), s.workers), rosettaNote(processor.Translated())) {
		if !slices.Contains(s.noted, note) {
			s.noted = append(s.noted, note)
			fmt.Fprintln(a.stderr, "Note:", printtable.Printable(note))
		}
	}
	return w, nil
}

func (s *simulationFlags) withImport(cmd *cobra.Command) (world.Sources, error) {
	if s.imported == "" {
		return s.sources, nil
	}
	return s.sources.Import(s.imported, func(flag string) bool {
		setsFleet := flag == "trucks" && cmd.Flags().Lookup(flag) != nil
		return cmd.Flags().Changed(flag) || setsFleet || s.draws && (flag == "tenders" || flag == "fleet")
	})
}

// slowCoresNote warns of more workers than the default, which leaves out efficiency cores.
func slowCoresNote(cores processor.Cores, workers int) []string {
	if cores.Fast(workers) == workers {
		return nil
	}
	return []string{fmt.Sprintf("this machine has %s cores, so the latencies of %d workers mix the kinds.", cores, workers)}
}

func rosettaNote(translated bool) []string {
	if !translated {
		return nil
	}
	return []string{"this fbb was built for Intel and runs under Rosetta, which makes it slow. Install the build for darwin/arm64, or a Go for arm64."}
}

// loadModel is load for a command that plays one scenario as it stands.
func (s *simulationFlags) loadModel(a *app, cmd *cobra.Command) (*world.World, config.Scenario, *engine.Model, error) {
	w, err := s.load(a, cmd)
	if err != nil {
		return nil, config.Scenario{}, nil, err
	}
	scenario, err := w.Scenario(*s.scenario)
	if err != nil {
		return nil, scenario, nil, err
	}
	model, err := w.Model(scenario.Scenario)
	return w, scenario, model, err
}

// registerScenario registers --scenario.
func (s *simulationFlags) registerScenario(cmd *cobra.Command, key *string) {
	*key, s.scenario = defaultScenario, key
	cmd.Flags().Var(checked(key, "NAME", word), "scenario", "a scenario of --config, by key or name; a config with only one needs none")
	s.completeScenarios(cmd, "scenario")
}

// completeScenarios offers the scenarios of --config for a flag.
func (s *simulationFlags) completeScenarios(cmd *cobra.Command, flag string) {
	s.completeFromConfig(cmd, flag, scenarioKeys)
}

func scenarioKeys(c *config.Config) (keys []string) {
	for _, scenario := range c.Scenarios {
		keys = append(keys, scenario.Key)
	}
	return keys
}

func (s *simulationFlags) completeFromConfig(cmd *cobra.Command, flag string, choices func(*config.Config) []string) {
	completeWith(cmd, flag, cobra.ShellCompDirectiveNoFileComp, func() []string {
		if c, err := config.Load(s.sources.Config); err == nil {
			return choices(c)
		}
		return nil
	})
}
