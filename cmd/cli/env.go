package cli

import (
	"math"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/bridge/observation"
	"freightbid/internal/bridge/vecenv"
	"freightbid/internal/fault"
)

// envFlags are the flags of "fbb env".
type envFlags struct {
	simulation      simulationFlags
	scenario        string
	episodes, limit int
	candidates      int
}

func (a *app) envCommand() *cobra.Command {
	f := envFlags{episodes: 1, candidates: observation.DefaultCandidates}
	cmd := &cobra.Command{
		Use:   "env",
		Short: "Let another program step through episodes, as the Python environment does",
		Long: "env prints a line of JSON that describes the observations, and then answers binary\n" +
			"requests on stdin until it ends. Each request starts or steps every episode.\n" +
			"docs/gymnasium.md has the framing.",
		Example: "  fbb env --scenario scarce --episodes 256 </dev/null",
		RunE:    func(cmd *cobra.Command, _ []string) error { return f.serve(a, cmd) },
	}
	f.simulation.register(cmd)
	f.simulation.registerScenario(cmd, &f.scenario)
	cmd.Flags().Var(checked(&f.episodes, "N", whole(1, 1<<16)), "episodes", "episodes played side by side")
	cmd.Flags().Var(checked(&f.limit, "N", whole(1, math.MaxInt32)), "eval-load-limit", "end each episode after this many tenders")
	cmd.Flags().Var(checked(&f.candidates, "N", whole(1, 1024)), "candidates", "the most trucks that an action chooses among under --dispatch free")
	return cmd
}

func (f *envFlags) serve(a *app, cmd *cobra.Command) error {
	w, _, model, err := f.simulation.loadModel(a, cmd)
	if err != nil {
		return err
	}
	options := vecenv.Options{
		Model: model, Episodes: f.episodes, Workers: f.simulation.workers,
		Instance: func(seed uint64) (engine.Instance, error) {
			instance, err := w.Instance(model, seed)
			return instance.WithLimit(f.limit), err
		},
	}
	if w.Options.Dispatch == engine.FreeDispatch {
		options.Candidates = f.candidates
	} else if cmd.Flags().Changed("candidates") {
		return fault.Inputf("--candidates needs --dispatch free")
	}
	// A read of stdin cannot be interrupted, so Ctrl-C leaves it behind.
	ended := make(chan error, 1)
	go func() { ended <- vecenv.Serve(a.stdin, a.stdout, options) }()
	select {
	case err := <-ended:
		return err
	case <-cmd.Context().Done():
		return cmd.Context().Err()
	}
}
