package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/trained"
	"freightbid/policy"
)

// trainedFlags are the flags of the policies that can be trained ahead of a run.
type trainedFlags struct {
	dualTables, valuePolicy string
	episodes                int
	deadline                time.Duration
}

func (f *trainedFlags) register(cmd *cobra.Command) {
	defer trainedTopic.begin(cmd)()
	flags := cmd.Flags()
	flags.Var(checked(&f.dualTables, "DIR", word), "dual-tables", "tables for the dual policies (default: fitted to each training stream)")
	f.registerNet(cmd)
	flags.Var(checked(&f.deadline, "TIME", positiveDuration), "rollout-deadline",
		"stop value_rollout's work on a decision before this much time has passed, such as 500us; results then depend on the machine")
	_ = cmd.MarkFlagDirname("dual-tables")
}

// registerNet registers the flags of the value net alone.
func (f *trainedFlags) registerNet(cmd *cobra.Command) {
	defer trainedTopic.begin(cmd)()
	cmd.Flags().Var(checked(&f.valuePolicy, "FILE", word), "value-policy", "what fbb train saved for the value policies or dispatch_policy (default: trained first)")
	registerTrainingEpisodes(cmd, &f.episodes)
}

func registerTrainingEpisodes(cmd *cobra.Command, episodes *int) {
	cmd.Flags().Var(checked(episodes, "N", whole(1, 100_000_000)), "training-episodes",
		fmt.Sprintf("practice episodes that the value policies and dispatch_policy learn from (default %d)", policy.DefaultTrainingEpisodes))
}

func positiveDuration(text string) (time.Duration, error) {
	if d, err := time.ParseDuration(text); err == nil && d > 0 {
		return d, nil
	}
	return 0, errors.New("expected a time above zero with its unit, such as 500us or 2ms")
}

// apply fills in the settings that the flags stand for. The fields it returns
// join both the identity and the manifest, so they name files by their SHA-256.
func (f *trainedFlags) apply(settings *policy.Settings) (folder.Object, error) {
	var fields folder.Object
	if f.dualTables != "" {
		duals, err := trained.ReadDuals(f.dualTables)
		if err != nil {
			return nil, err
		}
		settings.DualTables = duals.For
		fields = append(fields, folder.Field{Key: "dual_tables_sha256", Value: duals.SHA256})
	}
	if f.valuePolicy != "" {
		values, err := trained.ReadValues(f.valuePolicy)
		if err != nil {
			return nil, err
		}
		if values.Policy == policy.DispatchPolicy {
			settings.DispatchNet = values.For
		} else {
			settings.ValueNet = values.For
		}
		fields = append(fields, folder.Field{Key: "value_policy_sha256", Value: values.SHA256})
	}
	if settings.TrainingEpisodes = f.episodes; f.episodes != 0 {
		fields = append(fields, folder.Field{Key: "training_episodes", Value: f.episodes})
	}
	if settings.Deadline = f.deadline; f.deadline != 0 {
		fields = append(fields, folder.Field{Key: "rollout_deadline_ns", Value: f.deadline.Nanoseconds()})
	}
	return fields, nil
}

// checkDeadline refuses a deadline that none of the policies obeys.
func checkDeadline(deadline time.Duration, names []string) error {
	if deadline == 0 || slices.Contains(names, policy.ValueRollout) {
		return nil
	}
	return fault.Inputf("only %s obeys --rollout-deadline, and the policies to play are: %s; add it to --policies, "+
		"or bound the teacher's time with --rollout-replications and --rollout-hours", policy.ValueRollout, cmp.Or(strings.Join(names, ", "), "none"))
}

// checkSavedNet refuses a --value-policy that none of the policies can use while one
// of them needs the other kind of net, or that leaves --training-episodes nothing to
// train. A run of both kinds trains the one not given.
func checkSavedNet(settings *policy.Settings, names []string) error {
	accepts := slices.Contains(names, policy.ValuePolicy) || slices.Contains(names, policy.ValueRollout)
	dispatches := slices.Contains(names, policy.DispatchPolicy)
	const message = "--value-policy holds a net for %s, but this run needs one for %s; fbb train --policy %[2]s makes it"
	switch {
	case settings.ValueNet != nil && dispatches && !accepts:
		return fault.Inputf(message, policy.ValuePolicy, policy.DispatchPolicy)
	case settings.DispatchNet != nil && accepts && !dispatches:
		return fault.Inputf(message, policy.DispatchPolicy, policy.ValuePolicy)
	case settings.TrainingEpisodes != 0 && (settings.ValueNet != nil && !dispatches || settings.DispatchNet != nil && !accepts):
		return fault.Inputf("--training-episodes has no effect with --value-policy, which is trained already")
	}
	return nil
}
