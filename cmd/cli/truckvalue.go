package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/command/truckvalue"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/policy"
	"freightbid/soa"
)

type truckValueFlags struct {
	scenario   string
	firstSeed  uint64
	seedCount  int
	study      truckvalue.Study
	trained    trainedFlags
	simulation simulationFlags
	output     outputFlags
}

func (a *app) truckValueCommand() *cobra.Command {
	f := &truckValueFlags{seedCount: 200, study: truckvalue.Study{CheckMarkets: 2}}
	cmd := &cobra.Command{
		Use:   "truck-value",
		Short: "Say what one more truck is worth, by market and hour",
		Long: "Tabulate and plot what one more rested truck adds to the profit, by the market and\n" +
			"hour in which it joins. The fleet is run by value_policy, or with --dispatch free by\n" +
			"dispatch_policy. That policy's net gives every figure, and paired runs with and\n" +
			"without the truck check some of them.",
		Example: "  fbb truck-value\n  fbb truck-value --dispatch free --hos fmcsa --check-hours 0,24,48",
		RunE:    func(cmd *cobra.Command, _ []string) error { return f.run(a, cmd) },
	}
	flags := cmd.Flags()
	f.simulation.registerScenario(cmd, &f.scenario)
	flags.Var(checked(&f.seedCount, "N", whole(1, 1_000_000)), "seed-count", "episodes to average over")
	flags.Var(checked(&f.firstSeed, "SEED", whole[uint64](0, engine.MaxSeed)), "first-seed",
		"the episodes are those that fbb run scores from this seed on (default: the config's first seed)")
	flags.Var(checked(&f.study.CheckMarkets, "N", whole(0, soa.MaxMarkets)), "check-markets", "make paired runs in this many of the markets with the most freight")
	flags.Var(checked(&f.study.CheckHours, "LIST", listOf(whole(0, engine.MaxHorizonHours))), "check-hours", "hours of the paired runs (default: six, evenly spaced)")
	f.trained.registerNet(cmd)
	f.simulation.register(cmd)
	f.output.register(cmd)
	return cmd
}

func (f *truckValueFlags) run(a *app, cmd *cobra.Command) error {
	if f.simulation.sources.Tenders != "" || f.simulation.sources.Fleet != "" {
		return fault.Inputf("--tenders and --fleet give one episode, but a truck's value is a mean over drawn ones; fbb import makes a network of a log")
	}
	f.simulation.draws = true
	w, scenario, model, err := f.simulation.loadModel(a, cmd)
	if err != nil {
		return err
	}
	if err := model.NeedMarkets(cmd.CommandPath()); err != nil {
		return err
	}
	if !cmd.Flags().Changed("first-seed") {
		f.firstSeed = w.Config.FirstSeed
	}
	if err := f.plan(model); err != nil {
		return err
	}
	var bar *progress
	settings := policy.Settings{Workers: f.simulation.workers, TrainingProgress: func(done, total int) { bar.set(done, total) }}
	fields, err := f.trained.apply(&settings)
	if settings.DispatchNet != nil && f.study.Policy.Name != policy.DispatchPolicy {
		return fault.Inputf("--value-policy holds a net for %s, which picks the truck; add --dispatch free", policy.DispatchPolicy)
	}
	if err = cmp.Or(err, checkSavedNet(&settings, []string{f.study.Policy.Name})); err != nil {
		return err
	}
	fields = append(fields, folder.Object{
		{Key: "policy", Value: f.study.Policy.Name}, {Key: "first_seed", Value: f.firstSeed}, {Key: "seed_count", Value: f.seedCount},
		{Key: "check_markets", Value: f.study.CheckMarkets}, {Key: "check_hours", Value: f.study.CheckHours},
	}...)
	out, err := f.output.open(a, cmd, slices.Concat(w.Identity(scenario), fields), truckvalue.MainTable)
	if err != nil {
		return err
	}
	defer out.Close()

	settings.Checkpoints, f.study.Checkpoints = out.CheckpointDir(), out.CheckpointDir()
	trainer, err := policy.NewTrainer(model, settings)
	if err != nil {
		return err
	}
	bar = a.startProgress("Training")
	f.study.Net, err = netOf(cmd.Context(), trainer, f.study.Policy.Name)
	if bar.stop(); err != nil {
		return err
	}
	bar = a.startProgress("Playing")
	f.study.Setup, f.study.Progress = trainer.Setup(f.firstSeed), bar.set
	result, err := f.study.Run(cmd.Context())
	if bar.stop(); err != nil {
		return err
	}
	return conclude(cmd, out, result, slices.Concat(w.Manifest(scenario), fields))
}

// plan fills in the parts of the study that need no training.
func (f *truckValueFlags) plan(model *engine.Model) (err error) {
	s, name := &f.study, policy.ValuePolicy
	if model.Options().Dispatch == engine.FreeDispatch {
		name = policy.DispatchPolicy
	}
	if s.Policy, err = policy.Find(policy.BuiltinFor(engine.FreeDispatch), name); err != nil {
		return err
	}
	for i := range uint64(f.seedCount) {
		s.Seeds = append(s.Seeds, f.firstSeed+2*i+1)
	}
	if last := s.Seeds[len(s.Seeds)-1]; last > engine.MaxSeed {
		return fault.Inputf("--first-seed and --seed-count reach the seed %d, expected at most %d", last, uint64(engine.MaxSeed))
	}
	s.Workers = f.simulation.workers
	s.CheckHours, err = truckvalue.CheckHours(s.CheckHours, model.Scenario().HorizonHours)
	return err
}
