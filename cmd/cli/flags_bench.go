package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"freightbid/bench"
	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/command/world"
	"freightbid/internal/host/profile"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
	"freightbid/study"
)

// benchFlags are the flags of "fbb latency" and "fbb scale".
type benchFlags struct {
	simulation simulationFlags
	policy     policyFlags
	output     outputFlags

	scenario              string
	policies              []string
	evalSeed              uint64
	band                  engine.Dollars
	cpuProfile, execTrace string
}

func (f *benchFlags) register(a *app, cmd *cobra.Command, policies ...string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	f.evalSeed, f.band, f.policies = defaultEvalSeed, 500, policies
	f.simulation.registerScenario(cmd, &f.scenario)
	flags.Var(checked(&f.evalSeed, "N", whole[uint64](1, engine.MaxSeed)), "eval-seed", "seed of the first stream; policies train on the one before")
	a.registerPolicyList(cmd, &f.policies, "policies to measure; your own join the default")
	flags.Var(checked(&f.band, "N", number[engine.Dollars](0, engine.MaxDollars)), "cascade-band", "the cascade's band β, in dollars")
	flags.Var(checked(&f.cpuProfile, "FILE", word), "cpuprofile", "write a CPU profile, for go tool pprof")
	flags.Var(checked(&f.execTrace, "FILE", word), "exec-trace", "write an execution trace, for go tool trace")
	f.policy.register(cmd)
	f.simulation.register(cmd)
	f.output.register(cmd)
}

func (f *benchFlags) choosePolicies(a *app, cmd *cobra.Command, variants ...run.Variant) (*policySet, []policy.Spec, error) {
	set, err := f.policy.resolve(a, 0, variants...)
	if err != nil {
		return nil, nil, err
	}
	if !cmd.Flags().Changed("policies") {
		if variants[0].World.Config.OnRoad() {
			f.policies = []string{policy.AcceptAllFeasible, policy.MyopicMargin, policy.ValuePolicy}
		}
		f.policies = set.withOwn(f.policies...)
	}
	specs, err := set.find(f.policies...)
	return set, specs, err
}

func (f *benchFlags) variant() policy.Variant {
	return policy.Variant{Band: f.band, ScarcityThreshold: policy.DefaultScarcityThreshold}
}

// measurement is what such a command does with its subject.
type measurement struct {
	mainTable string
	// prepare completes the subject, and returns the settings that are the command's own.
	prepare func(*bench.Subject) (folder.Object, error)
	take    func(bench.Subject) (findings, error)
}

func (f *benchFlags) run(a *app, cmd *cobra.Command, m measurement) error {
	w, scenario, model, err := f.simulation.loadModel(a, cmd)
	if err != nil {
		return err
	}
	set, specs, err := f.choosePolicies(a, cmd, alone(w, scenario))
	if err != nil {
		return err
	}
	subject := bench.Subject{Model: model, Policies: specs, Settings: set.settings, Variant: f.variant(), EvalSeed: f.evalSeed, Instance: w.Instance}
	subject.Settings.Workers, subject.Settings.Teacher.Workers = f.simulation.workers, f.simulation.workers
	if err := checkPlayable(subject); err != nil {
		return err
	}
	own, err := m.prepare(&subject)
	if err != nil {
		return err
	}
	settings := slices.Concat(set.fields, own, folder.Object{
		{Key: "eval_seed", Value: f.evalSeed}, {Key: "policies", Value: f.policies}, {Key: "cascade_band_dollars", Value: f.band},
	})
	if err := checkNotInputs(cmd, f.cpuProfile, f.execTrace); err != nil {
		return err
	}
	out, err := f.output.open(a, cmd, slices.Concat(w.Identity(scenario), settings), m.mainTable)
	if err != nil {
		return err
	}
	defer out.Close()

	subject.Settings.Checkpoints = out.CheckpointDir()
	summary, err := f.measure(a, subject, m, out)
	if err == nil {
		err = out.Finish(slices.Concat(w.Manifest(scenario), settings)...)
	}
	if err == nil {
		heading := fmt.Sprintf("Scenario %s, %s mode. Network: %s", scenario.Key, w.Options.Mode, w.Network.Name())
		printSummary(cmd, out, world.DeparturesLine(w.Manifest(scenario))+printtable.Printable(heading)+"\n"+summary)
	}
	return err
}

// checkPlayable refuses what "fbb run" would, such as a policy that draws tenders
// from a network that lacks some of the replayed markets.
func checkPlayable(s bench.Subject) error {
	plan := study.Plan{Models: []*engine.Model{s.Model}, SeedCount: 1, Policies: s.Policies, Bands: []engine.Dollars{s.Variant.Band}}
	_, err := plan.Entries()
	return err
}

func (f *benchFlags) measure(a *app, subject bench.Subject, m measurement, out *folder.Folder) (string, error) {
	progress := a.startProgress("measuring")
	defer progress.stop()
	subject.Progress, subject.Settings.TrainingProgress = progress.set, progress.set
	var found findings
	err := profile.Run(f.cpuProfile, f.execTrace, func() (err error) {
		found, err = m.take(subject)
		return err
	})
	if err != nil {
		return "", err
	}
	return found.Text(), found.Write(out)
}
