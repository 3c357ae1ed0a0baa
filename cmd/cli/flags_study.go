package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"freightbid/internal/command/run"
	"freightbid/internal/command/sweep"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/io/config"
	"freightbid/study"
)

// studyFlags are the flags of every study that is made of runs.
type studyFlags struct {
	simulation simulationFlags
	policy     policyFlags
	output     outputFlags
	scenarios  []string
	plan       study.Plan // the fields that flags set
}

// register registers the flags. Of those that define policies it takes only the
// named ones, or all if none is named.
func (f *studyFlags) register(cmd *cobra.Command, seedCount int, policyFlags ...string) {
	flags, plan := cmd.Flags(), &f.plan
	flags.SortFlags, plan.SeedCount = false, seedCount
	registerStreams(cmd, plan, "")
	if policyFlags == nil {
		f.policy.register(cmd)
	} else {
		all := new(cobra.Command)
		f.policy.register(all)
		for _, name := range policyFlags {
			flags.AddFlag(all.Flags().Lookup(name))
		}
	}
	f.simulation.register(cmd)
	f.output.register(cmd)
}

// teacherFlags names the flags that size the teacher, after any others.
func teacherFlags(others ...string) []string {
	return append(others, "rollout-replications", "rollout-hours", "rollout-rate")
}

func (f *studyFlags) registerScenarios(cmd *cobra.Command) {
	cmd.Flags().Var(checked(&f.scenarios, "LIST", listOf(word)), "scenarios",
		"scenarios to play (default: tight and scarce, or all of a config without them)")
	f.simulation.completeScenarios(cmd, "scenarios")
}

func stressScenarios(c *config.Config) []string {
	keys := scenarioKeys(c)
	if slices.Contains(keys, "tight") && slices.Contains(keys, "scarce") {
		return []string{"tight", "scarce"}
	}
	return keys
}

// resolve reads the inputs. The request has no policies yet.
func (f *studyFlags) resolve(a *app, cmd *cobra.Command) (r run.Request, set *policySet, err error) {
	w, err := f.simulation.load(a, cmd)
	if err != nil {
		return r, nil, err
	}
	if w.Config.OnRoad() {
		return r, nil, fault.Inputf("%s studies the paper's benchmark, and does not apply to the road model; fbb run --vary plays any grid of its settings", cmd.CommandPath())
	}
	r = run.Request{Variant: alone(w), Grid: run.Grid{Plan: f.plan}, Preset: config.Preset{Name: "none", Description: "A run of " + cmd.CommandPath() + "."}}
	if r.Scenarios, err = w.Scenarios(orDefault(f.scenarios, stressScenarios(w.Config))); err != nil {
		return r, nil, err
	}
	if set, err = f.policy.resolve(a, 0, r.Variant); err != nil {
		return r, nil, err
	}
	r.Plan.Settings, r.PolicyFields, r.Plan.Workers = set.settings, set.fields, f.simulation.workers
	if !cmd.Flags().Changed("first-seed") {
		r.Plan.FirstSeed = w.Config.FirstSeed
	}
	return r, set, nil
}

// conduct plays a study into its output folder. own holds the study's own settings.
func (f *studyFlags) conduct(a *app, cmd *cobra.Command, r run.Request, mainTable string, own folder.Object,
	play func(*sweep.Runner) (findings, error),
) error {
	settings := slices.Concat(folder.Object{
		{Key: "first_seed", Value: r.Plan.FirstSeed}, {Key: "seed_count", Value: r.Plan.SeedCount},
	}, r.PolicyFields, own)
	if r.Plan.LoadLimit > 0 {
		settings = append(settings, folder.Field{Key: "eval_load_limit", Value: r.Plan.LoadLimit})
	}
	options := f.output.options(a, cmd, slices.Concat(r.World.Identity(r.Scenarios...), settings), mainTable)
	out, err := folder.Open(options)
	if err != nil {
		return err
	}
	defer out.Close()
	runner, err := sweep.NewRunner(out, options, a.console())
	if err != nil {
		return err
	}
	defer runner.Close()
	found, err := play(runner)
	if err != nil {
		return err
	}
	return conclude(cmd, out, found, slices.Concat(r.World.Manifest(r.Scenarios...), settings, folder.Object{{Key: "runs", Value: runner.Runs()}}))
}
