package cli

import (
	"github.com/spf13/cobra"

	"freightbid/internal/ceilings"
	"freightbid/lagrangian/certified"
	"freightbid/policy"
)

// certifiedCommands returns "fbb bound certified".
func (a *app) certifiedCommands() []*cobra.Command {
	flags := boundFlags{defaults: append(simplePolicies(), policy.RolloutTeacher)}
	var method ceilings.Certified
	cmd := &cobra.Command{
		Use:   "certified",
		Short: "Bracket the best profit between a proven bound and a real plan",
		Long: "Gives an upper bound that no policy can beat, and the best accept/reject plan that it\n" +
			"finds with hindsight, played through the engine. The best possible profit lies between\n" +
			"them. It works in both modes, under every ablation, and on your own tenders and fleet.",
		Example: "  fbb bound certified --scenario scarce\n  fbb bound certified --effort high --data published --mode reference",
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.run(a, cmd, &method) },
	}
	flags.register(a, cmd, "eval-load-limit")
	cmd.Flags().Var(checked(&method.Effort, "LEVEL", certified.ParseEffort), "effort", "normal takes seconds; high takes minutes, for a narrower bracket")
	complete(cmd, "effort", certified.Normal.String(), certified.High.String())
	return []*cobra.Command{cmd}
}
