package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"freightbid/engine"
	"freightbid/internal/command/world"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/trained"
	"freightbid/internal/tabular/printtable"
	"freightbid/io/config"
	"freightbid/policy"
)

type trainFlags struct {
	policy     string
	scenarios  []string
	episodes   int
	seed       uint64
	simulation simulationFlags
	output     outputFlags
}

func trainable() []string {
	return []string{policy.ValuePolicy, policy.ValueRollout, policy.DispatchPolicy, policy.DualPrice, policy.DualPriceVF}
}

func (a *app) trainCommand() *cobra.Command {
	var f trainFlags
	cmd := &cobra.Command{
		Use:   "train --policy NAME",
		Short: "Train a policy once and save it for later runs",
		Long: "Save what a policy learns. value_policy and value_rollout share a file, for\n" +
			"--value-policy, and dispatch_policy has one of its own for the same flag.\n" +
			"dual_price and dual_price_vf share two tables, for --dual-tables.\n" +
			"What is saved serves only the scenarios, network, --hos and ablations it was trained on.",
		Example: "  fbb train --policy value_policy --output-dir trained\n" +
			"  fbb run --policies value_policy,value_rollout --value-policy trained",
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(a, cmd) },
	}
	flags := cmd.Flags()
	flags.Var(checked(&f.policy, "NAME", word), "policy", strings.Join(trainable(), ", "))
	flags.Var(checked(&f.scenarios, "LIST", listOf(word)), "scenarios", "scenarios to train on (default: all of --config)")
	registerTrainingEpisodes(cmd, &f.episodes)
	flags.Var(checked(&f.seed, "SEED", whole[uint64](0, engine.MaxSeed)), "train-seed",
		"stream that the dual tables are fitted to (default: the config's first seed)")
	_ = cmd.MarkFlagRequired("policy")
	complete(cmd, "policy", trainable()...)
	f.simulation.register(cmd)
	f.simulation.completeScenarios(cmd, "scenarios")
	f.output.register(cmd)
	return cmd
}

func (f *trainFlags) dual() bool {
	return f.policy == policy.DualPrice || f.policy == policy.DualPriceVF
}

func (f *trainFlags) check(cmd *cobra.Command) error {
	switch {
	case !slices.Contains(trainable(), f.policy):
		return fault.Unknown("policy to train", f.policy, trainable())
	case f.output.dir == "-":
		return fault.Inputf("--output-dir is -, but fbb train saves a folder and has no table to stream")
	case f.dual() && f.episodes != 0:
		return fault.Inputf("--training-episodes is for the value policies; %s is fitted to the one stream of --train-seed", f.policy)
	case !f.dual() && cmd.Flags().Changed("train-seed"):
		return fault.Inputf("--train-seed is for the dual policies; %s trains on seeds that no evaluation can have", f.policy)
	case f.simulation.sources.Tenders != "" || f.simulation.sources.Fleet != "":
		return fault.Inputf("--tenders and --fleet are for scoring; training draws its streams and fleets from the network")
	}
	return nil
}

func (f *trainFlags) run(a *app, cmd *cobra.Command) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	f.simulation.draws = true
	w, err := f.simulation.load(a, cmd)
	if err != nil {
		return err
	}
	scenarios, models, err := f.models(w)
	if err != nil {
		return err
	}
	if !cmd.Flags().Changed("train-seed") {
		f.seed = w.Config.FirstSeed
	}
	save, flag := f.saveValues, "--value-policy"
	settings := folder.Object{{Key: "training_episodes", Value: cmp.Or(f.episodes, policy.DefaultTrainingEpisodes)}}
	if f.policy == policy.DispatchPolicy {
		flag += ", with --dispatch free"
		settings = append(settings, folder.Field{Key: "policy", Value: f.policy})
	}
	if f.dual() {
		save, flag, settings = f.saveDuals, "--dual-tables", folder.Object{{Key: "train_seed", Value: f.seed}}
	}
	out, err := f.output.open(a, cmd, slices.Concat(w.Identity(scenarios...), settings), "")
	if err != nil {
		return err
	}
	defer out.Close()
	bar := a.startProgress("Training")
	fields, err := save(cmd.Context(), out, models, bar)
	bar.stop()
	if err != nil {
		return err
	}
	if err := out.Finish(slices.Concat(w.Manifest(scenarios...), settings, fields)...); err != nil {
		return err
	}
	printSummary(cmd, out, world.DeparturesLine(w.Manifest(scenarios...))+printtable.Printable(fmt.Sprintf("Trained %s on %s, on the network %s. Give fbb run this folder as %s.",
		f.policy, strings.Join(f.scenarios, ", "), w.Network.Name(), flag))+"\n")
	return nil
}

func (f *trainFlags) models(w *world.World) ([]config.Scenario, []*engine.Model, error) {
	f.scenarios = orDefault(f.scenarios, scenarioKeys(w.Config))
	scenarios, err := w.Scenarios(f.scenarios)
	if err != nil {
		return nil, nil, err
	}
	models := make([]*engine.Model, len(scenarios))
	for i, scenario := range scenarios {
		if models[i], err = w.Model(scenario.Scenario); err != nil {
			return nil, nil, err
		}
		if f.policy != policy.ValuePolicy {
			if err := models[i].NeedMarkets(f.policy); err != nil {
				return nil, nil, err
			}
		}
	}
	return scenarios, models, nil
}

// trainEach trains on the models side by side.
func trainEach[T any](f *trainFlags, out *folder.Folder, models []*engine.Model, bar *progress, train func(*policy.Trainer) (T, error)) ([]T, error) {
	results := make([]T, len(models))
	const parts = 1000 // of each model's work
	var done atomic.Int64
	var group errgroup.Group
	group.SetLimit(f.simulation.workers)
	for i, model := range models {
		group.Go(func() error {
			reached := 0
			progress := func(steps, total int) {
				before := reached
				reached = parts * steps / total
				bar.set(int(done.Add(int64(reached-before))), parts*len(models))
			}
			trainer, err := policy.NewTrainer(model, policy.Settings{
				TrainingEpisodes: f.episodes, TrainingProgress: progress, Workers: f.simulation.workers, Checkpoints: out.CheckpointDir(),
			})
			if err == nil {
				results[i], err = train(trainer)
			}
			progress(1, 1)
			return err
		})
	}
	return results, group.Wait()
}

// netOf returns the net of dispatch_policy or of a value policy.
func netOf(ctx context.Context, t *policy.Trainer, name string) (*policy.ValueNet, error) {
	if name == policy.DispatchPolicy {
		return t.DispatchNet(ctx)
	}
	return t.ValueNet(ctx)
}

func (f *trainFlags) saveValues(ctx context.Context, out *folder.Folder, models []*engine.Model, bar *progress) (folder.Object, error) {
	nets, err := trainEach(f, out, models, bar, func(t *policy.Trainer) (*policy.ValueNet, error) { return netOf(ctx, t, f.policy) })
	if err != nil {
		return nil, err
	}
	data, err := trained.EncodeValues(models, nets)
	if err != nil {
		return nil, err
	}
	return nil, out.WriteFile("value_policy", trained.ValueFileName, data)
}

func (f *trainFlags) saveDuals(ctx context.Context, out *folder.Folder, models []*engine.Model, bar *progress) (folder.Object, error) {
	tables, err := trainEach(f, out, models, bar, func(t *policy.Trainer) (*policy.DualTables, error) { return t.Setup(f.seed).DualTables(ctx) })
	if err != nil {
		return nil, err
	}
	field, err := trained.WriteDuals(out, models, tables)
	return folder.Object{field}, err
}
