package cli

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/command/bound"
	"freightbid/internal/command/run"
	"freightbid/internal/command/world"
	"freightbid/internal/store/folder"
	"freightbid/io/config"
	"freightbid/policy"
	"freightbid/study"
)

// boundFlags are the flags of every ceiling. A command sets the defaults, calls
// register, adds its own flags, and hands run a [bound.Method].
type boundFlags struct {
	loadLimit int      // zero for the whole stream
	defaults  []string // the policies to compare without --policies
	trains    bool     // the method itself trains policies

	simulation simulationFlags
	output     outputFlags
	policy     policyFlags
	scenario   string
	evalSeed   uint64
	policies   []string
	skip       bool
}

// register adds the flags. limitFlag names the one that shortens the stream.
func (b *boundFlags) register(a *app, cmd *cobra.Command, limitFlag string) {
	flags := cmd.Flags()
	b.evalSeed = defaultEvalSeed
	b.simulation.registerScenario(cmd, &b.scenario)
	flags.Var(checked(&b.evalSeed, "N", whole[uint64](0, engine.MaxSeed)), "eval-seed", "seed of the tenders and the fleet")
	flags.Var(checked(&b.loadLimit, "N", whole(1, math.MaxInt32)), limitFlag, "take only the first tenders")
	flags.BoolVar(&b.skip, "skip-policy-comparison", false, "set no policies beside the ceiling")
	b.simulation.register(cmd)
	b.output.register(cmd)
	b.policy.register(cmd)
	a.registerPolicyList(cmd, &b.policies, "policies to set beside the ceiling (default: "+strings.Join(b.defaults, ",")+")")
}

// run computes a ceiling, plays the policies on its instance and reports both.
func (b *boundFlags) run(a *app, cmd *cobra.Command, method bound.Method) error {
	w, err := b.simulation.load(a, cmd)
	if err != nil {
		return err
	}
	scenario, subject, err := b.subject(w)
	if err != nil {
		return err
	}
	if _, proven := method.(*bound.Certified); !proven {
		if err := subject.Instance.Model().NeedMarkets(cmd.CommandPath()); err != nil {
			return fmt.Errorf("%w. fbb bound certified holds there", err)
		}
	}
	own, err := method.Prepare(&subject)
	if err != nil {
		return err
	}
	set := new(policySet)
	if !b.skip || b.trains {
		if set, err = b.policy.resolve(a, 0, alone(w, scenario)); err != nil {
			return err
		}
	}
	plan, compared, err := b.comparison(a, w, set, subject)
	if err != nil {
		return err
	}
	settings := slices.Concat(folder.Object{
		{Key: "eval_seed", Value: b.evalSeed}, {Key: "eval_load_limit", Value: b.loadLimit}, {Key: "fleet_size", Value: w.Overrides.FleetSize},
	}, own, compared)
	out, err := b.output.open(a, cmd, slices.Concat(w.Identity(scenario), settings), method.Naming().Summary)
	if err != nil {
		return err
	}
	defer out.Close()

	job := &bound.Job{Subject: subject, Out: out, Workers: b.simulation.workers, Settings: &set.settings, Watch: a.watchProgress}
	report := bound.Report{Naming: method.Naming(), Subject: subject}
	if report.Finding, err = method.Compute(cmd.Context(), job); err != nil {
		return err
	}
	if plan != nil {
		plan.Settings = *job.Settings
		if report.Runs, err = playComparison(a, cmd, plan); err != nil {
			return err
		}
	}
	if err := conclude(cmd, out, &report, slices.Concat(w.Manifest(scenario), settings)); err != nil {
		return err
	}
	return report.Failure
}

func (b *boundFlags) subject(w *world.World) (config.Scenario, bound.Subject, error) {
	subject := bound.Subject{EvalSeed: b.evalSeed, ConfigPath: w.Config.Path}
	scenario, err := w.Scenario(b.scenario)
	if err != nil {
		return scenario, subject, err
	}
	model, err := w.Model(scenario.Scenario)
	if err != nil {
		return scenario, subject, err
	}
	cell, err := w.Cell(model, b.evalSeed)
	subject.Instance, subject.TruckID = cell.WithLimit(b.loadLimit), cell.TruckID
	if w.Tenders != "" {
		subject.LogID = cell.LoadID
	}
	return scenario, subject, err
}

// comparison returns the plan that plays the policies on the subject, nil if that
// is skipped, and its settings.
func (b *boundFlags) comparison(a *app, w *world.World, set *policySet, subject bound.Subject) (*study.Plan, folder.Object, error) {
	if b.trains {
		set.alsoTrained = policyNames(policy.BuiltinFor(w.Options.Dispatch))
	}
	if b.skip {
		if err := cmp.Or(checkSavedNet(&set.settings, set.alsoTrained), checkDeadline(b.policy.trained.deadline, nil)); err != nil {
			return nil, nil, err
		}
		changed, err := changedFields(a, set, alone(w, config.Scenario{Scenario: subject.Instance.Model().Scenario()}))
		return nil, append(folder.Object{{Key: "policies", Value: []string{}}}, changed...), err
	}
	names := b.policies
	if names == nil {
		if names = set.withOwn(b.defaults...); w.Config.OnRoad() {
			names = append(names, policy.ValuePolicy)
		}
	}
	specs, err := set.find(names...)
	if err != nil {
		return nil, nil, err
	}
	if b.policies == nil {
		// A default must not be what makes the command slow, or fail.
		specs = slices.DeleteFunc(specs, func(spec policy.Spec) bool {
			switch {
			case rollsOut(spec) && w.Options.Scale > largestRolloutScale:
				fmt.Fprintf(a.stderr, "Above scale %d, %s plays only if --policies names it.\n", largestRolloutScale, spec.Name)
			case rollsOut(spec) && w.Config.OnRoad(): // an episode of it takes minutes
			case spec.Traits.Has(policy.Samples) && len(w.Network.AddedMarkets()) > 0:
				fmt.Fprintf(a.stderr, "%s is left out: it draws tenders from the network, which lacks some markets of your files.\n", spec.Name)
			default:
				return false
			}
			return true
		})
	}
	plan := &study.Plan{
		Models: []*engine.Model{subject.Instance.Model()}, FirstSeed: subject.TrainSeed(), SeedCount: 1,
		Policies: specs, Settings: set.settings, Bands: []engine.Dollars{w.Config.RepresentativeBand},
		Instance: func(*engine.Model, uint64) (engine.Instance, error) { return subject.Instance, nil },
		Workers:  b.simulation.workers,
	}
	_, err = plan.Entries()
	return plan, append(folder.Object{{Key: "policies", Value: policyNames(specs)}}, set.fields...), err
}

// changedFields returns the settings of a set of policies that are not at their defaults.
func changedFields(a *app, set *policySet, variant run.Variant) (folder.Object, error) {
	var untouched policyFlags
	untouched.register(new(cobra.Command))
	defaults, err := untouched.resolve(a, 0, variant)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(set.fields), func(field folder.Field) bool {
		return slices.ContainsFunc(defaults.fields, func(other folder.Field) bool { return reflect.DeepEqual(field, other) })
	}), nil
}

func playComparison(a *app, cmd *cobra.Command, plan *study.Plan) ([]study.Run, error) {
	bar := a.startProgress("Policies")
	defer bar.stop()
	plan.Progress = bar.set
	results, err := plan.Run(cmd.Context())
	if err != nil {
		return nil, err
	}
	return results.Cells[0].Runs, nil
}
