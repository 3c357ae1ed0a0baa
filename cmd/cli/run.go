package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"freightbid/internal/command/run"
	"freightbid/internal/command/world"
	"freightbid/io/config"
	"freightbid/policy"
	"freightbid/study"
)

type runFlags struct {
	simulation simulationFlags
	policy     policyFlags
	output     outputFlags
	grid       gridFlags

	preset              string
	scenarios, policies []string
	plan                study.Plan // the fields that flags set
}

func (a *app) runCommand() *cobra.Command {
	cmd, _ := a.newRunCommand()
	return cmd
}

func (a *app) newRunCommand() (*cobra.Command, *runFlags) {
	f := new(runFlags)
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Play policies on scenarios and seeds, and write the benchmark's tables",
		Long: "Draw tender streams, train the policies that need it, and score all policies on the\n" +
			"same tenders and fleets. Each finished cell (a scenario and a seed pair) is saved\n" +
			"at once: repeat the command with the same --output-dir to resume.",
		Example: "  fbb run --preset smoke\n" +
			"  fbb run --data published --seed-count 10 --label-limit 200 --cascade-bands 0,250,500,700,900\n" +
			"  fbb run --tenders loads.xlsx --fleet trucks.csv --scenarios tight --seed-count 1 --trace\n" +
			"  fbb run --scenarios tight --vary hos=benchmark,fmcsa --vary fleet-size=50,70",
		RunE: func(cmd *cobra.Command, _ []string) error { return a.run(cmd, f) },
	}
	f.register(a, cmd)
	return cmd, f
}

func (f *runFlags) register(a *app, cmd *cobra.Command) {
	flags, plan := cmd.Flags(), &f.plan
	flags.SortFlags = false
	f.preset = "standard"
	flags.Var(checked(&f.preset, "NAME", word), "preset", "the config's defaults for the size of the run: smoke, standard or paper")
	flags.Var(checked(&f.scenarios, "LIST", listOf(word)), "scenarios", "scenarios to play (default: the preset's)")
	registerStreams(cmd, plan, " (default: the preset's)")
	a.registerPolicyList(cmd, &f.policies, "policies to play (default: the config's, the cascade and your own)")
	registerBands(cmd, plan, " (default: the config's)")
	registerThresholds(cmd, plan, policy.DefaultScarcityThreshold)
	registerBudgets(cmd, plan)
	f.policy.register(cmd)
	f.simulation.register(cmd)
	f.output.register(cmd)
	f.grid.register(cmd)
	f.simulation.completeScenarios(cmd, "scenarios")
	f.simulation.completeFromConfig(cmd, "preset", func(c *config.Config) (names []string) {
		for _, preset := range c.Presets {
			names = append(names, preset.Name)
		}
		return names
	})
}

func (a *app) run(cmd *cobra.Command, f *runFlags) error {
	planned, err := f.resolve(a, cmd)
	if err != nil {
		return err
	}
	return f.output.conduct(a, cmd, planned, func(play func() error) error {
		if planned.World.Options.Scale > largestRolloutScale && slices.ContainsFunc(planned.Plan.Policies, rollsOut) {
			seconds, err := planned.RolloutSeconds(cmd.Context())
			if err != nil {
				return err
			}
			fmt.Fprintf(a.stderr, "Rollouts cost the square of the scale: at the teacher's pace, the estimated time is %s.\n", roughly(seconds))
		}
		return play()
	})
}

func (a *app) shardedRun() shardedCommand {
	cmd, f := a.newRunCommand()
	return shardedCommand{cmd, &f.output, &f.simulation, func() (savedWork, error) { return f.resolve(a, cmd) }}
}

// resolve reads the inputs, and fills in what the flags leave to the config.
func (f *runFlags) resolve(a *app, cmd *cobra.Command) (*run.Run, error) {
	var r run.Request
	grid, err := f.grid.resolve(cmd, &f.output, func() (v run.Variant, err error) {
		if v.World, err = f.simulation.load(a, cmd); err != nil {
			return v, err
		}
		preset, err := v.World.Config.Preset(f.preset)
		if err != nil {
			return v, err
		} else if r.Preset.Name == "" {
			r.Preset = preset
		}
		v.Scenarios, err = v.World.Scenarios(orDefault(f.scenarios, preset.Scenarios))
		return v, err
	})
	if err != nil {
		return nil, err
	}
	r.Grid, r.Variant, r.Others = grid, grid.Variants[0], grid.Variants[1:]
	set, err := f.policy.resolve(a, r.Preset.LabelLimit, grid.Variants...)
	if err != nil {
		return nil, err
	}
	w := r.World
	r.Plan = f.plan
	p := &r.Plan
	if p.Policies, err = f.choosePolicies(a, w, set); err != nil {
		return nil, err
	}
	p.Settings, r.PolicyFields, p.Workers = set.settings, set.fields, f.simulation.workers
	p.SeedCount, p.LoadLimit = cmp.Or(p.SeedCount, r.Preset.SeedCount), cmp.Or(p.LoadLimit, r.Preset.EvalLoadLimit)
	p.Bands = orDefault(p.Bands, w.Config.CascadeBands)
	if !cmd.Flags().Changed("first-seed") {
		p.FirstSeed = w.Config.FirstSeed
	}
	return r.Check()
}

func (f *runFlags) choosePolicies(a *app, w *world.World, set *policySet) ([]policy.Spec, error) {
	if f.policies != nil {
		return set.find(f.policies...)
	}
	names := slices.Clone(w.Config.Policies)
	if w.Config.Cascade != "" && !w.Config.OnRoad() {
		names = append(names, w.Config.Cascade)
	}
	specs, err := set.find(set.withOwn(names...)...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", w.Config.Path, err)
	}
	if w.Options.Scale <= largestRolloutScale || !slices.ContainsFunc(specs, rollsOut) {
		return specs, nil
	}
	dear := slices.DeleteFunc(slices.Clone(specs), func(spec policy.Spec) bool { return !rollsOut(spec) })
	fmt.Fprintf(a.stderr, "Above scale %d these play only if --policies names them: %s.\n", largestRolloutScale, strings.Join(policyNames(dear), ", "))
	return slices.DeleteFunc(specs, rollsOut), nil
}
