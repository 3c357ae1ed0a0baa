package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"freightbid/bench"
	"freightbid/internal/command/latency"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/policy"
	"freightbid/soa"
)

func (a *app) scaleCommand() *cobra.Command {
	f, trucks, sample := new(benchFlags), []int{70, 1000, 10_000, 100_000}, 20
	cmd := &cobra.Command{
		Use:   "scale",
		Short: "Measure time, memory and profit per truck as the fleet grows",
		Long: "Play one episode for each policy and fleet size, with tenders in proportion to the\n" +
			"fleet, and time the teacher on a sample of decisions. A whole episode of a policy\n" +
			"that rolls out costs the square of the fleet's size.",
		Example: "  fbb scale\n  fbb scale --trucks 1000,100000 --policies accept_all_feasible --teacher-sample 0",
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		for _, flag := range []string{"scale", "tenders", "fleet"} {
			if cmd.Flags().Changed(flag) {
				return fault.Inputf("--%s does not apply here: --trucks sets the fleet, and the tenders in proportion", flag)
			}
		}
		return f.run(a, cmd, measurement{
			mainTable: latency.Scaling().Name,
			settings:  folder.Object{{Key: "trucks", Value: trucks}, {Key: "teacher_sample", Value: sample}},
			take: func(s bench.Subject) (func(*folder.Folder) (string, error), error) {
				rows, teacher, err := s.Scale(cmd.Context(), trucks, sample)
				return func(out *folder.Folder) (string, error) {
					return latency.ScalingText(rows, teacher), errors.Join(
						folder.WriteTable(out, "scaling", latency.Scaling(), rows),
						folder.WriteTable(out, "scaling_teacher_latency", latency.TeacherSample(), teacher),
					)
				}, err
			},
		})
	}
	cmd.Flags().Var(checked(&trucks, "LIST", listOf(whole(1, soa.MaxTrucks))), "trucks", "fleet sizes")
	cmd.Flags().Var(checked(&sample, "N", whole(0, maxTimedDecisions)), "teacher-sample", "decisions of the teacher to time at each size")
	f.register(a, cmd, policy.AcceptAllFeasible, policy.MyopicMargin, policy.BidPrice, policy.SurrogateLinear)
	return cmd
}
