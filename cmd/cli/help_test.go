package cli

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// helpTopics reads a command's help into its headings and the flags under each.
func helpTopics(t *testing.T, command string) (order []topic, flags map[topic][]string) {
	t.Helper()
	flags = map[topic][]string{}
	flagLine := regexp.MustCompile(`^  (?:-\w, |    )--([\w-]+)`)
	for line := range strings.Lines(fbb(t, append(strings.Fields(command)[1:], "--help")...)) {
		if heading := topic(strings.TrimSuffix(line, ":\n")); slices.Contains(topics(), heading) {
			order = append(order, heading)
		} else if m := flagLine.FindStringSubmatch(line); m != nil && order != nil {
			flags[order[len(order)-1]] = append(flags[order[len(order)-1]], m[1])
		}
	}
	return order, flags
}

func TestHelpShowsEachFlagOnceAndTheCommandsOwnFirst(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		order, flags := helpTopics(t, cmd.CommandPath())
		shown := map[string]int{}
		for _, names := range flags {
			for _, name := range names {
				shown[name]++
			}
		}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if shown[f.Name] != 1 && !f.Hidden {
				t.Errorf("%s shows --%s %d times", cmd.CommandPath(), f.Name, shown[f.Name])
			}
		})
		if order[0] != ownTopic {
			t.Errorf("%s has the topics %q", cmd.CommandPath(), order)
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(new(app).rootCommand())
}

func TestHelpGroupsFlagsByTopic(t *testing.T) {
	order, flags := helpTopics(t, "fbb run")
	if !slices.Equal(order, topics()) {
		t.Errorf("the topics are %q", order)
	}
	for name, want := range map[string]topic{
		"preset": ownTopic, "trace": ownTopic, "data": scenarioTopic, "disable-hos": rulesTopic, "rollout-hours": teacherTopic,
		"value-policy": trainedTopic, "policy-cmd": programTopic, "kernel": engineTopic, "format": outputTopic,
	} {
		if !slices.Contains(flags[want], name) {
			t.Errorf("--%s is not under %q, which has %v", name, want, flags[want])
		}
	}
}
